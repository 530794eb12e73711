"""An MVI71-MNET that goes wrong only at the end of a range, or for the rarer kind of a thing."""

from typing import Any

from rig.emulator.defects.defect import MNET, defect
from rig.emulator.defects.patches import around, given, sets
from rig.emulator.modules.modbus.protocol import WRITES

_QUEUE = "mvi71_mnet.pass_through.PassThroughQueue"
_LOW_15_BITS = 0x7FFF


def _drop_the_61st_word(sound: Any, queue: object, block: int, length: int, address: int, data: list[int]) -> None:
    sound(queue, block, length, address, data[:60] if len(data) == 61 else data)


def _rest_after_exceptions_only(sound: Any, commands: object, entry: Any, seconds: float) -> None:
    sound(commands, entry, seconds if entry.error > 0 else 0.0)


DEFECTS = {
    MNET: [
        defect(
            "only-the-first-configuration-error",
            "configuration-errors-add-up",
            "The configuration error word has only the lowest of its bits.",
            given("mvi71_mnet.status.Status.__init__", configuration_errors=lambda bits: bits & -int(bits)),
        ),
        defect(
            "null-block-counted-as-error",
            "null-blocks-are-no-errors",
            "Block -1 counts as a block error.",
            sets("mvi71_mnet.paging.Paging.empty_write_ids", (0,)),
        ),
        defect(
            "mode-1-drops-22-and-23",
            "pass-through-unformatted-writes",
            "In mode 1, functions 22 and 23 are confirmed and not passed.",
            sets("mvi71_mnet.servers._PASSED", WRITES),
        ),
        defect(
            "passed-address-of-15-bits",
            "pass-through-highest-coil",
            "The address in a block loses its top bit.",
            given(f"{_QUEUE}.add", address=lambda address: address & _LOW_15_BITS),
        ),
        defect(
            "passed-write-one-word-too-long",
            "pass-through-every-write",
            "A write that overfills a block by one word is confirmed, and that word is lost.",
            around(f"{_QUEUE}.add", _drop_the_61st_word),
        ),
        defect(
            "no-error-delay-after-a-timeout",
            "client-error-delay",
            "Command Error Delay follows an exception, but not a missing reply.",
            around("mvi71_mnet.client.RestingList.rest", _rest_after_exceptions_only),
        ),
    ],
}
