import pytest

from rig.bench.health import Health
from rig.bench.plans import plans_for


@pytest.mark.parametrize("plan", plans_for([], []), ids=lambda plan: plan.name)
def test_every_virtual_bench_is_found_sound(plan):
    bench = plan.open()
    try:
        bench.claim()
        findings = Health(bench).examine()
    finally:
        bench.close()

    assert [it for it in findings if not it.sound] == []
    assert ("peer" in {it.part for it in findings}) == bool(bench.file.ethernet)
