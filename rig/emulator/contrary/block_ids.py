"""The IDs of data blocks: where they stand in an image, and how far they count."""

from rig.emulator.contrary.variation import choice, reading
from rig.emulator.defects.defect import MCM31, MVI94
from rig.emulator.defects.patches import fields, result, transposed
from rig.emulator.modules.mcm31.model import COMMAND_BLOCKS, DATA_BLOCKS
from rig.emulator.modules.mvi94_mcm.master_blocks import EVENTS


def _write_id_first(image: list[int]) -> list[int]:
    """Answers and pass-through blocks have tables of their own in 5.3.3, which step 2 does not touch."""
    return transposed(0, 1)(image) if image[0] < EVENTS.start else image


def _one_further(ids: range, kind: range) -> range:
    return range(ids.start, min(ids.stop + 1, kind.stop))


VARIATIONS = {
    MVI94: [
        reading("input-image-header", result("mcm.backplane.Backplane._present", _write_id_first)),
        choice(
            "The analyzer has no key for a second port.",
            result(
                "mvi94_mcm.debug_console.DebugConsole._analyzer_menu",
                fields(items=lambda items: [it for it in items if it.keys != "2"]),
            ),
        ),
    ],
    MCM31: [
        # As printed, the first test of 7.7.4 would hold the write ID at 80 for ever. It is kept to data blocks.
        reading(
            "block-id-formulas",
            result(
                "mcm31.program.read_config",
                fields(
                    read_blocks=lambda ids: _one_further(ids, DATA_BLOCKS),
                    write_blocks=lambda ids: _one_further(ids, DATA_BLOCKS),
                    command_blocks=lambda ids: _one_further(ids, COMMAND_BLOCKS),
                ),
            ),
        ),
    ],
}
