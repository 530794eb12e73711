"""Read and write blocks, their order, and the status block among them."""

import itertools

import pytest

from rig.checks import READ_AREA, WRITE_AREA, Backplane, case, clause, slave_port, varies

from .pages import fetch, going_round, store

READ_START, WRITE_START = 3011, 1007
READ_REMAINDER, WRITE_REMAINDER = 1, 13
SIZES = (6, 50, 60, 120, 240)


def uneven(module, pages, reads=3, writes=3):
    """Areas of that many blocks. Where the model allows, they start off any page boundary and end in part of a page."""
    area = Backplane(
        *pages.area(READ_START, (reads - 1) * pages.size + READ_REMAINDER),
        *pages.area(WRITE_START, (writes - 1) * pages.size + WRITE_REMAINDER % pages.size),
    )
    module.configure(slave_port(), backplane=area)
    return area


@pytest.mark.parametrize("key", [case(f"blocks-of-{n}-words", needs=(f"block-size={n}",)) for n in SIZES])
def test_areas_cross_in_pages_of_the_block_size(key, module, master, pages, manual, words):
    """Every word of both areas crosses the backplane, in as many blocks as the block size makes of them."""
    size, count = manual[key].area, manual[key].blocks
    settings = getattr(manual[key], "settings", {})
    module.configure(slave_port(), backplane=Backplane(read_count=size, write_count=size, **settings))
    inbound, outbound = words(size), words(size)

    store(master, READ_AREA, inbound)
    module.write(WRITE_AREA, outbound)

    assert module.read(READ_AREA, size) == inbound
    assert fetch(master, WRITE_AREA, size) == outbound
    blocks = pages.next_blocks(2 * count + 2)
    assert pages.data_ids(it.read for it in blocks) == pages.ids_for(READ_AREA, count * pages.size)
    assert pages.data_ids(pages.wanted(blocks)) == pages.ids_for(WRITE_AREA, count * pages.size)


@clause("legacy-areas")
def test_both_areas_cross_in_legacy_mode(module, master, words):
    """Every word of both areas crosses the backplane, and the registers around the write area are left alone."""
    area = Backplane(READ_START, 250, WRITE_START, 253)
    module.configure(slave_port(), backplane=area)
    inbound, outbound = words(area.read_count), words(area.write_count + 2)
    master.write_register(area.write_start - 1, outbound[0])
    master.write_register(area.write_start + area.write_count, outbound[-1])

    store(master, area.read_start, inbound)
    module.write(area.write_start, outbound[1:-1])

    assert module.read(area.read_start, area.read_count) == inbound
    assert fetch(master, area.write_start - 1, len(outbound)) == outbound


@clause("read-area-is-paged", "read-area-start", "read-area-count")
@varies("block-size", "interface")
def test_the_read_area_reaches_the_processor_again_and_again(module, master, pages, words):
    """The processor receives the read area from its first register to its last, and sees each change."""
    area = uneven(module, pages)
    values, changed = words(area.read_count), words(2)

    store(master, area.read_start, values)
    assert module.read(area.read_start, area.read_count) == values

    master.write_register(area.read_start, changed[0])
    master.write_register(area.read_start + area.read_count - 1, changed[1])
    assert module.read(area.read_start, area.read_count) == [changed[0], *values[1:-1], changed[1]]


@clause("write-area-is-paged", "write-area-start", "write-area-count")
@varies("block-size", "interface")
def test_write_blocks_fill_the_write_area_and_no_more(module, master, pages, words):
    """The processor's data fills the write area. A partial last page leaves the registers beyond it alone."""
    area = uneven(module, pages)
    before, after, values = words(1), words(2), words(area.write_count)
    master.write_registers(area.write_start - 1, before)
    master.write_registers(area.write_start + area.write_count, after)

    module.write(area.write_start, values)

    assert fetch(master, area.write_start - 1, area.write_count + 3) == before + values + after


@clause("write-area-is-paged")
@varies("interface")
def test_the_write_area_is_refreshed_without_a_change(module, master, pages, words):
    """Write blocks keep coming, so the processor's value replaces one that a master has put in the write area."""
    area = uneven(module, pages)
    own, foreign = words(2)
    module.write(area.write_start, [own])

    master.write_register(area.write_start, foreign)
    module.settle()

    assert master.read_holding(area.write_start, 1) == [own]


@clause("block-count-rounds-up")
@varies("block-size")
def test_a_remainder_takes_a_block_of_its_own(module, pages):
    """Two pages and one word take three blocks; one page and some words take two."""
    uneven(module, pages, reads=3, writes=2)

    blocks = pages.next_blocks(12)

    assert pages.data_ids(it.read for it in blocks) == [1, 2, 3]
    assert pages.data_ids(it.write for it in blocks) == [1, 2]


@clause("block-sequence", "status-block-requests-a-write-block")
def test_read_and_write_ids_each_go_round(module, pages, manual, record):
    """With three read and two write blocks, each kind goes round in order. A status block may take a write's turn."""
    facts = manual["block-sequence"]
    uneven(module, pages, facts.read_blocks, facts.write_blocks)

    blocks = pages.next_blocks(24)

    reads = [it.read for it in blocks if it.read > 0]
    assert reads == going_round(range(1, facts.read_blocks + 1), blocks[0].read, max(len(reads), 1))
    writes = range(1, facts.write_blocks + 1)
    turns = {"read blocks": [it.write for it in blocks if it.read > 0]}
    turns["read and status blocks"] = [it.write for it in blocks]
    orderly = [among for among, ids in turns.items() if ids == going_round(writes, ids[0], len(ids))]
    record.reading("status-block-in-the-sequence", orderly[0] if orderly else turns["read and status blocks"])
    assert max(it.write for it in blocks) == facts.write_blocks


@clause("status-block-follows-read-blocks", "status-block-id")
@varies("block-size", "firmware")
def test_a_status_block_ends_each_round(module, pages, manual, record):
    """One status block comes between the last read block and the first, and nowhere else."""
    uneven(module, pages, reads=3)
    status_ids = manual["status-block-id"].ids

    reads = [it.read for it in pages.next_blocks(17)]

    steps = set(itertools.pairwise("status" if it in status_ids else it for it in reads))
    assert steps == {(1, 2), (2, 3), (3, "status"), ("status", 1)}
    record.reading("status-block-id", sorted(set(reads) & set(status_ids)))
