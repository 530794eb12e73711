"""Status data that a module keeps only in its database, at a pointer: where, how often, and from when."""

import itertools

import pytest

from rig.checks import Backplane, case, clause, slave_port

from .fields import has_identity, spells

GUARD = 10
POINTER = 400


@clause("status-table-pointer")
@pytest.mark.parametrize("end", [0, 1], ids=["lowest", "highest"])
def test_the_table_lies_at_its_pointer(end, module, master, watch, manual, words):
    """The table is at the pointer, and the registers on either side of it are left alone."""
    facts, (code_at, code_length) = manual["status-table-pointer"], manual.tables["status"]["product-code"]
    pointer = facts.limits[end]
    module.configure(slave_port(), backplane=Backplane(status_pointer=pointer))
    named = has_identity(module, manual, master.read_holding)
    beside = (pointer - GUARD, pointer + (facts.length if named else facts.length_without_identity))
    guards = {at: words(GUARD) for at in beside if 0 <= at <= manual["user-data-registers"].size - GUARD}

    for at, values in guards.items():
        master.write_registers(at, values)
    module.settle()

    def code():
        return master.read_holding(pointer + code_at, code_length)

    def requests():
        module.settle()
        return master.read_holding(pointer + manual.tables["status-without-identity"]["mbap-requests"][0], 1)[0]

    if named:
        watch.until(code, lambda it: spells(it, manual["status-product-code"]), "the product code")
    else:
        earlier = requests()
        assert (requests() - earlier) & 0xFFFF == 1, "the rise of the count of MBAP requests"
    assert {at: master.read_holding(at, GUARD) for at in guards} == guards


@clause("status-frequency")
def test_the_table_is_updated_every_so_many_cycles(module, master, watch, manual):
    """The table's cycle counter moves in steps of the configured frequency."""
    cycles, offset = manual["status-frequency"].cycles, manual.tables["status"]["scan-count"][0]
    module.configure(slave_port(), backplane=Backplane(status_pointer=POINTER, status_frequency=cycles))
    counts = [0]

    for _ in range(3):
        moved = watch.until(
            lambda: master.read_holding(POINTER + offset, 1)[0], lambda it: it != counts[-1], "an update", within=30
        )
        counts.append(moved)

    steps = [(later - earlier) & 0xFFFF for earlier, later in itertools.pairwise(counts[1:])]
    # The cycles between two updates may or may not include one of them.
    assert any(all(step % it == 0 for step in steps) for it in (cycles, cycles + 1)), f"steps of {cycles}, not {steps}"


@pytest.mark.parametrize(
    ("key", "restart"),
    [
        case("power-up-clears-status", lambda it: it("power").cycle(), needs=("power-switch",)),
        case("configuration-clears-status", lambda it: it("module").configure(slave_port(unit=2))),
    ],
)
def test_the_table_starts_from_zero(key, restart, module, master, manual, request):
    """What the table has counted and noted is gone after a restart."""
    fields = manual.tables["traffic"]["fields"]
    module.configure(slave_port())
    master.read_holding(0, 1)
    master.ask(bytes.fromhex(manual.tables["refused-requests"]["no-such-register"]))
    before = module.status()
    assert [name for name in fields if not before[name]] == [], "no field at zero beforehand"

    restart(request.getfixturevalue)

    after = module.status()
    assert {name: after[name] for name in fields} == dict.fromkeys(fields, 0)
