"""Each model's emulated chassis: a module here, with `build`, that its manual's data names."""

from rig.bench import pieces
from rig.bench.emulated.chassis import Chassis, Order


def build_chassis(order: Order) -> Chassis:
    chassis: Chassis = pieces.EMULATOR.of(order.plan.model)(order)
    return chassis
