"""Which requests a pass-through port hands to the processor, and how much of them."""

from typing import Any

from rig.emulator.defects.defect import ETHERNET, EVERY, MCM, MCM31, MNET, MVI69, MVI94, SERIAL, Patch, defect
from rig.emulator.defects.patches import Change, around, at_most, given, plus, result, skips, then
from rig.emulator.modules.modbus.protocol import counted
from rig.emulator.modules.modbus.slave_memory import DatabaseWriter
from rig.emulator.modules.words import from_bytes, to_bytes, unsigned

_FUNCTIONS = "modbus.slave_functions.SlaveFunctions"
_MEMORY = "modbus.slave_memory.SlaveMemory"
_FUNCTIONS31 = "mcm31.pass_through.PassThroughFunctions"
_FUNCTIONS94 = "mvi94_mcm.pass_through.PassThroughFunctions"


def _passes(functions: Any) -> bool:
    return "_slot" in vars(functions) or not isinstance(functions.memory.writer, DatabaseWriter)


def _if_passing(method: str, faulty: Any) -> Patch:
    return around(
        f"{_FUNCTIONS}.{method}", lambda sound, it, *args: faulty(sound, it, *args) if _passes(it) else sound(it, *args)
    )


def _registers(change: Change) -> tuple[Patch, ...]:
    return given(f"{_MEMORY}.write_registers", words=change), given(f"{_FUNCTIONS31}._set_registers", words=change)


def _coils(change: Change) -> tuple[Patch, ...]:
    return given(f"{_MEMORY}.write_coils", count=change), given(f"{_FUNCTIONS31}._set_coils", count=change)


def _store_too(write: Any, functions: Any, data: bytes) -> Any:
    functions.memory._database.write_what_fits(int.from_bytes(data[:2]), from_bytes(data[5:]))
    return write(functions, data)


_HALF_FLOATS = around(
    f"{_MEMORY}.write_registers",
    lambda sound, it, start, words, floats=False: sound(it, start, words[: len(words) // (1 + floats)], floats),
)
_INVERTED_COIL = given(f"{_MEMORY}.write_coil", on=lambda on: not on)


def _offset_added_as_bits(write: Any, functions: Any, data: bytes) -> bytes:
    write(functions, unsigned(int.from_bytes(data[:2]) + functions.addresses.output_offset).to_bytes(2) + data[2:])
    return data


DEFECTS = {
    EVERY: [
        defect(
            "pass-through-port-swaps-reads",
            "pass-through-reads",
            "A pass-through port serves registers low byte first.",
            _if_passing(
                "_read_registers",
                lambda sound, it, *span: counted(to_bytes(from_bytes(sound(it, *span)[1:]), "little")),
            ),
        ),
        defect(
            "passed-write-ends-at-48-registers",
            "pass-through-longest-write",
            "A block carries 48 registers of a write.",
            *_registers(lambda words: words[:48]),
        ),
        defect(
            "passed-write-ends-at-384-coils",
            "pass-through-most-coils",
            "A block carries 384 coils of a write.",
            *_coils(at_most(384)),
        ),
        defect(
            "coil-block-ends-at-384-coils",
            "pass-through-coils-limit",
            "A block carries 384 coils of a write.",
            *_coils(at_most(384)),
        ),
        defect(
            "passed-coil-gains-the-offset-in-bits",
            "pass-through-address",
            "Output Offset is added, as bits, to the address of a passed coil.",
            _if_passing("_write_coil", _offset_added_as_bits),
        ),
    ],
    ETHERNET + MCM31: [
        defect(
            "passed-write-also-stored",
            "pass-through-bypasses-database",
            "Function 16 is passed, and stored as well.",
            _if_passing("_write_registers", _store_too),
        ),
    ],
    ETHERNET: [
        defect(
            "float-block-counts-floats",
            "pass-through-float-layout",
            "A float block has one word for each float.",
            _HALF_FLOATS,
        ),
        defect(
            "long-write-passed-in-part",
            "pass-through-every-write",
            "A write that is too long is confirmed, and its first 50 registers are passed.",
            *_registers(lambda words: words[:50]),
        ),
    ],
    MNET: [
        defect(
            "passed-coil-inverted",
            "pass-through-coil-layout",
            "Block 9958 carries the opposite of the coil's state.",
            _INVERTED_COIL,
        ),
    ],
    MVI69: [
        defect(
            "last-register-not-passed",
            "pass-through-last-address",
            "A write to the last register is refused.",
            given(f"{_MEMORY}.check_writable", count=plus(1)),
        ),
        defect(
            "float-block-counts-floats",
            "pass-through-float-block",
            "A float block has one word for each float.",
            _HALF_FLOATS,
        ),
        defect(
            "passed-coil-inverted",
            "pass-through-coil-block",
            "Block 9958 carries the opposite of the coil's state.",
            _INVERTED_COIL,
        ),
        defect(
            "small-block-carries-some-coils",
            "pass-through-coils-in-small-blocks",
            "A block carries 64 coils of a write.",
            *_coils(at_most(64)),
        ),
        defect(
            "mask-write-lost",
            "pass-through-other-writes",
            "Function 22 is confirmed, and neither passed nor stored.",
            _if_passing("_mask_register", lambda *_: None),
        ),
        defect(
            "second-write-lost",
            "pass-through-no-overwrite",
            "A write is confirmed and dropped while a block waits.",
            skips("mvi69_mcm.pass_through.PassThroughQueue.add", lambda it, _: it.waiting),
        ),
    ],
    MCM: [
        defect(
            "every-slave-port-passes",
            "pass-through-only-when-set",
            "A plain slave port passes its writes through.",
            given("mcm.config.PortConfig.__init__", type=lambda kind: type(kind).PASS_THROUGH if kind == 1 else kind),
        ),
    ],
    MVI94: [
        defect(
            "passed-float-loses-a-word",
            "pass-through-float-layout",
            "A float block has the first word alone.",
            given(f"{_FUNCTIONS94}._set_register", words=lambda words: words[:1]),
        ),
        defect(
            "passed-coil-inverted",
            "pass-through-coil-layout",
            "Block 9958 carries the opposite of the coil's state.",
            given(f"{_FUNCTIONS94}._set_coil", on=lambda on: not on),
        ),
        defect(
            "passed-masks-exchanged",
            "pass-through-mask-layout",
            "The OR mask comes before the AND mask.",
            around(f"{_FUNCTIONS94}._mask_register", lambda sound, it, at, keep, force: sound(it, at, force, keep)),
        ),
        defect(
            "stored-writes-swapped",
            "pass-through-stores-long-writes",
            "The swapping type also swaps what function 16 stores.",
            around(f"{_FUNCTIONS94}._set_registers", lambda sound, it, at, words: sound(it, at, it._ordered(words))),
        ),
    ],
    SERIAL: [
        defect(
            "other-slaves-writes-passed",
            "pass-through-qualifies-requests",
            "A write for another slave is passed, though not answered.",
            then(
                "modbus.slave.Slave._on_message",
                lambda it, request: (
                    request and request.node not in (0, it._address) and _passes(it.functions) and it._execute(request)
                ),
            ),
        ),
        defect(
            "broadcast-not-passed",
            "pass-through-broadcast",
            "A pass-through port ignores broadcasts.",
            skips("modbus.slave.Slave._on_broadcast", lambda it, _: _passes(it.functions)),
        ),
    ],
    MCM31: [
        defect(
            "every-slave-port-passes",
            "pass-through-only-when-set",
            "A plain slave port passes its writes through.",
            given("mcm31.config.PortConfig.__init__", pass_through=True),
        ),
        defect(
            "passed-address-from-one",
            "pass-through-register-layout",
            "The address in a block is one too high.",
            given(f"{_FUNCTIONS31}._set_registers", address=plus(1)),
        ),
        defect(
            "passed-block-asks-for-itself",
            "pass-through-requests-write-block",
            "Word 1 of a pass-through block repeats its ID.",
            result(
                "mcm31.program.Program._next_block",
                lambda block: [block[0], *block[:1], *block[2:]] if block[0] > 255 else block,
            ),
        ),
    ],
}
