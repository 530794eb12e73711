"""What each manual says, as data. A model is a folder of TOML files here; docs/writing-checks.md has the form."""

from functools import cache
from pathlib import Path

from rig.errors import InputError
from rig.manuals.manual import Manual
from rig.manuals.reading import merged, parsed

DEVICE = "device"
"""Stands where a model's name would, in the record of a certification."""

_HOME = Path(__file__).parent


@cache
def models() -> tuple[str, ...]:
    return tuple(sorted(path.parent.name for path in _HOME.glob("*/manual.toml")))


def model_named(name: str) -> str:
    model = name.strip().lower()
    if model not in models():
        raise InputError(f"unknown model '{name}'. Name one of: {', '.join(models())}.")
    return model


@cache
def manual_of(model: str) -> Manual:
    head = _HOME / model / "manual.toml"
    # Models that share a manual keep what is the same for both in a folder that each names.
    shared = parsed(head).get("shares")
    if shared and not (_HOME / str(shared)).is_dir():
        raise InputError(f"{head}: shares: {_HOME} has no folder '{shared}'. Name one that it has.")
    folders = filter(None, (shared, model))
    return merged(model, head, sorted(path for folder in folders for path in (_HOME / folder).glob("*.toml")))


@cache
def specification() -> Manual:
    """The Modbus specifications, to which `rig certify` holds a device. They are no model."""
    path = _HOME / "modbus" / "specification.toml"
    return merged(DEVICE, path, [path])
