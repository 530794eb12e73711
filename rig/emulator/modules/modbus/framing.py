"""RTU and ASCII frames. A frame that fails its check decodes to None."""

import binascii
from typing import Protocol

from rig.emulator.modules.modbus.protocol import EXCEPTION_FLAG, WRITES, Message
from rig.link import Line

_CRC_START = 0xFFFF
_CRC_POLYNOMIAL = 0xA001


def _crc_of_byte(crc: int) -> int:
    for _ in range(8):
        crc = crc >> 1 ^ (_CRC_POLYNOMIAL if crc & 1 else 0)
    return crc


_CRC_TABLE = [_crc_of_byte(byte) for byte in range(256)]


def crc16(data: bytes, crc: int = _CRC_START) -> int:
    for byte in data:
        crc = crc >> 8 ^ _CRC_TABLE[(crc ^ byte) & 0xFF]
    return crc


def lrc(data: bytes) -> int:
    return -sum(data) & 0xFF


def _body(message: Message) -> bytes:
    return bytes([message.node, message.function]) + message.data


class Framing(Protocol):
    longest: int
    """The most characters that a receiver holds."""

    def encode(self, message: Message) -> bytes: ...

    def gap(self, line: Line) -> float:
        """The silence that must separate two frames."""

    def patience(self, line: Line) -> float:
        """The silence after which no more of a frame is expected."""

    def take(self, buffer: bytearray) -> list[Message | None]:
        """Remove the frames that are known to be whole without waiting for silence."""

    def finish(self, characters: bytes) -> Message | None:
        """Decode what is left when the line falls silent."""

    def addressee(self, characters: bytes) -> int | None:
        """The node that a corrupt frame names."""

    def cut_short(self, characters: bytes) -> bool:
        """Whether a corrupt response ended early."""


class Rtu:
    longest = 512
    _SHORTEST = 4
    _GAP_CHARACTERS = 3.5
    _SHORTEST_GAP = 0.00175
    _EXCEPTION_LENGTH = 5
    _ECHO_LENGTH = 8

    def __init__(self, least_patience: float = 0.0) -> None:
        self._least_patience = least_patience

    def encode(self, message: Message) -> bytes:
        body = _body(message)
        return body + self.checksum(body)

    def checksum(self, body: bytes) -> bytes:
        return crc16(body).to_bytes(2, "little")

    def intact(self, frame: bytes) -> bool:
        return len(frame) >= self._SHORTEST and crc16(frame) == 0

    def gap(self, line: Line) -> float:
        return max(self._GAP_CHARACTERS * line.character_time, self._SHORTEST_GAP)

    def patience(self, line: Line) -> float:
        return max(self.gap(line), self._least_patience)

    def take(self, buffer: bytearray) -> list[Message | None]:
        return []

    def finish(self, characters: bytes) -> Message | None:
        return Message(characters[0], characters[1], characters[2:-2]) if self.intact(characters) else None

    def addressee(self, characters: bytes) -> int | None:
        return characters[0] if characters else None

    def cut_short(self, characters: bytes) -> bool:
        if len(characters) < self._EXCEPTION_LENGTH:
            return True
        _, function, byte_count = characters[:3]
        if function & EXCEPTION_FLAG:
            return False
        return len(characters) < (self._ECHO_LENGTH if function in WRITES else self._EXCEPTION_LENGTH + byte_count)


class Ascii:
    longest = 1024
    _SHORTEST = 3
    _START = b":"
    _END = b"\r\n"
    _PATIENCE = 1.0

    def __init__(self, least_patience: float = 0.0) -> None:
        self._least_patience = least_patience

    def encode(self, message: Message) -> bytes:
        body = _body(message)
        return self._START + binascii.hexlify(body + self.checksum(body)).upper() + self._END

    def checksum(self, body: bytes) -> bytes:
        return bytes([lrc(body)])

    def intact(self, frame: bytes) -> bool:
        return len(frame) >= self._SHORTEST and lrc(frame) == 0

    def gap(self, line: Line) -> float:
        return 0.0

    def patience(self, line: Line) -> float:
        return max(self._PATIENCE, self._least_patience)

    def take(self, buffer: bytearray) -> list[Message | None]:
        *lines, rest = bytes(buffer).split(self._END)
        # A colon always begins a frame, and characters outside a frame mean nothing.
        buffer[:] = rest[rest.rindex(self._START) :] if self._START in rest else b""
        return [self._decode(line.rpartition(self._START)[2]) for line in lines if self._START in line]

    def finish(self, characters: bytes) -> Message | None:
        return None

    def addressee(self, characters: bytes) -> int | None:
        try:
            return int(characters.partition(self._START)[2][:2], 16)
        except ValueError:
            return None

    def cut_short(self, characters: bytes) -> bool:
        return self._END not in characters

    def _decode(self, digits: bytes) -> Message | None:
        try:
            frame = binascii.unhexlify(digits)
        except binascii.Error:
            return None
        return Message(frame[0], frame[1], frame[2:-1]) if self.intact(frame) else None
