"""The writing functions, on the scratch addresses that --allow-writes names."""

import pytest

from rig.certify import pdus
from rig.certify.points import BIT_TABLES
from rig.checks import clause
from rig.peer.frames import BROADCAST
from rig.peer.memory import ILLEGAL_VALUE

from .judging import expect_exception, expect_silence, only
from .pad import Pad

NO_COIL_VALUE = 0x1234
AND_MASK, OR_MASK = 0x00F2, 0x0125


@pytest.fixture
def scratch(session, device):
    def open_pad(table):
        named = [it.addresses for it in session.job.scratch if it.table == table]
        if not named:
            pytest.skip(f"--allow-writes names no {table} addresses")
        if session.facts.address_shift:
            pytest.skip("the map's addresses are off by one, so the scratch addresses may be too. Nothing was written")
        if table in BIT_TABLES and session.findings.has_reported("bit order"):
            pytest.skip("bits are read in the wrong order, so the coils could not be saved, and were not written")
        addresses = max(named, key=len)[: pdus.MOST_WRITTEN[table] + 1]
        if not session.keeper.save(table, addresses):
            pytest.skip(f"{table}:{addresses[0]}-{addresses[-1]} could not be read and saved, so it was not written")
        return Pad(session, table, addresses)

    yield open_pad
    session.keeper.restore()


@pytest.mark.parametrize(
    "table", [pytest.param("coil", marks=clause("write-coil")), pytest.param("holding", marks=clause("write-register"))]
)
def test_a_single_write_is_stored(table, scratch):
    """A write of one coil or register changes it, and not the next."""
    pad = scratch(table)
    for _ in range(2):
        values = pad.fresh(1) + pad.held(2)[1:]
        pad.write(pdus.write_one(table, pad.addresses[0], values[0]))
        pad.expect_stored(values)


@clause("bad-coil-value")
def test_another_coil_value_is_refused(scratch, device, findings):
    """Function 5 with a value other than 0000 and FF00 gets exception 03, and leaves the coil alone."""
    pad = scratch("coil")
    for state in (0, 1):
        pad.write(pdus.write_one("coil", pad.addresses[0], state))
        pad.expect_stored([state])
        reply = device.ask(pdus.fields(pdus.WRITE_COIL, pad.addresses[0], NO_COIL_VALUE))
        pad.expect([state], "any value is taken for on or off")
        expect_exception(findings, reply, [ILLEGAL_VALUE], "the value is not checked")


@pytest.mark.parametrize(
    "table",
    [pytest.param("coil", marks=clause("write-coils")), pytest.param("holding", marks=clause("write-registers"))],
)
def test_a_multiple_write_is_stored(table, scratch, device, facts, record):
    """A write of several coils or registers, as many as the scratch addresses allow, stores each."""
    pad = scratch(table)
    start, room = pad.addresses[0], min(len(pad.addresses), pdus.MOST_WRITTEN[table])
    good, bad, count = 0, room + 1, room
    while bad - good > 1:
        values = pad.fresh(count)
        request = pdus.write_many(table, start, values)
        if (pad.write(request) if count == 1 else device.ask(request)).ok:
            pad.expect_stored(values)
            good = count
        else:
            bad = count
        count = (good + bad) // 2
    facts.largest_write[table] = good
    record.measure(f"largest write, {table}", good, "bits" if table in BIT_TABLES else "registers")
    if good < room:
        record.advise(f"a write to {table}:{start} may carry {good} at most")


@clause("bad-write-quantity")
@pytest.mark.parametrize("table", ["coil", "holding"])
def test_a_write_with_wrong_counts_is_refused(table, scratch, device, findings):
    """A write whose quantity is out of range, or at odds with its byte count, gets exception 03 and has no effect."""
    pad = scratch(table)
    start, room = pad.addresses[0], len(pad.addresses)
    pad.write(pdus.write_many(table, start, pad.fresh(1)))
    before, one = pad.held(room), pad.fresh(1)
    requests = [pdus.write_many(table, start, [])]
    # Each is sent only if all that it claims or carries lies within the scratch addresses.
    if room >= (more_than_carried := 9 if table in BIT_TABLES else 2):
        requests.append(pdus.write_many(table, start, one, quantity=more_than_carried))
    if room > pdus.MOST_WRITTEN[table]:
        requests.append(pdus.write_many(table, start, pad.fresh(room) if table in BIT_TABLES else one, quantity=room))
    for request in requests:
        cause = "the quantity and the byte count are not checked"
        expect_exception(findings, device.ask(request), [ILLEGAL_VALUE], cause, fault="quantity")
        pad.expect(before, "the data is stored before the request is checked", fault="quantity")


@clause("mask-write")
def test_a_mask_write_changes_the_bits_that_it_names(scratch):
    """Function 22 keeps the bits of the AND mask, and takes the others from the OR mask."""
    pad = scratch("holding")
    # The second pair undoes the first one's bits, so that a device that stores nothing cannot pass by chance.
    for keep, put in ((AND_MASK, OR_MASK), (AND_MASK ^ 0x00FF, OR_MASK ^ 0x03F0)):
        (before,) = pad.held(1)
        pad.write(pdus.fields(pdus.MASK_WRITE, pad.addresses[0], keep, put))
        pad.expect([before & keep | put & ~keep], "the masks are applied by another formula", fault="not stored")


@clause("read-write")
def test_a_combined_request_writes_before_it_reads(scratch, findings):
    """Function 23, reading the register that it writes, returns the new value."""
    pad = scratch("holding")
    values = pad.fresh(1)
    reply = pad.write(pdus.read_write(pad.addresses[0], 1, pad.addresses[0], values))
    pad.expect_stored(values)
    findings.rely_on(reply, "reply-size")
    if reply.values != values:
        findings.fail(f"the new value {values}", reply.values, "the read is done before the write")


@only("rtu", "ascii")
@clause("broadcast-write")
def test_a_broadcast_write_takes_effect(session, scratch, device, profile, findings):
    """A write to address 0 is carried out, and not answered."""
    if not profile.alone_on_bus:
        pytest.skip("a broadcast would reach every slave, and the profile does not say alone_on_bus = true")
    table = "holding" if any(it.table == "holding" for it in session.job.scratch) else "coil"
    pad = scratch(table)
    single = session.facts.functions.get(pdus.SINGLE_WRITES[table])
    for unit in (profile.unit, BROADCAST):
        values = pad.fresh(1)
        request = (
            pdus.write_one(table, pad.addresses[0], values[0])
            if single
            else pdus.write_many(table, pad.addresses[0], values)
        )
        if unit == BROADCAST:
            reply = device.probe(request, BROADCAST)
            pad.expect(values, "address 0 is ignored like another slave's")
            expect_silence(
                findings, reply, "a broadcast write", "address 0 is treated like the device's own", fault="address"
            )
        else:
            pad.write(request)
            pad.expect_stored(values)
