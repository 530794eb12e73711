"""Paging, special blocks, status data, and what the card draws and shows."""

from collections.abc import Sequence
from typing import Any

from rig.emulator.contrary.variation import Method, answers, choice, holding, reading
from rig.emulator.defects.defect import ETHERNET, MBTCP, MCM, MCM31, MCM3100, MCM3150, MNET, MVI69, MVI94
from rig.emulator.defects.patches import around, given, instead, led, sets, skips, transposed
from rig.emulator.modules.mcm31.config import SLAVE_TABLE_WORDS
from rig.emulator.modules.modbus.protocol import WRITES, Function
from rig.emulator.modules.mvi69_mcm.blocks import INITIALIZE_OUTPUT
from rig.emulator.modules.mvi69e_mbtcp import client_blocks

_MBTCP_BLOCKS = "mvi69e_mbtcp.client_blocks.ClientBlocks"
_STATUS_ID, _EMPTY_WRITE_ID = 0, -1
_MARKED_AMPERES = 0.78
_EMPTY_COMMAND_CONTROL = (5000, 5100)
_OTHER_BYTE_ORDER = instead({"little": "big", "big": "little"})


def _status_takes_no_turn(usual: Method, paging: Any) -> list[int]:
    read_id = next(paging._read_ids)
    takes_turn = read_id != _STATUS_ID or not paging.read_pages
    return [read_id, paging.take_write_id() if takes_turn else _EMPTY_WRITE_ID, *paging._read_data(read_id)]


def _copy_29_words(usual: Method, program: Any) -> None:
    words = program.status.words
    with holding(program.status, "words", lambda: words()[:29]):
        usual(program)


def _on_the_read_area(usual: Method, blocks: Any, block_id: int, data: Sequence[int]) -> object:
    paging = blocks.paging
    initialises = block_id in getattr(blocks, "_wanted", range(INITIALIZE_OUTPUT, INITIALIZE_OUTPUT + 100))
    with holding(paging, "write_pages", paging.read_pages if initialises else paging.write_pages):
        return usual(blocks, block_id, data)


def _ask_for_the_read_area(usual: Method, blocks: Any, paging: Any, *rest: object) -> None:
    with holding(paging, "write_pages", paging.read_pages):
        usual(blocks, paging, *rest)


def _doubtful_event(usual: Method, blocks: Any, client: Any, data: Sequence[int]) -> object:
    """A read is taken, and so are more coils than the block holds. Those beyond it are off."""
    function, address, count = data[6:9]
    command = client_blocks._command(data, (0, count, 0, function, address))
    if not client.active or client.reader.entry_error(command):
        return usual(blocks, client, data)
    if function not in WRITES:
        request = client.data.request(command)
    elif function == Function.WRITE_COILS:
        request = client_blocks._request(command, count, data[9:59])
    else:
        return usual(blocks, client, data)
    blocks._counters.events += 1
    return [client_blocks._ACCEPTED if client.queue_with_data(command, request) else client_blocks._BUSY]


def _count_sequences(usual: Method, blocks: Any, client: Any, data: Sequence[int]) -> list[int]:
    added, _ = usual(blocks, client, data)
    return [added, sum(entry.command.sequence is not None for entry in client._queue)]


def _move_data_every_third_time(usual: Method, interface: Any, files: object) -> None:
    interface.turn = getattr(interface, "turn", 0) + 1
    if interface.turn % 3 == 1:
        usual(interface, files)


VARIATIONS = {
    MCM + ETHERNET: [
        choice(
            "Texts in the status data have the other byte order.",
            given("identity.from_bytes", order=_OTHER_BYTE_ORDER),
        ),
    ],
    MVI69: [
        reading("status-block-id", sets("mvi69_mcm.paging.STATUS_BLOCK", _STATUS_ID)),
        reading("status-block-in-the-sequence", around("mvi69_mcm.paging.Paging.next_image", _status_takes_no_turn)),
        reading("status-length", around("mvi69_mcm.program.Program._copy_status", _copy_29_words)),
        reading(
            "empty-command-control",
            skips("mvi69_mcm.master_blocks.MasterBlocks.answer", lambda _, block, __: block in _EMPTY_COMMAND_CONTROL),
        ),
        reading(
            "initialised-area",
            around("mvi69_mcm.blocks.Blocks.__init__", _ask_for_the_read_area),
            around("mvi69_mcm.blocks.Blocks._take_unanswered", _on_the_read_area),
        ),
    ],
    MVI94: [reading("current-load", sets("mvi94_mcm.module.Mvi94Mcm.amperes", _MARKED_AMPERES))],
    MCM3100: [reading("current-load", sets("mcm31.module.Mcm3100.amperes", _MARKED_AMPERES))],
    MCM3150: [reading("current-load", sets("mcm31.module.Mcm3150.amperes", _MARKED_AMPERES))],
    MCM31: [
        reading("last-event-block", sets("mcm31.program.EVENT_BLOCKS", range(100, 121))),
        reading("event-word-51", sets("mcm31.session._EVENT_DATA", slice(7, 50))),
        reading("event-errors", skips("mcm31.commands.Results.record_event")),
        reading(
            "slave-error-pointer-limit",
            answers("mcm31.config._fits", False, lambda start, words: words == SLAVE_TABLE_WORDS and start > 3850),
        ),
    ],
    MNET: [
        choice(
            "By side-connect, the data moves a third as often as the control file.",
            around("mvi71_mnet.interfaces.SideConnect._move_data", _move_data_every_third_time),
        ),
        reading(
            "status-table-layout",
            around("mvi71_mnet.status.Status.database_words", lambda _, it: it.side_connect_words()),
        ),
        reading(
            "empty-command-control",
            answers(
                "mvi71_mnet.client_blocks.ClientBlocks.answer",
                [0],
                lambda _, block, __: block == _EMPTY_COMMAND_CONTROL[0],
            ),
        ),
        reading(
            "initialised-area",
            around("mvi71_mnet.paging.Blocks.__init__", _ask_for_the_read_area),
            around("mvi71_mnet.paging.Blocks._take_unanswered", _on_the_read_area),
        ),
    ],
    MBTCP: [
        reading("data-event-reads", around(f"{_MBTCP_BLOCKS}._event_with_data", _doubtful_event)),
        reading("data-event-most-coils"),  # As for data-event-reads.
        reading("sequence-queue-count", around(f"{_MBTCP_BLOCKS}._sequence", _count_sequences)),
        reading(
            "reset-status-ports",
            given("mvi69e_mbtcp.module_blocks.ModuleBlocks._reset_status", data=transposed(1, 2)),
        ),
        reading("backplane-led-out-of-run", led("mvi69e_mbtcp.leds.of_program", "BP", instead({"red": None}))),
    ],
}
