"""The drivers and the bench program of each model: a module here, with `DRIVERS`, that its manual's data names."""

from collections.abc import Callable
from dataclasses import dataclass

from rig.bench import pieces
from rig.bench.schema import BenchFile
from rig.drivers.module.driver import Module, Wiring
from rig.drivers.plc import Plc


@dataclass(frozen=True)
class Drivers:
    plc: Callable[[BenchFile], Plc]
    module: Callable[[Wiring, BenchFile], Module]
    program: Callable[..., dict[str, str]]
    """The files to import, by name. It takes those of `options` that the user gives."""
    options: tuple[str, ...] = ("slot",)


def drivers_of(model: str) -> Drivers:
    drivers: Drivers = pieces.DRIVERS.of(model)
    return drivers
