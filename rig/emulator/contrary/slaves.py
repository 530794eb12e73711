"""Slave ports and servers: their limits, their functions, and what they do with a broadcast."""

from collections.abc import Callable
from typing import Any

from rig.emulator.contrary.variation import Method, answers, choice, holding, reading
from rig.emulator.defects.defect import ETHERNET, MBTCP, MCM, MCM31, MNET, MVI69, MVI94, Patch
from rig.emulator.defects.patches import around, fields, given, instead, plus, result, returns, sets, then
from rig.emulator.modules.mcm31.model import FLOAT_START
from rig.emulator.modules.modbus.framing import Ascii
from rig.emulator.modules.modbus.protocol import BROADCAST, ExceptionCode, Function, Message, RefusedError
from rig.emulator.modules.modbus_tcp.framing import Packet
from rig.emulator.modules.words import WORD_BITS

_SLAVE = "modbus.slave.Slave"
_FUNCTIONS = "modbus.slave_functions.SlaveFunctions"
_ENCAPSULATED = "modbus_tcp.framing.Encapsulated"

_READ_EXCEPTION_STATUS = 7
_IN_ASCII = -1
"""Stands for the transaction ID, which a serial frame lacks, so that the response takes its request's form."""


def _refuses(method: str, code: ExceptionCode, when: Callable[..., bool]) -> Patch:
    def checked(usual: Method, functions: object, *args: object) -> object:
        if when(*args):
            raise RefusedError(code)
        return usual(functions, *args)

    return around(f"{_FUNCTIONS}.{method}", checked)


def _takes_at_most(method: str, count: int) -> Patch:
    return _refuses(method, ExceptionCode.ILLEGAL_VALUE, lambda data: int.from_bytes(data[2:4]) > count)


def _lacks(function: Function) -> Patch:
    return _refuses("execute", ExceptionCode.ILLEGAL_FUNCTION, lambda asked, _: asked == function)


def _echo_loopback(usual: Method, slave: Any, request: Message) -> None:
    if request.function == Function.DIAGNOSTICS:
        slave._respond(slave._execute(request))
    else:
        usual(slave, request)


def _ignore_others(usual: Method, slave: Any, request: Message | None) -> None:
    if request is None or request.node in (BROADCAST, slave._address):
        usual(slave, request)


def _input_floats(usual: Method, functions: Any, data: bytes) -> object:
    floats = functions.addresses.floats.cover(int.from_bytes(data[:2]))
    return functions._read_holding(data) if floats else usual(functions, data)


def _take_ascii_too(usual: Method, framing: object, buffer: bytearray, request: bool) -> object:
    if not (request and buffer.startswith(b":") and buffer.endswith(b"\r\n")):
        return usual(framing, buffer, request)
    return Packet(Ascii().take(buffer)[0], _IN_ASCII)


def _encode_as_asked(usual: Method, framing: object, message: Message, transaction: int) -> object:
    return Ascii().encode(message) if transaction == _IN_ASCII else usual(framing, message, transaction)


def _read_only_user_data(usual: Method, memory: Any, start: int, count: int) -> None:
    with holding(memory._database, "size", memory._database.user_size):
        usual(memory, start, count)


def _no_web_server(usual: Method, module: Any, life: object) -> object:
    """Legacy mode keeps it, since that mode is chosen on the web page (6.1)."""
    nic = module._board.nic
    with holding(nic, "listen", nic.listen if module._board.mode.legacy else lambda *_: None):
        return usual(module, life)


VARIATIONS = {
    MVI69 + MCM31 + MNET: [reading("slave-write-limit", _takes_at_most("_write_registers", 60))],
    MVI69 + MCM31: [reading("broadcast-loopback-echoed", around(f"{_SLAVE}._on_broadcast", _echo_loopback))],
    MCM + ETHERNET: [
        reading("float-input-register-words", around(f"{_FUNCTIONS}._read_input_registers", _input_floats)),
        choice(
            "Function 17 gives an ID and the run indicator alone.", given(f"{_FUNCTIONS}.__init__", identity=b"M\xff")
        ),
    ],
    MCM: [
        choice("A port counts only the messages for itself.", around(f"{_SLAVE}._on_message", _ignore_others)),
        reading("highest-own-address", answers(f"{_SLAVE}._is_addressed", False, lambda _, it: it.node > 247)),
    ],
    MVI69: [
        reading("last-database-register", sets("mvi69_mcm.program.DATABASE_WORDS", 6770)),
        choice(
            "A master may write every register that it may read.",
            around("modbus.slave_memory.SlaveMemory.check_writable", lambda _, it, *span: it.check_readable(*span)),
        ),
    ],
    MVI94: [
        choice("The guard band drops no packet.", returns("mvi94_mcm.port.GuardedSlave._within_guard_band", False)),
        reading("registers-beyond-maximum-register", given("mvi94_mcm.program.Database", user_size=plus(1))),
        reading("has-seven-data-bits", result("mcm.config_parts.line", fields(data_bits=instead({7: 8})))),
    ],
    MCM31: [
        reading("slave-register-space", sets("mcm31.program.DATABASE_WORDS", 5000)),
        reading("slave-coil-write-limit", _takes_at_most("_write_coils", 123 * WORD_BITS)),
        reading(
            "first-slave-float",
            _refuses("_holding_span", ExceptionCode.ILLEGAL_ADDRESS, lambda address, _: address == FLOAT_START),
        ),
    ],
    ETHERNET: [
        choice(
            "A connection too many is closed, not reset.",
            around("modbus_tcp.server.Server.on_surplus", lambda _, __, connection: connection.close()),
        ),
    ],
    MBTCP: [
        reading("slave-write-limit", _takes_at_most("_write_registers", 123)),
        reading("broadcast-loopback-echoed", around("modbus_tcp.server.TcpSlave._on_broadcast", _echo_loopback)),
        reading("web-server", around("mvi69e_mbtcp.module.Mvi69eMbtcp._load", _no_web_server)),
        reading(
            "server-ascii-in-doubt",
            around(f"{_ENCAPSULATED}.take", _take_ascii_too),
            around(f"{_ENCAPSULATED}.encode", _encode_as_asked),
        ),
    ],
    MNET: [
        reading(
            "server-exception-status-in-doubt",
            then(
                "mvi71_mnet.servers.Functions.__init__",
                lambda it, *_: it.handlers.update({_READ_EXCEPTION_STATUS: lambda _: b"\0"}),
            ),
        ),
        reading("server-loopback-in-doubt", _lacks(Function.DIAGNOSTICS)),
        reading("server-report-id-in-doubt", _lacks(Function.REPORT_SLAVE_ID)),
        reading(
            "server-status-registers", around("modbus.slave_memory.SlaveMemory.check_readable", _read_only_user_data)
        ),
    ],
}
