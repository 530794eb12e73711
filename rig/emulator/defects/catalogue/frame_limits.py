"""Where a frame ends, and quantities that Modbus forbids."""

from typing import Any

from rig.emulator.defects.defect import ETHERNET, EVERY, MCM, MCM31, SERIAL, defect
from rig.emulator.defects.patches import around, given, result, returns
from rig.emulator.modules.modbus.protocol import EXCEPTION_FLAG

_FUNCTIONS = "modbus.slave_functions.SlaveFunctions"
_RTU = "modbus.framing.Rtu"
_EXCEPTION_LENGTH = 5


def _write_before_looking(sound: Any, functions: Any, data: bytes) -> Any:
    functions._write_registers(data[4:])
    return sound(functions, data)


def _trust_exceptions(sound: Any, framing: object, frame: bytes) -> Any:
    return sound(framing, frame) or (len(frame) == _EXCEPTION_LENGTH and frame[1] & EXCEPTION_FLAG)


DEFECTS = {
    EVERY: [
        defect(
            "exceptions-need-no-crc",
            "reply-with-bad-crc",
            "The CRC of an exception reply is not checked.",
            around(f"{_RTU}.intact", _trust_exceptions),
        ),
    ],
    MCM + ETHERNET: [
        defect(
            "read-write-stores-then-refuses",
            "serves-read-write",
            "Function 23 writes before it checks its read.",
            around(f"{_FUNCTIONS}._read_write", _write_before_looking),
        ),
        defect(
            "mask-write-address-wraps",
            "serves-mask-write",
            "Function 22 drops the top bits of its address.",
            given(f"{_FUNCTIONS}._mask_register", address=lambda address: address % 2048),
        ),
    ],
    SERIAL: [
        defect(
            "no-silence-after-a-broadcast",
            "master-keeps-frames-apart",
            "A port does not wait between two frames of its own.",
            given("modbus.transmitter.Transmitter.__init__", gap=0.0),
        ),
    ],
    MCM31: [
        defect(
            "frame-gap-is-for-9600-baud",
            "frame-ends-at-silence",
            "A pause of 4 ms ends a frame at every baud rate.",
            returns(f"{_RTU}.gap", 0.004),
        ),
        defect(
            "frame-gap-is-seven-characters",
            "frame-ends-at-silence",
            "A frame ends only after twice the proper silence.",
            result(f"{_RTU}.gap", lambda gap: 2 * gap),
        ),
        defect(
            "five-bytes-are-a-whole-reply",
            "reply-incomplete",
            "A reply that stops after its fifth byte is taken to have a wrong checksum.",
            around(f"{_RTU}.cut_short", lambda _, __, characters: len(characters) < _EXCEPTION_LENGTH),
        ),
    ],
}
