"""One check selected with -k, beside pytest on an empty test."""

import sys
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from benchmarks.figure import Figure, UnmeasuredError
from benchmarks.programs import RIG, checks_in, timed

CHECK = "test_each_master_port_keeps_its_own_lists"
_ROUNDS = 5


def measure(folder: Path) -> Iterator[Figure]:
    (folder / "test_empty.py").write_text("def test_empty():\n    pass\n", encoding="utf-8")
    ours, by_part, bare = [], [], []
    for _ in range(_ROUNDS):
        ours.append(timed(*RIG, "run", "mvi69-mcm", "--out", "out", "--", "-k", CHECK, cwd=folder).wall)
        part = CHECK.removeprefix("test_")
        by_part.append(timed(*RIG, "run", "mvi69-mcm", "--out", "out", "--", "-k", part, cwd=folder).wall)
        bare.append(timed(sys.executable, "-m", "pytest", "test_empty.py", cwd=folder).wall)
    if (count := len(checks_in(folder / "out"))) != 1:
        raise UnmeasuredError(f"-k {CHECK} selects {count} checks. Name a single one in {Path(__file__).name}.")
    yield Figure("bare pytest, wall seconds", median(bare))
    yield Figure("one check, wall seconds", median(ours), at_most=2)
    yield Figure("by part of its name, wall seconds", median(by_part))
    yield Figure("one check over bare pytest", median(ours) / median(bare))
