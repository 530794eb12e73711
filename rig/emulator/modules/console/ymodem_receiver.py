"""Receiving one file by Ymodem."""

from collections.abc import Callable
from enum import Enum, auto

from rig.clock import Scheduler
from rig.emulator.modules.console import ymodem
from rig.emulator.modules.console.terminal import Terminal
from rig.emulator.modules.lifetime import Alarm

LARGEST_FILE = 1 << 20
_TIMEOUT = 3.0
_TIMEOUT_WITHIN_A_BLOCK = 1.0
_MOST_ATTEMPTS = 20
"""A minute, for a person to pick the file."""
_QUIET_AFTER_NOISE = 0.1


class _Stage(Enum):
    HEADER = auto()
    DATA = auto()
    END_OF_BATCH = auto()


class YmodemReceiver:
    """Holds the terminal until it calls `done` with the file, or with None."""

    def __init__(self, clock: Scheduler, terminal: Terminal, done: Callable[[bytes | None], object]) -> None:
        self._terminal = terminal
        self._done = done
        self._alarm = Alarm(clock)
        self._stage = _Stage.HEADER
        self._buffer = bytearray()
        self._discarding = False
        self._file = bytearray()
        self._size: int | None = None
        self._blocks = 0
        self._errors = 0

    def start(self) -> None:
        self._terminal.on_bytes = self._on_bytes
        self._answer(ymodem.INVITE)

    def _on_bytes(self, data: bytes) -> None:
        if not self._discarding:
            self._buffer += data
            self._alarm.after(_TIMEOUT_WITHIN_A_BLOCK, self._on_silence)
            self._parse()
        elif data.startswith(ymodem.CANCEL):
            self._finish()
        if self._discarding:
            self._alarm.after(_QUIET_AFTER_NOISE, self._on_silence)

    def _parse(self) -> None:
        """Act on a packet once it is whole. A sender waits for each answer, so there is at most one."""
        packet = bytes(self._buffer)
        lead = packet[:1]
        if lead in ymodem.BLOCK_SIZES:
            length = ymodem.BLOCK_SIZES[lead] + ymodem.OVERHEAD
            if len(packet) >= length:
                self._on_block(ymodem.decode(packet[:length]))
        elif packet == ymodem.EOT:
            self._on_end_of_file()
        elif packet.startswith(ymodem.CANCEL):
            self._finish()
        elif packet != ymodem.CAN:
            self._discarding = True

    def _on_block(self, block: ymodem.Block | None) -> None:
        if block is None:
            self._ask_again(ymodem.NAK)
        elif self._stage is _Stage.DATA:
            self._on_data(block)
        elif block.number != 0:
            self._abort()
        elif block.data.startswith(b"\0"):
            self._terminal.write(ymodem.ACK)
            self._finish()
        elif self._stage is _Stage.HEADER:
            self._on_header(block)
        else:
            # There is room for one file: keep the first.
            self._abort()

    def _on_header(self, block: ymodem.Block) -> None:
        self._size = ymodem.declared_size(block.data)
        self._stage = _Stage.DATA
        self._accept(ymodem.ACK + ymodem.INVITE)

    def _on_data(self, block: ymodem.Block) -> None:
        if block.number == self._blocks % ymodem.BLOCK_NUMBERS:
            # The sender missed our answer to this block.
            self._ask_again(ymodem.ACK if self._blocks else ymodem.ACK + ymodem.INVITE)
        elif block.number == (self._blocks + 1) % ymodem.BLOCK_NUMBERS and len(self._file) < LARGEST_FILE:
            self._blocks += 1
            self._file += block.data
            self._accept(ymodem.ACK)
        else:
            self._abort()

    def _on_end_of_file(self) -> None:
        if self._stage is _Stage.HEADER or len(self._file) < (self._size or 0):
            self._ask_again(ymodem.NAK)
        else:
            self._stage = _Stage.END_OF_BATCH
            self._accept(ymodem.ACK + ymodem.INVITE)

    def _on_silence(self) -> None:
        self._ask_again(ymodem.NAK if self._stage is _Stage.DATA and self._blocks else ymodem.INVITE)

    def _accept(self, answer: bytes) -> None:
        self._errors = 0
        self._answer(answer)

    def _ask_again(self, answer: bytes) -> None:
        self._errors += 1
        if self._errors >= _MOST_ATTEMPTS:
            self._abort()
        else:
            self._answer(answer)

    def _answer(self, answer: bytes) -> None:
        self._buffer.clear()
        self._discarding = False
        self._terminal.write(answer)
        self._alarm.after(_TIMEOUT, self._on_silence)

    def _abort(self) -> None:
        self._terminal.write(ymodem.ABORT)
        self._finish()

    def _finish(self) -> None:
        self._alarm.cancel()
        self._discarding = False
        self._terminal.on_bytes = None
        self._done(self._unpadded() if self._stage is _Stage.END_OF_BATCH else None)

    def _unpadded(self) -> bytes:
        return bytes(self._file.rstrip(ymodem.PADDING) if self._size is None else self._file[: self._size])
