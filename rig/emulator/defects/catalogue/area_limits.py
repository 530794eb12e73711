"""The largest read and write areas, and blocks that carry nothing new."""

from typing import Any

from rig.emulator.defects.defect import ETHERNET, MBTCP, MCM, MCM31, MNET, MVI69, Patch, defect
from rig.emulator.defects.patches import around, fields, given, instead, result, skips, then

_PAGING = "mcm.paging.Paging"
_PROGRAM31 = "mcm31.program.Program"


def _eleven_bits(setting: str) -> Patch:
    return given(f"{_PAGING}.__init__", config=fields(**{setting: lambda value: value % 2048}))


def _six_bits(blocks: str) -> Patch:
    return result("mcm31.program.read_config", fields(**{blocks: lambda ids: range(ids.start % 64, min(ids.stop, 64))}))


def _is_repeat(owner: Any, page: int, data: list[int]) -> bool:
    pages = vars(owner).setdefault("last_pages", {})
    last, pages[page] = pages.get(page), list(data)
    return bool(last == pages[page])


def _store_below_the_area(blocks: Any, block_id: int, data: list[int]) -> None:
    paging = blocks.paging
    if block_id in paging.empty_write_ids and paging.write_pages:
        paging._database.write(max(0, paging.write_pages[1].start + (block_id - 1) * len(data)), data)


_STORED_BELOW = then("mcm.blocks.Blocks._take_unanswered", _store_below_the_area)

DEFECTS = {
    MCM + ETHERNET: [
        defect(
            "read-count-is-11-bits",
            "read-area-count",
            "The top bits of the read count are lost.",
            _eleven_bits("read_count"),
        ),
        defect(
            "write-count-is-11-bits",
            "write-area-count",
            "The top bits of the write count are lost.",
            _eleven_bits("write_count"),
        ),
        defect(
            "write-start-is-11-bits",
            "write-area-start",
            "The top bits of the write start are lost.",
            _eleven_bits("write_start"),
        ),
        defect(
            "unchanged-page-not-stored",
            "write-area-is-paged",
            "A write block is stored only if it differs from the last with its ID.",
            skips(f"{_PAGING}.store", _is_repeat),
        ),
    ],
    MNET: [
        defect(
            "read-blocks-count-down",
            "blocks-go-round",
            "Read blocks come from last to first.",
            result("mvi71_mnet.paging.Paging._read_sequence", lambda ids: ids[::-1]),
        ),
        defect(
            "block-0-stored",
            "block-0-is-ignored",
            "Block 0 is taken for block 1.",
            given("mcm.blocks.Blocks._take_unanswered", block_id=instead({0: 1})),
        ),
        defect(
            "block-0-stored-below-the-area",
            "block-0-is-ignored",
            "Block 0 is stored as the page before the first.",
            _STORED_BELOW,
        ),
        defect(
            "fail-count-0-halts-ports",
            "backplane-failure-ignored",
            "A fail count of 0 works as 1.",
            given("mvi71_mnet.config.Config.__init__", fail_count=instead({0: 1})),
        ),
    ],
    MBTCP: [
        defect(
            "read-blocks-count-down",
            "blocks-go-round",
            "Read blocks come from last to first.",
            result("mvi69e_mbtcp.blocks.Paging._read_sequence", lambda ids: ids[::-1]),
        ),
        defect(
            "dummy-block-stored",
            "dummy-block-is-ignored",
            "A dummy block is stored as a page before the first.",
            _STORED_BELOW,
        ),
        defect(
            "last-input-page-not-initialized",
            "initialise-input-requests",
            "The last page of the read area is not asked for.",
            then(
                "mvi69e_mbtcp.blocks.Blocks.__init__",
                lambda it, *_: setattr(it, "_uninitialized", it._uninitialized[:-1]),
            ),
        ),
    ],
    MVI69 + MNET: [
        defect(
            "initialization-ends-at-64-pages",
            "initialise-output-largest-area",
            "No more than 64 pages of output data are asked for.",
            then(
                "mvi69_mcm.blocks.Blocks.__init__", lambda it, *_: setattr(it, "_uninitialized", it._uninitialized[:64])
            ),
            then(
                "mvi71_mnet.paging.Blocks.__init__",
                lambda it, *_: setattr(it, "_wanted", dict([*it._wanted.items()][:64])),
            ),
        ),
    ],
    MCM31: [
        defect(
            "read-blocks-end-at-63", "read-area-count", "No read block has an ID above 63.", _six_bits("read_blocks")
        ),
        defect(
            "write-blocks-end-at-63",
            "write-area-count",
            "No write block has an ID above 63.",
            _six_bits("write_blocks"),
        ),
        defect(
            "read-start-is-6-bits",
            "read-area-start",
            "The top bit of the first read block's ID is lost.",
            _six_bits("read_blocks"),
        ),
        defect(
            "write-start-is-6-bits",
            "write-area-start",
            "The top bit of the first write block's ID is lost.",
            _six_bits("write_blocks"),
        ),
        defect(
            "unchanged-page-not-stored",
            "write-area-is-paged",
            "A write block is stored only if it differs from the last with its ID.",
            skips(
                f"{_PROGRAM31}._take_block",
                lambda _, session, page, data: page in session.config.write_blocks and _is_repeat(session, page, data),
            ),
        ),
        defect(
            "no-reading-without-writing",
            "no-write-blocks",
            "With no write blocks, only block 0 is read, and it is empty.",
            around(
                f"{_PROGRAM31}._next_block",
                lambda sound, it: sound(it)[: 2 if it.session and not it.session.config.write_blocks else None],
            ),
        ),
        defect(
            "transfer-delay-counts-down",
            "transfer-delay",
            "The highest transfer delay is the shortest.",
            result("mcm31.program.read_config", fields(transfer_delay=lambda count: 255 - count)),
        ),
    ],
}
