"""From bursts of characters to messages."""

import math

from rig.clock import Scheduler
from rig.emulator.modules.lifetime import Alarm
from rig.emulator.modules.modbus.framing import Framing
from rig.emulator.modules.modbus.protocol import Message
from rig.emulator.modules.modbus.transport import Listener
from rig.emulator.wires import WireEnd
from rig.link import Burst

# A gap of exactly the limit must end a frame, however its floats were rounded.
_ROUNDING = 1e-9


class Receiver:
    def __init__(self, clock: Scheduler, wire: WireEnd, framing: Framing, listener: Listener) -> None:
        self.silence_before = math.inf
        """How long the line was quiet before the latest frame."""
        self.latest = b""
        """The characters of the latest frame."""
        self.overflowed = False
        """The latest frame, or the run of characters that it ended, did not fit."""
        self.capacity = framing.longest
        self._wire = wire
        self._framing = framing
        self._listener = listener
        self._patience = framing.patience(wire.line)
        self._silence = Alarm(clock)
        self._buffer = bytearray()
        self._damaged = False
        self._last_character = 0.0

    @property
    def in_frame(self) -> bool:
        return bool(self._buffer) or self._damaged

    def feed(self, burst: Burst) -> None:
        if burst.start - self._last_character + _ROUNDING >= self._patience:
            self._finish()
            self.overflowed = False
        if not self.in_frame:
            self.silence_before = burst.start - self._last_character
        self._last_character = burst.end
        self._buffer += burst.data
        self._damaged |= burst.damaged
        self.latest = bytes(self._buffer)
        if self.capacity and (whole := self._framing.take(self._buffer)):
            self.overflowed = False
            self._deliver(whole)
        if len(self._buffer) > self.capacity:
            self.overflowed = True
            self._buffer.clear()
            self._deliver([None])
        if self.in_frame:
            self._silence.at(burst.end + self._wait_for_more(), self._on_silence)
        else:
            self._silence.cancel()

    def reset(self) -> None:
        self._silence.cancel()
        self._buffer.clear()
        self._damaged = False

    def _wait_for_more(self) -> float:
        # Line errors outside any frame are reported as soon as they stop, or they would spoil the next.
        return self._patience if self._buffer else 0.0

    def _on_silence(self) -> None:
        if self._wire.receiving:
            self._silence.after(self._patience, self._on_silence)
        else:
            self._finish()

    def _finish(self) -> None:
        if self.in_frame:
            characters = bytes(self._buffer)
            self._buffer.clear()
            self._deliver([self._framing.finish(characters)])

    def _deliver(self, messages: list[Message | None]) -> None:
        damaged, self._damaged = self._damaged, False
        for message in messages:
            self._listener(None if damaged else message)
