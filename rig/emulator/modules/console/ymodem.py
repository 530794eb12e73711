"""The packets of Ymodem batch, with CRC."""

import binascii
from dataclasses import dataclass

SOH = b"\x01"
STX = b"\x02"
EOT = b"\x04"
ACK = b"\x06"
NAK = b"\x15"
CAN = b"\x18"
INVITE = b"C"
PADDING = b"\x1a"
CANCEL = CAN * 2
"""One alone could be noise."""
ABORT = CAN * 5

SHORT_BLOCK = 128
LONG_BLOCK = 1024
BLOCK_SIZES = {SOH: SHORT_BLOCK, STX: LONG_BLOCK}
OVERHEAD = 5
BLOCK_NUMBERS = 256


@dataclass(frozen=True)
class Block:
    number: int
    data: bytes


def _crc(data: bytes) -> bytes:
    return binascii.crc_hqx(data, 0).to_bytes(2, "big")


def encode(number: int, data: bytes, padding: bytes = PADDING) -> bytes:
    lead = SOH if len(data) <= SHORT_BLOCK else STX
    data = data.ljust(BLOCK_SIZES[lead], padding)
    number %= BLOCK_NUMBERS
    return lead + bytes([number, number ^ 0xFF]) + data + _crc(data)


def decode(packet: bytes) -> Block | None:
    number, complement, data = packet[1], packet[2], packet[3:-2]
    return Block(number, data) if number ^ complement == 0xFF and packet[-2:] == _crc(data) else None


def header(name: str, size: int) -> bytes:
    return encode(0, f"{name}\0{size}".encode("ascii"), b"\0")


END_OF_BATCH = encode(0, b"", b"\0")


def declared_size(header_data: bytes) -> int | None:
    fields = header_data.partition(b"\0")[2].partition(b"\0")[0].split()
    return int(fields[0]) if fields and fields[0].isdigit() else None
