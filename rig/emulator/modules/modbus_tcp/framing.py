"""MBAP frames, and RTU frames in TCP. A stream has no silences, so a frame ends where its fields say."""

import struct
from typing import NamedTuple, Protocol

from rig.emulator.modules.modbus.framing import Rtu
from rig.emulator.modules.modbus.protocol import EXCEPTION_FLAG, Function, Message

MBAP_PORT = 502
ENCAPSULATED_PORT = 2000


class Packet(NamedTuple):
    message: Message | None
    """None if it was corrupt."""
    transaction: int = 0


class LostStepError(Exception):
    """Nothing says where the next frame begins."""


class StreamFraming(Protocol):
    numbered: bool
    """A response carries its request's transaction ID."""

    def encode(self, message: Message, transaction: int) -> bytes: ...

    def take(self, buffer: bytearray, request: bool) -> Packet | None:
        """Remove the first frame, if it is whole."""


class Mbap:
    numbered = True
    _HEADER = struct.Struct(">HHHBB")
    _PREFIX = struct.Struct(">HHH")
    _MODBUS = 0
    _SHORTEST = 2
    # Modbus stops at 254, but the modules write 125 registers, and more in the Enron range.
    _LONGEST = 512

    def encode(self, message: Message, transaction: int) -> bytes:
        length = len(message.data) + self._SHORTEST
        return self._HEADER.pack(transaction, self._MODBUS, length, message.node, message.function) + message.data

    def take(self, buffer: bytearray, request: bool) -> Packet | None:
        start = self._PREFIX.size
        if len(buffer) < start:
            return None
        transaction, protocol, length = self._PREFIX.unpack_from(buffer)
        if not self._SHORTEST <= length <= self._LONGEST:
            raise LostStepError
        end = start + length
        if len(buffer) < end:
            return None
        message = Message(buffer[start], buffer[start + 1], bytes(buffer[start + 2 : end]))
        del buffer[:end]
        return Packet(message if protocol == self._MODBUS else None, transaction)


class _Shape(NamedTuple):
    """A frame's length without its counted bytes, and where their count is."""

    fixed: int
    count_at: int | None = None


_READ_EXCEPTION_STATUS = 7
_READS = (Function.READ_COILS, Function.READ_INPUTS, Function.READ_HOLDING, Function.READ_INPUT_REGISTERS)
_EXCEPTION = _Shape(5)
_REQUESTS: dict[int, _Shape] = {
    **dict.fromkeys((*_READS, Function.WRITE_COIL, Function.WRITE_REGISTER, Function.DIAGNOSTICS), _Shape(8)),
    **dict.fromkeys((Function.WRITE_COILS, Function.WRITE_REGISTERS), _Shape(9, 6)),
    **dict.fromkeys((_READ_EXCEPTION_STATUS, Function.REPORT_SLAVE_ID), _Shape(4)),
    Function.MASK_WRITE: _Shape(10),
    Function.READ_WRITE: _Shape(13, 10),
}
_RESPONSES: dict[int, _Shape] = {
    **dict.fromkeys(_READS, _Shape(5, 2)),
    **dict.fromkeys(
        (Function.WRITE_COIL, Function.WRITE_REGISTER, Function.WRITE_COILS, Function.WRITE_REGISTERS), _Shape(8)
    ),
}


class Encapsulated:
    numbered = False

    def __init__(self) -> None:
        self.rtu = Rtu()

    def encode(self, message: Message, transaction: int) -> bytes:
        return self.rtu.encode(message)

    def take(self, buffer: bytearray, request: bool) -> Packet | None:
        usual = self._usual_length(buffer, request)
        if usual is None:
            return None
        # Enron writes, long diagnostics and unknown functions do not have the usual length. Without its last
        # byte, a frame whose CRC ends in zero would pass for a shorter one.
        for length in (usual, len(buffer)):
            if length <= min(len(buffer), self.rtu.longest) and length != usual - 1:
                frame = bytes(buffer[:length])
                if self.rtu.intact(frame):
                    del buffer[:length]
                    return Packet(Message(frame[0], frame[1], frame[2:-2]))
        if len(buffer) < usual:
            return None
        buffer.clear()
        return Packet(None)

    def _usual_length(self, buffer: bytearray, request: bool) -> int | None:
        """None if it is too early to say."""
        if len(buffer) < 2:
            return None
        function = buffer[1]
        refusal = function & EXCEPTION_FLAG and not request
        shape = _EXCEPTION if refusal else (_REQUESTS if request else _RESPONSES).get(function)
        if shape is None:
            return len(buffer)
        if shape.count_at is None:
            return shape.fixed
        return shape.fixed + buffer[shape.count_at] if len(buffer) > shape.count_at else None


def framing_for(service_port: int) -> StreamFraming:
    return Mbap() if service_port == MBAP_PORT else Encapsulated()
