"""Sending one file by Ymodem."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass

from rig.clock import Scheduler
from rig.emulator.modules.console import ymodem
from rig.emulator.modules.console.terminal import Terminal
from rig.emulator.modules.lifetime import Alarm

_MOST_REPEATS = 10
_PATIENCE = 60.0
_PATIENCE_AT_THE_END = 1.0
"""The file has arrived by then, and a receiver may close its port before its last ACK has left."""


@dataclass(frozen=True)
class _Step:
    packet: bytes
    needs_invitation: bool


def _steps(name: str, file: bytes) -> deque[_Step]:
    starts = range(0, len(file), ymodem.LONG_BLOCK)
    blocks = [ymodem.encode(n, file[at : at + ymodem.LONG_BLOCK]) for n, at in enumerate(starts, start=1)]
    body = [_Step(packet, index == 0) for index, packet in enumerate([*blocks, ymodem.EOT])]
    return deque([_Step(ymodem.header(name, len(file)), True), *body, _Step(ymodem.END_OF_BATCH, True)])


class YmodemSender:
    """Holds the terminal until it calls `done` with whether the file arrived. The receiver sets the pace."""

    def __init__(
        self, clock: Scheduler, terminal: Terminal, name: str, file: bytes, done: Callable[[bool], object]
    ) -> None:
        self._terminal = terminal
        self._done = done
        self._steps = _steps(name, file)
        self._alarm = Alarm(clock)
        self._attempts = 0
        self._previous = b""

    def start(self) -> None:
        self._terminal.on_bytes = self._on_bytes
        self._wait()

    def _on_bytes(self, data: bytes) -> None:
        for index in range(len(data)):
            if self._terminal.on_bytes is not None:
                self._on_character(data[index : index + 1])

    def _on_character(self, character: bytes) -> None:
        pair, self._previous = self._previous + character, character
        if pair == ymodem.CANCEL:
            self._finish()
        elif self._attempts and self._terminal.backlog:
            # The packet is still leaving, so this is no answer to it.
            return
        elif character == ymodem.ACK and self._attempts:
            self._advance()
        elif self._asks_for_packet(character):
            self._transmit()

    def _asks_for_packet(self, character: bytes) -> bool:
        if character == ymodem.INVITE:
            return self._steps[0].needs_invitation
        return character == ymodem.NAK and self._attempts > 0

    def _advance(self) -> None:
        self._steps.popleft()
        self._attempts = 0
        if not self._steps:
            self._finish()
        elif self._steps[0].needs_invitation:
            self._wait()
        else:
            self._transmit()

    def _transmit(self) -> None:
        if self._attempts > _MOST_REPEATS:
            self._abort()
        else:
            self._attempts += 1
            self._terminal.write(self._steps[0].packet)
            self._wait()

    def _wait(self) -> None:
        if self._delivered() and self._attempts:
            self._alarm.after(_PATIENCE_AT_THE_END, self._finish)
        else:
            self._alarm.after(_PATIENCE, self._abort)

    def _delivered(self) -> bool:
        return len(self._steps) <= 1

    def _abort(self) -> None:
        self._terminal.write(ymodem.ABORT)
        self._finish()

    def _finish(self) -> None:
        self._alarm.cancel()
        self._terminal.on_bytes = None
        self._done(self._delivered())
