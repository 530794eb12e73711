"""A firmware fault, seeded from outside: the firmware itself knows nothing of it."""

import pkgutil
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from typing import Any

_FIRMWARE = "rig.emulator.modules"

MVI69 = ("mvi69-mcm",)
MVI94 = ("mvi94-mcm",)
MCM3100 = ("3100-mcm",)
MCM3150 = ("3150-mcm",)
MNET = ("mvi71-mnet",)
MBTCP = ("mvi69e-mbtcp",)
MCM = MVI69 + MVI94
MCM31 = MCM3100 + MCM3150
SERIAL = MCM + MCM31
ETHERNET = MNET + MBTCP
EVERY = SERIAL + ETHERNET


class PatchError(Exception):
    """A patch does not fit the firmware."""


@dataclass(frozen=True)
class Patch:
    target: str
    """An attribute of a class or a module, by its dotted name within the firmware."""
    spoil: Callable[[Any], Any]
    """From the sound attribute to the faulty one."""

    def apply(self, undo: ExitStack) -> None:
        path, _, name = self.target.rpartition(".")
        try:
            owner = pkgutil.resolve_name(f"{_FIRMWARE}.{path}")
            sound = getattr(owner, name)
        except (ImportError, AttributeError, ValueError) as error:
            raise PatchError(f"there is no '{self.target}' below {_FIRMWARE}: {error}") from None
        inherited = name not in vars(owner)
        setattr(owner, name, self.spoil(sound))
        undo.callback(lambda: delattr(owner, name) if inherited else setattr(owner, name, sound))


@dataclass(frozen=True)
class Defect:
    name: str
    clause: str
    """The key of a clause that must fail. A model whose manual lacks the clause lacks the defect."""
    description: str
    patches: tuple[Patch, ...]

    @contextmanager
    def seeded(self) -> Iterator[None]:
        """It holds for every emulated module of the process."""
        with ExitStack() as undo:
            for patch in self.patches:
                patch.apply(undo)
            yield


def defect(name: str, clause: str, description: str, *patches: Patch) -> Defect:
    return Defect(name, clause, description, patches)
