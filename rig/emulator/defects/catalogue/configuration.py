"""Power-up, and the configuration block of the 3100-MCM and the 3150-MCM."""

from typing import Any

from rig.emulator.defects.defect import EVERY, MCM31, MCM3100, MNET, MVI69, defect
from rig.emulator.defects.patches import around, entries, exchanged, result, returns, skips, then

_PROGRAM = "mcm31.program.Program"


def _keep_user_data(load: Any, card: Any, life: object) -> Any:
    program = load(card, life)
    if last := vars(card).get("last_database"):
        program.database.write(0, last.read(0, min(last.user_size, program.database.user_size)))
    card.last_database = program.database
    return program


DEFECTS = {
    MVI69: [
        defect(
            "memory-survives-power-up",
            "power-up-clears-registers",
            "The user registers are not cleared at a start.",
            around("mvi69_mcm.module.Mvi69Mcm._load", _keep_user_data),
        ),
    ],
    MCM31: [
        defect(
            "memory-survives-power-up",
            "power-up-clears-registers",
            "The registers are not cleared at a start.",
            around("mcm31.module.Mcm31._load", _keep_user_data),
        ),
        defect(
            "block-255-taken-once",
            "configuration-block",
            "Only the first block 255 counts.",
            skips(f"{_PROGRAM}._configure", lambda it, _: it.session),
        ),
        defect(
            "configuration-not-asked-for",
            "power-up-asks-for-configuration",
            "A starting module asks for block 0.",
            around(f"{_PROGRAM}._next_block", lambda sound, it: sound(it) if it.session else [0, 0]),
        ),
        defect(
            "parity-code-3-accepted",
            "port-error-parity",
            "Parity code 11 is taken as none.",
            entries("mcm31.config._PARITIES", {3: "N"}),
        ),
        defect(
            "baud-pair-accepted",
            "port-error-baud-pair",
            "19200 and 38400 baud may be used together.",
            returns("mcm31.config._forbidden_pair", False),
        ),
        defect(
            "block-counts-unchecked",
            "read-block-count-limit",
            "Any block count passes as valid.",
            returns("mcm31.config._counts_fit", True),
        ),
        defect(
            "configuration-errors-exchanged",
            "system-configuration-error",
            "A system error gives 16, and a port error 18.",
            result("mcm31.config.Config.error", lambda error: type(error)(exchanged(16, 18)(error))),
        ),
    ],
    MCM3100: [
        defect(
            "reset-button-dead",
            "reset-asks-for-configuration",
            "The reset button does nothing.",
            skips("mcm31.module.Mcm3100.reset"),
        ),
    ],
    EVERY: [
        defect(
            "polling-stops-after-one-pass",
            "main-loop-serves-everything",
            "The command list runs once, and is then left out of the loop.",
            then("modbus.master.Master._conclude", lambda _, entry, *rest: setattr(entry, "due_at", float("inf"))),
        ),
        defect(
            "current-too-high",
            "current-load",
            "The module draws 0.9 A.",
            result("card.Card.current", lambda amperes: amperes and 0.9),
        ),
    ],
    MNET: [
        defect(
            "memory-survives-power-up",
            "power-up-clears-registers",
            "User data outlasts a power cycle.",
            around("mvi71_mnet.module.Mvi71Mnet._load", _keep_user_data),
        ),
        defect(
            "memory-survives-a-cold-boot",
            "cold-boot-block",
            "User data outlasts block 9999.",
            around("mvi71_mnet.module.Mvi71Mnet._load", _keep_user_data),
        ),
    ],
}
