"""A good module that differs from the usual emulator wherever its manual allows. The suites must pass it too."""

import pkgutil
from collections.abc import Container, Iterator
from contextlib import ExitStack, contextmanager
from importlib import import_module

from rig.emulator.contrary import pace
from rig.emulator.contrary.variation import Variation


def variations_of(model: str) -> list[Variation]:
    """Each topic's file lists its `VARIATIONS` under the models that they are for."""
    topics = (import_module(f"{__name__}.{it.name}") for it in pkgutil.iter_modules(__path__))
    tables = (getattr(it, "VARIATIONS", {}) for it in topics)
    return [it for table in tables for models, listed in table.items() if model in models for it in listed]


@contextmanager
def contrary(model: str, contradictions: Container[str]) -> Iterator[None]:
    """It holds for every emulated module and controller of the process.

    A family's other reading is open to a model only if that is among the `contradictions` of its own manual.
    """
    with ExitStack() as undo:
        undo.enter_context(pace.slow_controllers())
        for variation in variations_of(model):
            if not variation.contradiction or variation.subject in contradictions:
                for patch in variation.patches:
                    patch.apply(undo)
        yield
