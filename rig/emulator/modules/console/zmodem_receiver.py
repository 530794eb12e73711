"""Receiving one file by Zmodem."""

from collections.abc import Callable

from rig.clock import Scheduler
from rig.emulator.modules.console import zmodem
from rig.emulator.modules.console.terminal import Terminal
from rig.emulator.modules.console.ymodem_receiver import LARGEST_FILE
from rig.emulator.modules.console.zmodem import End, Event, Frame, Header, Subpacket, hex_header
from rig.emulator.modules.console.zmodem_session import ZmodemSession

_ABILITIES = zmodem.FULL_DUPLEX | zmodem.OVERLAPS_IO | zmodem.CHECKS_CRC32


class ZmodemReceiver(ZmodemSession):
    """Calls `done` with the file, or with None."""

    def __init__(self, clock: Scheduler, terminal: Terminal, done: Callable[[bytes | None], object]) -> None:
        super().__init__(clock, terminal)
        self._done = done
        self._file = bytearray()
        self._open = False
        self._whole = False
        self._in_step = False

    def _prompt(self) -> None:
        self._in_step = False
        self._say(hex_header(Frame.ZRPOS, len(self._file)) if self._open else hex_header(Frame.ZRINIT, _ABILITIES))

    def _take(self, event: Event) -> None:
        if isinstance(event, Header):
            self._on_header(event)
        elif not isinstance(event, Subpacket):
            self._retry()
        elif event.header.frame == Frame.ZSINIT:
            self._say(hex_header(Frame.ZACK))
        elif event.header.frame == Frame.ZFILE:
            self._on_offer()
        elif self._in_step:
            self._on_data(event)

    def _on_header(self, header: Header) -> None:
        here = self._open and header.value == len(self._file)
        if header.frame == Frame.ZFIN:
            self._terminal.write(hex_header(Frame.ZFIN))
            self._drain()
        elif header.frame == Frame.ZDATA and here:
            self._in_step = True
        elif header.frame == Frame.ZEOF and here:
            self._open, self._whole = False, True
            self._advance()
        elif header.frame == Frame.ZEOF and self._open:
            # It left before our request to go back arrived.
            self._wait()
        elif header.frame not in (Frame.ZSINIT, Frame.ZFILE):
            self._retry()

    def _on_offer(self) -> None:
        if self._whole:
            # There is room for one file: keep the first.
            self._say(hex_header(Frame.ZSKIP))
        else:
            self._open = True
            self._advance()

    def _on_data(self, packet: Subpacket) -> None:
        self._file += packet.data
        self._attempts = 0
        if len(self._file) > LARGEST_FILE:
            self._abort()
        elif packet.end in (End.MORE_WITH_ACK, End.LAST_WITH_ACK):
            self._say(hex_header(Frame.ZACK, len(self._file)))
        else:
            self._wait()

    def _report(self) -> None:
        self._done(bytes(self._file) if self._whole else None)
