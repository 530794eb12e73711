"""The module drivers find out which way a module reads its manual's block IDs."""

from contextlib import ExitStack, closing, contextmanager

import pytest

from rig.bench.plans import virtual_plans
from rig.checks import Backplane, master_port, read_holding, slave_port
from rig.emulator.contrary import variations_of
from rig.emulator.defects.patches import around, fields, result

UNEVEN = Backplane(read_start=100, read_count=30, write_start=700, write_count=12)


def other_reading(model, contradiction):
    return next(it.patches for it in variations_of(model) if it.subject == contradiction)


WRITE_ID_FIRST = other_reading("mvi94-mcm", "input-image-header")
FORMULAS = other_reading("3150-mcm", "block-id-formulas")


def only_the_block_asked_for(usual, backplane, output, running):
    if output[0] != getattr(backplane, "asked", output[0]):
        return None
    image = usual(backplane, output, running)
    if image:
        backplane.asked = image[0]
    return image


INSISTS = around("mcm.backplane.Backplane.transfer", only_the_block_asked_for)


@contextmanager
def opened(model, patches):
    with ExitStack() as undo:
        for patch in patches:
            patch.apply(undo)
        bench = undo.enter_context(closing(virtual_plans(model)[0].open()))
        bench.claim()
        bench.begin_check()
        yield bench


def cycles(bench):
    bench.module.paging.wait_for_blocks(30)
    return [sorted(set(ids)) for ids in zip(*bench.plc.recent_blocks()[-30:], strict=True)]


@pytest.mark.parametrize(
    ("patches", "first"), [((), False), (WRITE_ID_FIRST, True), ((*WRITE_ID_FIRST, INSISTS), True)]
)
def test_the_order_of_the_ids_is_found_whatever_an_earlier_run_left(patches, first):
    with opened("mvi94-mcm", patches) as bench:
        bench.plc.set_write_id_first(not first)

        bench.module.configure(slave_port(), backplane=UNEVEN)

        assert bench.module.write_id_first is first
        assert cycles(bench) == [[1, 2, 3, 4, 5], [1, 2]]


def test_the_order_outlasts_a_power_cycle_and_a_controller_that_forgets_it():
    with opened("mvi94-mcm", WRITE_ID_FIRST) as bench:
        bench.module.configure(slave_port(), backplane=UNEVEN)
        bench.plc.set_write_id_first(False)

        bench.power().cycle()

        assert cycles(bench) == [[1, 2, 3, 4, 5], [1, 2]]


@pytest.mark.parametrize("model", ["mvi94-mcm", "3150-mcm"])
def test_finding_out_costs_one_configuration_in_a_run(model):
    with opened(model, ()) as bench:
        for unit in (1, 2):
            bench.module.configure(slave_port(unit=unit))

        assert bench.module.reconfigurations == 3


@pytest.mark.parametrize(("patches", "counts", "extra"), [((), [3, 2, 0], []), (FORMULAS, [2, 1, 0], [80])])
def test_the_same_areas_are_paged_by_either_reading_of_the_counts(patches, counts, extra):
    with opened("3150-mcm", patches) as bench:
        bench.module.configure(slave_port(), backplane=Backplane(0, 150, 500, 100))

        assert bench.plc.configuration()[20:23] == counts
        assert cycles(bench) == [[0, 1, 2], [10, 11, *extra]]


def test_a_full_command_list_never_makes_the_formulas_ask_for_an_event():
    with opened("3150-mcm", FORMULAS) as bench:
        bench.module.configure(master_port(*[read_holding(enable=0)] * 100))

        assert bench.plc.configuration()[22] == 19


@pytest.mark.parametrize("kind", ["read_blocks", "write_blocks"])
def test_one_kind_of_block_too_many_is_no_reading(kind):
    longer = result("mcm31.program.read_config", fields(**{kind: lambda ids: range(ids.start, ids.stop + 1)}))
    with opened("3150-mcm", [longer]) as bench:
        bench.module.configure(slave_port())

        assert bench.module.extra_blocks == 0
