"""The MVI94-MCM, in Flex I/O under a Logix controller."""

from rig.bench.models import Drivers
from rig.drivers.logix import LogixPlc
from rig.drivers.module.mvi94 import Mvi94Module
from rig.ladder.logix import export_mvi94_l5x

DRIVERS = Drivers(
    plc=lambda file: LogixPlc(file.plc.path),
    module=lambda wiring, file: Mvi94Module(wiring),
    program=lambda **given: {"mvi94-mcm.L5X": export_mvi94_l5x(**given)},
    options=("slot", "adapter"),
)
