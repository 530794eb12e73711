"""Gives back the silence between RTU frames that a pseudo-terminal or a socket has lost.

A program cannot wait there for its bytes to leave, so on the paced cable its next request catches up with a broadcast.
"""

from collections import deque

from rig.clock import Scheduler
from rig.emulator.modules.modbus.framing import Rtu, crc16
from rig.emulator.wires import WireEnd

_RTU = Rtu()


def frames_in(data: bytes) -> list[bytes]:
    """The intact frames that make up the whole of `data`, if any do."""
    if len(data) > _RTU.longest:
        return []
    # A zero after a frame leaves its CRC intact, so the first end that fits need not be the true one.
    runs: dict[int, list[bytes]] = {0: []}
    for start in range(len(data)):
        if start in runs:
            crc = crc16(b"")
            for end in range(start + 1, len(data) + 1):
                crc = crc16(data[end - 1 : end], crc)
                if crc == 0 and _RTU.intact(frame := data[start:end]):
                    runs.setdefault(end, [*runs[start], frame])
    return runs.get(len(data), [])


class SpacedSender:
    """Sends bytes as they come, but rests after each whole frame."""

    def __init__(self, clock: Scheduler, end: WireEnd) -> None:
        self._clock = clock
        self._end = end
        self._waiting: deque[bytes] = deque()
        self._resting = False
        self._sent_until = 0.0

    def send(self, data: bytes) -> float:
        """Returns the earliest time at which it can all have left."""
        if data:
            self._waiting += frames_in(data) or [data]
        if not self._resting:
            self._resume()
        return self._sent_until + sum(map(len, self._waiting)) * self._end.line.character_time

    def _resume(self) -> None:
        self._resting = False
        while self._waiting and not self._resting:
            piece = self._waiting.popleft()
            self._sent_until = self._end.send(piece)
            self._resting = _RTU.intact(piece)
        if self._resting:
            self._clock.call_at(self._sent_until + 2 * _RTU.gap(self._end.line), self._resume)
