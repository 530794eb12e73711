"""Sending one file by Zmodem."""

from collections.abc import Callable
from enum import Enum, auto

from rig.clock import Scheduler
from rig.emulator.modules.console import zmodem
from rig.emulator.modules.console.terminal import Terminal
from rig.emulator.modules.console.zmodem import (
    SUBPACKET_SIZE,
    End,
    Event,
    Frame,
    Header,
    binary_header,
    hex_header,
    subpacket,
)
from rig.emulator.modules.console.zmodem_session import ZmodemSession

_WINDOW = 8 * SUBPACKET_SIZE
"""The most that is sent unacknowledged. Even with every byte escaped, the terminal can hold it."""


class _Stage(Enum):
    GREETING = auto()
    OFFER = auto()
    DATA = auto()
    FAREWELL = auto()


class ZmodemSender(ZmodemSession):
    """Calls `done` with whether the file arrived."""

    def __init__(
        self, clock: Scheduler, terminal: Terminal, name: str, file: bytes, done: Callable[[bool], object]
    ) -> None:
        super().__init__(clock, terminal)
        self._name = name
        self._file = file
        self._done = done
        self._stage = _Stage.GREETING
        self._window = _WINDOW
        self._controls = False
        self._position = 0
        self._delivered = False

    @property
    def _window_end(self) -> int:
        return min(self._position + self._window, len(self._file))

    def _prompt(self) -> None:
        if self._stage is _Stage.GREETING:
            self._say(b"rz\r" + hex_header(Frame.ZRQINIT))
        elif self._stage is _Stage.OFFER:
            self._say(self._offer())
        elif self._stage is _Stage.DATA:
            self._say(self._data())
        else:
            self._say(hex_header(Frame.ZFIN))

    def _offer(self) -> bytes:
        description = f"{self._name}\0{len(self._file)}\0".encode("ascii")
        header = binary_header(Frame.ZFILE, controls=self._controls)
        return header + subpacket(description, End.LAST_WITH_ACK, self._controls)

    def _data(self) -> bytes:
        window = self._file[self._position : self._window_end]
        *pieces, last = [window[at : at + SUBPACKET_SIZE] for at in range(0, len(window), SUBPACKET_SIZE)] or [b""]
        frame = binary_header(Frame.ZDATA, self._position, self._controls)
        frame += b"".join(subpacket(piece, End.MORE, self._controls) for piece in pieces)
        if self._window_end < len(self._file):
            return frame + subpacket(last, End.LAST_WITH_ACK, self._controls)
        return frame + subpacket(last, End.LAST, self._controls) + hex_header(Frame.ZEOF, len(self._file))

    def _take(self, event: Event) -> None:
        if not isinstance(event, Header) or event.frame == Frame.ZNAK:
            self._retry()
        elif event.frame == Frame.ZRINIT:
            self._on_ready(event.value)
        elif event.frame == Frame.ZFIN and self._stage is _Stage.FAREWELL:
            self._terminal.write(zmodem.OVER_AND_OUT)
            self._drain()
        elif self._stage in (_Stage.OFFER, _Stage.DATA):
            self._on_progress(event)

    def _on_ready(self, abilities: int) -> None:
        # A receiver says this as it starts and again in answer to the greeting, so it refuses no offer.
        if self._stage is _Stage.GREETING:
            self._window = min(abilities & zmodem.BUFFER_SIZE or _WINDOW, _WINDOW)
            self._controls = bool(abilities & zmodem.WANTS_CONTROLS_ESCAPED)
            self._enter(_Stage.OFFER)
        elif self._stage is _Stage.DATA and self._window_end == len(self._file):
            self._delivered = True
            self._enter(_Stage.FAREWELL)

    def _on_progress(self, header: Header) -> None:
        acknowledged = header.frame == Frame.ZACK and header.value == self._window_end < len(self._file)
        if header.frame == Frame.ZSKIP:
            self._enter(_Stage.FAREWELL)
        elif header.frame == Frame.ZRPOS or acknowledged:
            onward = self._stage is _Stage.OFFER or header.value > self._position
            self._position = min(header.value, len(self._file))
            if onward:
                self._enter(_Stage.DATA)
            else:
                self._retry()

    def _enter(self, stage: _Stage) -> None:
        self._stage = stage
        self._advance()

    def _on_silence(self) -> None:
        # A receiver may close its port before its own farewell has left.
        if self._stage is _Stage.FAREWELL:
            self._drain()
        else:
            super()._on_silence()

    def _report(self) -> None:
        self._done(self._delivered)
