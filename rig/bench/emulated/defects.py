"""Says which model has which seeded defect, and finds one by the name that a user gave."""

import difflib
from collections.abc import Sequence
from functools import cache

from rig.emulator.defects import Defect, every_defect
from rig.emulator.defects.defect import EVERY, PatchError
from rig.errors import InputError
from rig.manuals import manual_of, models
from rig.manuals.manual import GUIDE


@cache
def defects_of(model: str) -> dict[str, Defect]:
    """Faulty firmware is a defect only where the model's manual has the clause that it breaks."""
    clauses = manual_of(model).clauses
    return {it.name: it for owners, it in every_defect() if model in owners and it.clause in clauses}


def require_family(model: str) -> None:
    """Defects and the contrary emulator's variations are both listed by family."""
    if model not in EVERY:
        raise InputError(f"the {model} is in no family. Add it to one in rig/emulator/defects/defect.py. {GUIDE}")


def defect_named(model: str, name: str) -> Defect:
    _having(name, [model])
    return defects_of(model)[name]


def models_with(name: str, named: Sequence[str]) -> list[str]:
    """The models in which to seed a defect: all that are named, or else those that have it."""
    having = _having(name, named)
    for model in having:
        try:
            with defects_of(model)[name].seeded():
                pass
        except PatchError as error:
            raise InputError(f"defect '{name}': {error}. Mend it in rig/emulator/defects/catalogue/.") from None
    return having


def _having(name: str, named: Sequence[str]) -> list[str]:
    for model in named:
        require_family(model)
    lacking = [model for model in named if name not in defects_of(model)]
    if named and not lacking:
        return list(named)
    having = [model for model in models() if name in defects_of(model)]
    if having and not lacking:
        return having
    if having:
        raise InputError(f"the {lacking[0]} has no defect '{name}'. Name a model that has: {', '.join(having)}.")
    for it in (it for _, it in every_defect() if it.name == name):
        raise InputError(f"defect '{name}': none of its models has the clause '{it.clause}'. Mend the key.")
    known = {it for model in named or models() for it in defects_of(model)}
    near = ", ".join(difflib.get_close_matches(name, known, n=5, cutoff=0))
    raise InputError(f"there is no defect '{name}'. The nearest are: {near}. `rig defects` lists them all.")
