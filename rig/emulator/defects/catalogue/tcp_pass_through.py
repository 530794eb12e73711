"""The pass-through blocks and modes of the Ethernet modules."""

from typing import Any

from rig.emulator.defects.defect import ETHERNET, MBTCP, MNET, Patch, defect
from rig.emulator.defects.patches import around, given, instead, plus, sets, skips
from rig.emulator.modules.modbus.protocol import ExceptionCode, Function
from rig.emulator.modules.modbus.slave_memory import DatabaseWriter
from rig.emulator.modules.modbus_tcp.framing import ENCAPSULATED_PORT
from rig.emulator.modules.mvi69e_mbtcp.config import Writes
from rig.emulator.modules.mvi71_mnet.config import PassThroughMode
from rig.emulator.modules.mvi71_mnet.pass_through import Block
from rig.emulator.modules.mvi71_mnet.servers import Functions

_MNET = "mvi71_mnet.pass_through"
_MBTCP = "mvi69e_mbtcp.pass_through"
_QUEUES = (f"{_MNET}.PassThroughQueue", f"{_MBTCP}.PassThroughQueue")


def _port_2000_stores(server: Any, clock: object, nic: object, port: int, functions: Any, counters: object) -> Any:
    if port == ENCAPSULATED_PORT:
        database = functions.memory._database
        functions = Functions(database, functions.addresses, DatabaseWriter(database))
    return server(clock, nic, port, functions, counters)


def _mode(others: dict[Writes, Writes]) -> Patch:
    return given("mvi69e_mbtcp.config.ServerConfig.__init__", writes=instead(others))


DEFECTS = {
    ETHERNET: [
        defect(
            "acknowledged-block-sent-again",
            "pass-through-acknowledgement",
            "A block stays in the queue after its acknowledgement.",
            *(skips(f"{it}.acknowledge") for it in _QUEUES),
        ),
        defect(
            "queue-holds-two-writes",
            "pass-through-every-write",
            "A third write is confirmed and dropped.",
            skips(f"{_QUEUES[0]}.add", lambda it, *_: len(it._images) > 1),
            skips(f"{_QUEUES[1]}.add", lambda it, *_: len(it._blocks) > 1),
        ),
        defect(
            "second-write-lost",
            "pass-through-no-overwrite",
            "A write is confirmed and dropped while a block waits.",
            *(skips(f"{it}.add", lambda queue, *_: queue.waiting) for it in _QUEUES),
        ),
    ],
    MNET: [
        defect(
            "mode-0-passes-writes",
            "pass-through-only-when-set",
            "Pass-Through Mode 0 works as mode 2.",
            given("mvi71_mnet.config.Config.__init__", pass_through=lambda mode: mode or PassThroughMode.FORMATTED),
        ),
        defect(
            "port-2000-stores-writes",
            "pass-through-on-both-servers",
            "Only the server on port 502 passes writes through.",
            around("mvi71_mnet.program.server", _port_2000_stores),
        ),
        defect(
            "coil-mask-at-word-29",
            "pass-through-coils-layout",
            "Block 9959 has 25 words of coils, as on an MVI69E-MBTCP.",
            sets(f"{_MNET}._COIL_WORDS", 25),
        ),
        defect(
            "or-mask-not-passed",
            "pass-through-mask-block",
            "Block 9960 has 0 for the OR mask.",
            given(f"{_MNET}.FormattedWriter.mask_register", force=0),
        ),
        defect(
            "read-write-passed-as-registers",
            "pass-through-read-write-block",
            "Function 23 comes in block 9956.",
            given(f"{_QUEUES[0]}.add", block=instead({Block.READ_WRITE: Block.REGISTERS})),
        ),
        defect(
            "function-99-block-empty",
            "pass-through-function-99",
            "Word 2 of block 9970 is 0.",
            around(f"{_MNET}.FormattedWriter.indicate_function_99", lambda _, it: it._add(Block.FUNCTION_99, 0, 0, [])),
        ),
        defect(
            "mode-3-spares-coils",
            "pass-through-swaps-every-write",
            "Mode 3 does not swap the data of function 15.",
            around(
                f"{_MNET}.FormattedWriter._ordered",
                lambda sound, it, data: data if it.function == Function.WRITE_COILS else sound(it, data),
            ),
        ),
    ],
    MBTCP: [
        defect(
            "writes-always-passed",
            "pass-through-only-when-set",
            "Writes are passed through though that is off.",
            _mode({Writes.DATABASE: Writes.FORMATTED}),
        ),
        defect(
            "legacy-mode-1-is-formatted",
            "legacy-pass-through-unformatted",
            "Legacy mode 1 works as mode 3.",
            _mode({Writes.UNFORMATTED: Writes.FORMATTED}),
        ),
        defect(
            "legacy-mode-2-does-not-swap",
            "legacy-pass-through-swapped",
            "Legacy mode 2 works as mode 3.",
            _mode({Writes.SWAPPED: Writes.FORMATTED}),
        ),
        defect(
            "passed-address-from-one",
            "pass-through-register-layout",
            "The address in a block is one too high.",
            given(f"{_MBTCP}.PassThroughWriter.write_registers", start=plus(1)),
        ),
        defect(
            "mask-write-in-block-9956",
            "pass-through-mask-block",
            "Function 22 comes in block 9956.",
            sets(f"{_MBTCP}.MASKED", 9956),
        ),
        defect(
            "busy-is-exception-3",
            "pass-through-register-exclusion",
            "A write that has to wait is refused as illegal.",
            given(
                "modbus.protocol.RefusedError.__init__", code=instead({ExceptionCode.BUSY: ExceptionCode.ILLEGAL_VALUE})
            ),
        ),
    ],
}
