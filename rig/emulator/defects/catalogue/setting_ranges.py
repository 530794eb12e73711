"""The ends of the ranges of a serial module's settings and of its pass-through addresses."""

from rig.emulator.defects.defect import MCM, MCM31, MVI94, defect
from rig.emulator.defects.patches import given, plus, sets
from rig.emulator.modules.configvalues import integer

DEFECTS = {
    MCM: [
        defect(
            "settings-read-as-signed",
            "highest-settings",
            "A file with a time or a count above 32767 is refused.",
            sets("mcm.config_parts.word", integer(0, 32767)),
            sets("mvi94_mcm.config_reader.word", integer(0, 32767)),
        ),
    ],
    MVI94 + MCM31: [
        defect(
            "last-register-not-passed",
            "pass-through-last-address",
            "A write to the last register counts as one beyond the database.",
            given("modbus.slave_memory.SlaveMemory.check_writable", count=plus(1)),
        ),
    ],
}
