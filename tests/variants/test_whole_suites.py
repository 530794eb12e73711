"""`rig run` gives a variant's bench only the checks that it affects. A real rack of that kind gets them all."""

import json
import os
import subprocess
from pathlib import Path

import pytest

from rig.bench.plans import virtual_plans
from rig.manuals import models
from tests.cli.conftest import RIG

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize("plan", [it for model in models() for it in virtual_plans(model)[1:]], ids=lambda it: it.name)
def test_a_variant_passes_the_whole_suite(plan, tmp_path):
    command = [*RIG, "run", plan.model, "--out", tmp_path, "--", "-n0", "-p", "tests.variants.one_bench"]
    done = subprocess.run(command, cwd=ROOT, env=os.environ | {"RIG_TEST_BENCH": plan.name}, capture_output=True)

    checks = json.loads((tmp_path / "results.json").read_text(encoding="utf-8"))["checks"]
    assert {it["id"]: it["reason"] for it in checks if it["outcome"] in ("failed", "error")} == {}
    assert {it["bench"] for it in checks} == {plan.name}
    assert done.returncode == 0
