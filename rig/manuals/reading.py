"""Merges a manual's TOML files, and says where one is wrong."""

import tomllib
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from rig.errors import InputError
from rig.manuals.manual import Manual, section_of
from rig.tomlfile import TomlFile


def parsed(path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(path.read_text(encoding="utf-8"))
    except (tomllib.TOMLDecodeError, UnicodeDecodeError) as error:
        raise InputError(f"{path}: {error}. Mend it as TOML, in UTF-8.") from None


def merged(model: str, head: Path, paths: Iterable[Path]) -> Manual:
    """`head` is the file in which anything that is missing belongs."""
    data: dict[str, Any] = {"model": model}
    origins: dict[tuple[str, ...], Path] = {}
    for path in paths:
        for name, value in parsed(path).items():
            origins[name,] = path
            if not isinstance(value, dict):
                data[name] = value
                continue
            for key in value:
                if (first := origins.setdefault((name, key), path)) != path:
                    raise InputError(f"{_place(path, (name, key))}: {first.name} has it too. Keep one.")
            data.setdefault(name, {}).update(value)

    def place(*keys: str) -> str:
        return _place(origins.get(keys[:2]) or origins.get(keys[:1], head), keys)

    try:
        manual = Manual.model_validate(data)
    except ValidationError as error:
        problem = error.errors()[0]
        keys = (key for key in problem["loc"] if isinstance(key, str))
        raise InputError(f"{place(*keys)}: {_explained(problem)}") from None
    for keys_there, section in _sections_named(manual):
        if section not in manual.sections:
            raise InputError(f"{place(*keys_there)}: there is no section {section}. Mend it, or add it to [sections].")
    return manual


def _sections_named(manual: Manual) -> Iterable[tuple[tuple[str, ...], str]]:
    for key, clause in manual.clauses.items():
        yield from ((("clauses", key, "cites"), section_of(citation)) for citation in clause.cites)
    yield from ((("untested", section), section) for section in manual.untested)


def _explained(problem: ErrorDetails) -> str:
    if problem["type"] == "missing":
        return "missing. Add it."
    if problem["type"] == "extra_forbidden":
        return "unknown key. docs/writing-checks.md and docs/adding-a-model.md give the form."
    if "cites" in problem["loc"]:
        return f'{problem["input"]!r} will not do. Write a list of SECTION/ITEM: ["5.3.2/253"].'
    return f"{problem['input']!r} will not do. {problem['msg'].replace('Input', 'It', 1)}."


def _place(path: Path, keys: tuple[str, ...]) -> str:
    return TomlFile(path, "manual's data", format=1).place(keys)
