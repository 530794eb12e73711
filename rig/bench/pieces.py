"""Finds the code of a model, and says what to write if there is none yet."""

from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any

from rig.errors import InputError
from rig.manuals import manual_of
from rig.manuals.manual import GUIDE


@dataclass(frozen=True)
class Piece:
    """A package below `rig.bench` with a module for each model, under the `code_name` in its manual's data."""

    what: str
    package: str
    name: str
    """Of what each module offers."""

    def require(self, model: str) -> None:
        """It imports nothing."""
        if not self._path(model).exists():
            raise self._lacking(model)

    def of(self, model: str) -> Any:
        self.require(model)
        module = import_module(f"{__package__}.{self.package}.{manual_of(model).code_name}")
        if not hasattr(module, self.name):
            raise self._lacking(model)
        return getattr(module, self.name)

    def _path(self, model: str) -> Path:
        return Path(__file__).parent.joinpath(*self.package.split("."), f"{manual_of(model).code_name}.py")

    def _lacking(self, model: str) -> InputError:
        return InputError(f"the {model} has no {self.what}. Write `{self.name}` in {self._path(model)}. {GUIDE}")


DRIVERS = Piece("drivers", "models", "DRIVERS")
EMULATOR = Piece("emulator", "emulated.models", "build")
