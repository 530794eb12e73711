"""Has Cosmic Ray list the firmware's mutants, and draws the sample."""

import ast
import hashlib
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from cosmic_ray.ast import ast_nodes, get_ast
from cosmic_ray.mutating import mutate_code
from cosmic_ray.plugins import get_operator, operator_names

# These differ only in which objects the interpreter happens to share.
_IDENTITY_FOR_EQUALITY = re.compile(r"_(Eq_Is|Is_Eq|NotEq_IsNot|IsNot_NotEq)$")
_TYPE_NAME = re.compile(r"_?[A-Z][a-z]\w*")

Position = tuple[int, int]


@dataclass(frozen=True)
class Mutant:
    name: str
    """It does not depend on line numbers, so an edit elsewhere leaves the mutant in the sample."""
    path: str
    line: int
    operator: str
    occurrence: int

    def original(self) -> str:
        return Path(self.path).read_text("utf-8")

    def source(self) -> str:
        return str(mutate_code(self.original(), get_operator(self.operator)(), self.occurrence))

    def change(self) -> tuple[str, str]:
        pairs = zip(self.original().splitlines(), self.source().splitlines(), strict=False)
        return next((old.strip(), new.strip()) for old, new in pairs if old != new)


def mutants_of(path: Path) -> Iterator[Mutant]:
    source = path.read_text("utf-8")
    lines, nodes, types = source.splitlines(), list(ast_nodes(get_ast(source))), list(_types(ast.parse(source)))
    seen: Counter[str] = Counter()
    for name in operator_names():
        kind = get_operator(name)
        if kind.arguments() or _IDENTITY_FOR_EQUALITY.search(name):
            continue
        positions = kind().mutation_positions
        for occurrence, start in enumerate(start for node in nodes for start, _ in positions(node)):
            if not any(first <= start < end for first, end in types):
                place = f"{path.as_posix()} {lines[start[0] - 1].strip()} {name}"
                seen[place] += 1
                yield Mutant(_digest(f"{place} {seen[place]}")[:8], path.as_posix(), start[0], name, occurrence)


def sample(mutants: list[Mutant], seed: int, size: int) -> list[Mutant]:
    shuffled = sorted(mutants, key=lambda it: _digest(f"{seed} {it.name}"))
    return list(islice(filter(_is_another_program, shuffled), size))


def _is_another_program(mutant: Mutant) -> bool:
    try:
        return ast.dump(ast.parse(mutant.source())) != ast.dump(ast.parse(mutant.original()))
    except (SyntaxError, AttributeError):  # Cosmic Ray cannot replace an exception that has a dotted name.
        return False


def _types(tree: ast.Module) -> Iterator[tuple[Position, Position]]:
    """Where the annotations and the type aliases are."""
    found = [getattr(node, field, None) for node in ast.walk(tree) for field in ("annotation", "returns")]
    for it in tree.body:
        if isinstance(it, ast.Assign) and _TYPE_NAME.fullmatch(ast.unparse(it.targets[0])):
            found.append(it.value)
    for node in filter(None, found):
        yield (node.lineno, node.col_offset), (node.end_lineno, node.end_col_offset)


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()
