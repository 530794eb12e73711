"""Writes that go to the processor: when they are answered, and what their blocks hold."""

from dataclasses import replace
from typing import Any

from rig.emulator.contrary.variation import Method, choice, holding, reading
from rig.emulator.defects.defect import ETHERNET, MBTCP, MCM31, MNET, MVI69, MVI94, Patch
from rig.emulator.defects.patches import around, given, result, sets
from rig.emulator.modules.mcm31.pass_through import FLOATS, Write
from rig.emulator.modules.modbus.protocol import WRITES, Function, Message
from rig.emulator.modules.modbus.slave_memory import AddressMap, DatabaseWriter
from rig.emulator.modules.mvi71_mnet.pass_through import Block
from rig.emulator.modules.words import WORD_BITS

_EXECUTE = "modbus.slave_functions.SlaveFunctions.execute"
_WITHOUT_A_BLOCK = (Function.MASK_WRITE, Function.READ_WRITE)
_PASSED = WRITES.union(_WITHOUT_A_BLOCK)
_RECHECK = 0.004


def _queue_of(functions: Any) -> Any:
    """Where a port's writes wait for the processor, or None if they go to the database."""
    parts = vars(functions.memory.writer) | vars(functions)
    return parts.get("_queue") or parts.get("_slot")


def _respond_when_acknowledged(usual: Method, slave: Any, response: Message) -> None:
    queue = _queue_of(slave.functions)
    if queue and queue.waiting and response.function in _PASSED:
        slave._clock.call_later(_RECHECK, lambda: _respond_when_acknowledged(usual, slave, response))
    else:
        usual(slave, response)


def _without_offsets(usual: Method, functions: Any, function: int, data: bytes) -> object:
    passed = function in WRITES | {Function.MASK_WRITE} and _queue_of(functions)
    addresses = functions.addresses
    with holding(functions, "addresses", AddressMap(floats=addresses.floats) if passed else addresses):
        return usual(functions, function, data)


def _with_offsets(functions: str, coils: list[str], registers: list[str]) -> list[Patch]:
    """For a model whose methods of these names put the request's own address in the block."""

    def coil(usual: Method, it: Any, address: int, *rest: object) -> None:
        shifted(usual, it, address + WORD_BITS * it.addresses.output_offset, *rest)

    def register(usual: Method, it: Any, address: int, *rest: object) -> None:
        shifted(usual, it, address + (0 if it.addresses.floats.cover(address) else it.addresses.hold_offset), *rest)

    def shifted(usual: Method, it: Any, *args: object) -> None:
        with holding(it, "addresses", AddressMap(floats=it.addresses.floats)):
            usual(it, *args)

    wrappers = dict.fromkeys(coils, coil) | dict.fromkeys(registers, register)
    return [around(f"{functions}.{name}", wrapper) for name, wrapper in wrappers.items()]


def _store_what_has_no_block(usual: Method, functions: Any, function: int, data: bytes) -> object:
    memory = functions.memory
    with holding(memory, "writer", DatabaseWriter(memory._database) if function in _WITHOUT_A_BLOCK else memory.writer):
        return usual(functions, function, data)


def _counting_floats(write: Write) -> Write:
    return replace(write, data=[write.data[0] // 2, *write.data[1:]]) if write.block_id == FLOATS else write


def _no_reserved_word(image: list[int]) -> list[int]:
    return image[:3] + image[4:] if image[0] == Block.UNFORMATTED else image


def _count_both_masks(usual: Method, writer: Any, block_id: int, length: int, *rest: object, **named: object) -> None:
    usual(writer, block_id, 2 if block_id == Block.MASK_WRITE else length, *rest, **named)


VARIATIONS = {
    MVI69: [
        reading("pass-through-reply-time", around("modbus.slave.Slave._respond", _respond_when_acknowledged)),
        reading("pass-through-early-mask", sets("mvi69_mcm.pass_through._OLD_MASK_OFFSET", 55)),
        reading("pass-through-coils-block-size", sets("mvi69_mcm.pass_through._COIL_WORDS_IN_SMALLEST_BLOCK", 0)),
        reading("pass-through-functions", around(_EXECUTE, _store_what_has_no_block)),
        choice("A pass-through block has the request's own address.", around(_EXECUTE, _without_offsets)),
    ],
    MVI94: [
        choice(
            "A write is answered after the acknowledgement.",
            around("modbus.slave.Slave._respond", _respond_when_acknowledged),
        ),
        reading(
            "pass-through-offsets",
            *_with_offsets(
                "mvi94_mcm.pass_through.PassThroughFunctions", ["_set_coil"], ["_set_register", "_mask_register"]
            ),
        ),
    ],
    MCM31: [
        reading(
            "pass-through-offsets",
            *_with_offsets("mcm31.pass_through.PassThroughFunctions", ["_set_coil", "_set_coils"], ["_set_registers"]),
        ),
        reading("pass-through-float-count", given("mcm31.pass_through.PassThroughSlot.add", write=_counting_floats)),
    ],
    ETHERNET: [
        reading("pass-through-reply-time", around("modbus_tcp.server.TcpSlave._respond", _respond_when_acknowledged)),
        reading("pass-through-offsets", around(_EXECUTE, _without_offsets)),
    ],
    MBTCP: [
        choice(
            "Block 9960 has a length of 2.",
            around("mvi69e_mbtcp.pass_through.PassThroughWriter._pass", _count_both_masks),
        ),
    ],
    MNET: [
        choice(
            "The reply to function 99 has no data.",
            result("mvi71_mnet.servers.FormattedFunctions._function_99", lambda _: b""),
        ),
        choice(
            "An unformatted message has its first byte high.", given("mvi71_mnet.pass_through.from_bytes", order="big")
        ),
        reading(
            "unformatted-message-start", result("mvi71_mnet.pass_through.PassThroughQueue.offer", _no_reserved_word)
        ),
    ],
}
