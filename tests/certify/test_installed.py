"""In a wheel the suites lie inside the package, where they have another name."""

import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

ROOT = Path(__file__).parents[2]

# An editable install would still find the checkout's `suites`.
IMPORT_THE_SUITES = """
import importlib, pkgutil, sys
sys.modules["suites"] = None
import rig.suites
for found in pkgutil.walk_packages(rig.suites.__path__, "rig.suites."):
    print(importlib.import_module(found.name).__name__)
"""


def test_every_suite_loads_where_a_wheel_puts_it(tmp_path):
    wheel = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["hatch"]["build"]["targets"]["wheel"]
    for source, target in {"rig": "rig", **wheel["force-include"]}.items():
        shutil.copytree(ROOT / source, tmp_path / target)

    done = subprocess.run([sys.executable, "-c", IMPORT_THE_SUITES], cwd=tmp_path, capture_output=True, text=True)

    assert done.returncode == 0, done.stderr
    assert "rig.suites.device.test_writes" in done.stdout
