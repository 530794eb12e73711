"""Normal data transfer, and what follows when it fails."""

from typing import Any

from rig.emulator.defects.defect import (
    ETHERNET,
    MBTCP,
    MCM,
    MCM31,
    MCM3150,
    MVI69,
    MVI94,
    Patch,
    defect,
)
from rig.emulator.defects.patches import (
    around,
    at_most,
    fields,
    given,
    instead,
    result,
    returns,
    skips,
    then,
    transposed,
)

_PAGING = "mcm.paging.Paging"
_BACKPLANE = "mcm.backplane.Backplane"


def _areas(**changes: object) -> Patch:
    return given(f"{_PAGING}.__init__", config=fields(**changes))


def _system(**changes: object) -> Patch:
    return result("mcm31.program.read_config", fields(**changes))


def _clear_after_a_pause(take: Any, program: Any, words: object) -> None:
    if program._clock.now() - program._last_transfer > 0.2:
        program.database.write(0, [0] * program.database.size)
    take(program, words)


def _store_by_read_id(store: Any, paging: Any, page: int, data: object) -> None:
    if paging.shown in paging.write_pages:
        store(paging, paging.shown, data)


DEFECTS = {
    MCM: [
        defect(
            "ports-stay-halted",
            "backplane-recovery-resumes-ports",
            "The ports do not start again when transfers resume.",
            then("mcm.port.Port.stop", lambda port: setattr(port, "engine", None)),
        ),
    ],
    MCM + ETHERNET: [
        defect(
            "read-page-loses-last-word",
            "read-area-is-paged",
            "The last word of each read block is zero.",
            result(f"{_PAGING}._read_data", lambda words: words[:-1]),
        ),
        defect(
            "write-page-loses-last-word",
            "write-area-is-paged",
            "The last word of each write block is dropped.",
            around(
                f"{_PAGING}.store", lambda sound, it, page, data: sound(it, page, data[: len(it.write_pages[page]) - 1])
            ),
        ),
        defect(
            "read-start-ignored", "read-area-start", "The read area always begins at register 0.", _areas(read_start=0)
        ),
        defect(
            "write-area-runs-to-end-of-page",
            "write-area-count",
            "The whole of the last write block is stored.",
            around(
                f"{_PAGING}.store",
                lambda _, it, page, data: it._database.write_what_fits(it.write_pages[page].start, data),
            ),
        ),
    ],
    MCM + MBTCP: [
        defect(
            "fail-count-ignored",
            "backplane-failure-halts-ports",
            "The ports run on however many transfers fail.",
            returns(f"{_BACKPLANE}._failed_too_often", False),
        ),
        defect(
            "fail-count-0-halts-ports",
            "backplane-failure-ignored",
            "A Backplane Fail Count of 0 stops the ports at the first failure.",
            given(f"{_BACKPLANE}.__init__", config=fields(fail_count=instead({0: 1}))),
        ),
        defect(
            "first-failure-halts-ports",
            "backplane-failures-below-the-count",
            "The ports stop at the first failure, whatever the count.",
            given(f"{_BACKPLANE}.__init__", config=fields(fail_count=at_most(1))),
        ),
    ],
    MVI69: [
        defect(
            "read-blocks-count-down",
            "block-sequence",
            "Read blocks come in falling order.",
            result("mvi69_mcm.paging.Paging._read_sequence", lambda ids: ids[::-1]),
        ),
        defect(
            "small-pages-overlap",
            "blocks-of-60-words",
            "At a block size of 60, pages lie 59 words apart.",
            _areas(block_size=instead({60: 59})),
        ),
        defect(
            "pages-stay-at-60-words",
            "blocks-of-120-words",
            "At a block size of 120, pages have 60 words.",
            _areas(block_size=instead({120: 60})),
        ),
        defect(
            "status-block-after-every-block",
            "status-block-follows-read-blocks",
            "A status block follows each read block.",
            result(
                "mvi69_mcm.paging.Paging._read_sequence",
                lambda ids: [it for page in ids[:-1] for it in (page, ids[-1])] or ids,
            ),
        ),
    ],
    MVI69 + ETHERNET: [
        defect(
            "part-page-dropped",
            "block-count-rounds-up",
            "A remainder gets no block.",
            around("mcm.paging._pages", lambda sound, start, count, size: sound(start, count - count % size, size)),
        ),
    ],
    MVI69 + MBTCP: [
        defect(
            "pages-stop-at-120-words",
            "blocks-of-240-words",
            "At a block size of 240, pages have 120 words.",
            _areas(block_size=at_most(120)),
        ),
    ],
    MVI94: [
        defect(
            "read-blocks-count-down",
            "blocks-go-round",
            "Read blocks come in falling order.",
            result(f"{_PAGING}._read_sequence", lambda ids: ids[::-1]),
        ),
        defect(
            "write-block-placed-by-read-id",
            "write-block-offset",
            "A write block goes to the page of the last read block, so pages beyond the read count are never filled.",
            then(f"{_PAGING}._read_data", lambda it, read_id: setattr(it, "shown", read_id)),
            around(f"{_PAGING}.store", _store_by_read_id),
        ),
        defect(
            "larger-id-comes-first",
            "input-image-header",
            "Word 0 of the input image has the ID of whichever area is the larger.",
            around(
                f"{_PAGING}.next_image",
                lambda sound, it: transposed(0, int(len(it.write_pages) > len(it.read_pages)))(sound(it)),
            ),
        ),
        defect("pages-of-5-words", "blocks-of-6-words", "Pages lie five words apart.", _areas(block_size=5)),
        defect(
            "block-0-stored",
            "block-0-is-ignored",
            "Block 0 is stored as block 1.",
            given("mcm.blocks.Blocks._take_unanswered", block_id=instead({0: 1})),
        ),
        defect(
            "no-wait-for-the-processor",
            "handshake-keeps-blocks-whole",
            "The module moves on without waiting for a new block.",
            then(f"{_BACKPLANE}.transfer", lambda it, *_: setattr(it, "_last_id", None)),
        ),
        defect(
            "block-0-stored-below-the-area",
            "block-0-is-ignored",
            "Block 0 is stored one page below the write area.",
            then(
                "mcm.blocks.Blocks._take_unanswered",
                lambda it, block_id, data: (
                    block_id or it.paging._database.write(max(0, it.paging.write_pages[1].start - 6), data)
                ),
            ),
        ),
    ],
    MCM31: [
        defect(
            "read-page-loses-last-word",
            "read-area-is-paged",
            "The last data word of each read block is zero.",
            result("mcm31.program.Program._next_block", lambda block: [*block[:51], 0, *block[52:]]),
        ),
        defect(
            "write-page-loses-last-word",
            "write-area-is-paged",
            "The last data word of each write block is stored as zero.",
            given("mcm31.program.Program._take_block", data=lambda data: [*data[:49], 0, *data[50:]]),
        ),
        defect(
            "one-read-block-too-many",
            "worked-block-sequence",
            "The read blocks go one further than their count.",
            _system(read_blocks=lambda ids: range(ids.start, min(80, ids.stop + 1))),
        ),
        defect(
            "one-block-too-few",
            "blocks-of-50-words",
            "The last read block is never sent.",
            _system(read_blocks=lambda ids: ids[:-1] or ids),
        ),
        defect(
            "read-blocks-count-down",
            "blocks-go-round",
            "Read blocks come in falling order.",
            _system(read_blocks=lambda ids: ids[::-1]),
        ),
        defect(
            "read-blocks-start-at-0",
            "block-ids-of-swapped-areas",
            "The first read block is always 0.",
            _system(read_blocks=lambda ids: range(len(ids))),
        ),
        defect(
            "command-blocks-end-at-98",
            "most-command-blocks",
            "The twentieth command block is never asked for.",
            _system(command_blocks=lambda ids: ids[:19]),
        ),
        defect(
            "unasked-block-dropped",
            "any-write-block-is-taken",
            "A data block outside the write area is dropped.",
            skips(
                "mcm31.program.Program._take_block",
                lambda _, session, block_id, data: block_id < 80 and block_id not in session.config.write_blocks,
            ),
        ),
        defect(
            "ports-run-in-program-mode",
            "backplane-failure-halts-ports",
            "The ports run on while the processor is out of RUN.",
            given("mcm31.program.Program.follow_processor", running=True),
        ),
        defect(
            "late-answer-clears-database",
            "handshake-keeps-blocks-whole",
            "A late answer is taken for a new start, and clears the database.",
            around("mcm31.program.Program.take", _clear_after_a_pause),
        ),
    ],
    MCM3150: [
        defect(
            "done-bit-not-awaited",
            "handshake-keeps-blocks-whole",
            "The module takes M0 without waiting for the done bit.",
            around(
                "mcm31.module.Mcm3150._handshake",
                lambda sound, it, program, done: sound(it, program, it._transfer_enable),
            ),
        ),
    ],
}
