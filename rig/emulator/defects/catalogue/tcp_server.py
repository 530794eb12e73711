"""The server on port 2000, requests to unit 0, and odd segments."""

from copy import copy
from typing import Any

from rig.emulator.defects.defect import (
    ETHERNET,
    MBTCP,
    MNET,
    Patch,
    defect,
)
from rig.emulator.defects.patches import (
    Change,
    around,
    fields,
    given,
    then,
)
from rig.emulator.modules.modbus.protocol import (
    EXCEPTION_FLAG,
    WRITES,
    ExceptionCode,
    Function,
    Message,
)
from rig.emulator.modules.modbus.slave_functions import SlaveFunctions
from rig.emulator.modules.modbus.slave_memory import AddressMap

_SLAVE = "modbus_tcp.server.TcpSlave"
_MBAP = "modbus_tcp.framing.Mbap"
_ANY_CRC = around("modbus.framing.Rtu.intact", lambda _, rtu, frame: len(frame) >= 4)


def _without_function_23(execute: Any, slave: Any, request: Message) -> Any:
    if slave._has_broadcasts and request.function == Function.READ_WRITE:
        return Message(request.node, request.function | EXCEPTION_FLAG, bytes([ExceptionCode.ILLEGAL_FUNCTION]))
    return execute(slave, request)


def _without_offsets(slave: Any, *_: object) -> None:
    if slave._has_broadcasts:
        slave.functions = copy(slave.functions)
        SlaveFunctions.__init__(slave.functions, slave.functions.memory, AddressMap(), tuple(Function), b"")


def _padded_to_its_length(take: Any, framing: object, buffer: bytearray, request: bool) -> Any:
    buffer += bytes(max(0, 6 + int.from_bytes(buffer[4:6]) - len(buffer)))
    return take(framing, buffer, request)


def _unit_0(function: Function, data: Change) -> Patch:
    def serve(sound: Any, slave: Any, request: Message) -> None:
        if request.function == function:
            slave._respond(fields(data=data)(slave._execute(request)))
        else:
            sound(slave, request)

    return around(f"{_SLAVE}._on_broadcast", serve)


DEFECTS = {
    ETHERNET: [
        defect(
            "port-2000-lacks-function-23",
            "servers-answer-alike",
            "Only the server on port 502 has function 23.",
            around(f"{_SLAVE}._execute", _without_function_23),
        ),
        defect(
            "second-request-of-a-segment-lost",
            "mbap-length-delimits",
            "What follows a request in its segment is dropped.",
            around(
                f"{_MBAP}.take",
                lambda sound, it, buffer, request: (
                    (packet := sound(it, buffer, request)) and (buffer.clear() or packet)
                ),
            ),
        ),
        defect(
            "broadcasts-ignored",
            "obeys-broadcast-write-register",
            "A write to address 0 is confirmed, and not carried out.",
            around(
                f"{_SLAVE}._on_broadcast",
                lambda sound, it, request: it._respond(request) if request.function in WRITES else sound(it, request),
            ),
        ),
        defect(
            "broadcast-read-answered",
            "ignores-broadcast-reads",
            "A read from address 0 gets its data.",
            _unit_0(Function.READ_HOLDING, bytes),
        ),
        defect(
            "mask-write-can-be-broadcast",
            "ignores-other-broadcasts",
            "Function 22 to address 0 is carried out.",
            _unit_0(Function.MASK_WRITE, bytes),
        ),
        defect(
            "broadcast-loopback-drops-its-data",
            "broadcast-loopback",
            "A loopback test to address 0 is answered with zeros.",
            _unit_0(Function.DIAGNOSTICS, lambda data: bytes(len(data))),
        ),
        defect(
            "bad-crc-passed", "pass-through-server-qualifies", "A write is passed through whatever its CRC.", _ANY_CRC
        ),
    ],
    MNET: [
        defect(
            "port-2000-lacks-offsets",
            "servers-answer-alike",
            "Only the server on port 502 has the offsets.",
            then(f"{_SLAVE}.__init__", _without_offsets),
        ),
        defect("crc-unchecked", "silent-on-bad-crc", "A request is served whatever its CRC.", _ANY_CRC),
        defect(
            "partial-request-served",
            "silent-on-partial-request",
            "A request is served before its last bytes have come.",
            around(f"{_MBAP}.take", _padded_to_its_length),
        ),
        defect(
            "function-7-has-no-data",
            "server-exception-status-in-doubt",
            "Function 7 is answered without its byte of status.",
            then("mvi71_mnet.servers.Functions.__init__", lambda it, *_: it.handlers.update({7: bytes})),
        ),
    ],
    MBTCP: [
        defect("crc-unchecked", "server-stores-no-bad-crc", "A request is served whatever its CRC.", _ANY_CRC),
        defect(
            "ascii-stops-the-server",
            "server-ascii-in-doubt",
            "An ASCII frame ends the server on port 2000.",
            then(
                "modbus_tcp.server.Session._on_data",
                lambda it, data: data[:1] == b":" and not it.framing.numbered and it._server.stop(),
            ),
        ),
        defect(
            "idle-timeout-is-fixed",
            "server-idle-timeout",
            "Any Connection Timeout but 0 is 3 s.",
            given("modbus_tcp.server.Server.__init__", idle_timeout=lambda seconds: seconds and 3),
        ),
    ],
}
