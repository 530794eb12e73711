"""The counters of the blocks that cross the backplane."""

from rig.checks import clause, master_port, read_holding, slave_port, varies

from .fields import beside_a_slave, counting, reader_beside

# A reading may fall between two counters' steps for the same block.
SLACK = 1


@clause("status-read-blocks", "status-write-blocks", "status-parsed-blocks", "status-error-blocks")
def test_paging_is_counted(module, master, plc, watch, manual, record):
    """The read, write and parse counts keep step with the processor's own, status blocks or not. None is an error."""
    module.configure(slave_port())
    # With any status block. The status data may be refreshed only once a round.
    a_round = -(-module.setup.backplane.read_count // module.block_size) + 1
    blocks = max(100, 5 * a_round)

    outer_start = plc.progress()
    with counting(module, master, manual) as moved:
        start = plc.progress()
        watch.until(
            lambda: plc.progress().blocks - start.blocks, lambda it: it >= blocks, f"{blocks} blocks", 5 + blocks / 10
        )
        end = plc.progress()
    outer_end = plc.progress()

    data_blocks = (end.blocks - start.blocks) - (end.status_blocks - start.status_blocks)
    low, high = data_blocks - a_round, outer_end.blocks - outer_start.blocks + a_round
    for place, rise in moved.items():
        for name in ("read-blocks", "write-blocks", "parsed-blocks"):
            record.measure(f"rise of {name} {place}", rise[name], "blocks", low, high)
        assert rise["error-blocks"] == 0, f"rise of error-blocks {place}"


@clause("status-parsed-blocks", "status-write-blocks")
@varies("block-size")
def test_a_block_that_means_nothing_is_not_counted_as_parsed(module, master, manual):
    """Blocks with IDs that the manual does not list never put the parse count ahead of the write count."""
    module.configure(slave_port())

    with counting(module, master, manual) as moved:
        for block_id in manual["status-error-blocks"].unknown_ids:
            module.blocks.post(block_id)
        module.settle()

    for place, rise in moved.items():
        assert rise["parsed-blocks"] <= rise["write-blocks"] + SLACK, f"rise of parsed-blocks {place}"


@clause("status-error-blocks")
@varies("interface")
def test_block_errors_are_counted(module, master, watch, manual, request):
    """The error count rises for blocks with unlisted IDs, or else for transfers that fail: either is a block error."""
    module.configure(slave_port())

    with counting(module, master, manual) as moved:
        module.blocks.post(manual["status-error-blocks"].unknown_ids[0])
        module.settle()
    if not any(rise["error-blocks"] for rise in moved.values()):
        keyswitch = request.getfixturevalue("keyswitch")
        with counting(module, master, manual) as moved, keyswitch.in_program():
            until = watch.now() + 3
            watch.until(watch.now, lambda now: now > until, "time for transfers to fail")

    for place, rise in moved.items():
        assert rise["error-blocks"] > 0, f"rise of error-blocks {place}"


@clause("null-blocks-are-no-errors")
def test_a_null_block_is_no_error(module, manual):
    """The error count stands still when the processor sends a null block, while the write count moves on."""
    module.configure(slave_port())

    for block_id in manual["null-blocks-are-no-errors"].ids:
        before = module.status()
        module.blocks.post(block_id)
        module.settle()
        rise = module.status().since(before)

        assert rise["write-blocks"] > 0
        assert rise["error-blocks"] == 0, f"rise of error-blocks, after block {block_id}"


@clause("side-connect-status")
def test_side_connect_transfers_are_counted(module, manual):
    """The scan count and the counts of transfers in the control file keep rising, and the error count does not."""
    module.configure(slave_port())

    for _ in range(2):
        before = module.status()
        module.settle()
        rise = module.status().since(before)

        assert [name for name in manual["side-connect-status"].rising if not rise[name]] == [], "none that stands still"
        assert rise["parsed-blocks"] <= rise["write-blocks"] + SLACK, "no more blocks parsed than were received"
        assert rise["error-blocks"] == 0


@clause("status-event-blocks", "status-command-blocks")
@varies("interface")
def test_event_and_command_blocks_are_counted_apart(module, slave, manual, request):
    """Each event block and each command control block counts once, in its own counter."""
    verify_block_counts(1, slave, module, manual, request)


@clause("status-event-blocks", "status-command-blocks")
def test_the_blocks_for_port_2_are_counted_too(module, slave2, manual, request):
    """Event and command control blocks for the second port go to the same two counters."""
    verify_block_counts(2, slave2, module, manual, request)


def verify_block_counts(port, slave, module, manual, request):
    reader = reader_beside(port, manual, request)
    module.configure(*beside_a_slave(port, master_port(read_holding(enable=0), read_holding(enable=0)), manual))
    events, controls = 3, 2

    with counting(module, reader, manual) as moved:
        for _ in range(events):
            module.blocks.event(read_holding(), port)
        for _ in range(controls):
            module.blocks.queue_commands([0, 1], port)
        slave.wait_for(events + 2 * controls)

    for place, rise in moved.items():
        assert (rise["event-blocks"], rise["command-blocks"]) == (events, controls), f"event and command blocks {place}"
        assert rise["parsed-blocks"] <= rise["write-blocks"] + SLACK, f"rise of parsed-blocks {place}"
