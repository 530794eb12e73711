"""The MVI69E-MBTCP's numbered events, events with data, active bits and clock."""

from typing import Any

from rig.emulator.defects.defect import MBTCP, defect
from rig.emulator.defects.patches import around, fields, given, result, sets, then
from rig.emulator.modules.words import swap_bytes

_CLIENT = "mvi69e_mbtcp.client.Client"
_CLIENTS = "mvi69e_mbtcp.client_blocks.ClientBlocks"
_MODULE = "mvi69e_mbtcp.module_blocks.ModuleBlocks"
_REQUEST = "mvi69e_mbtcp.client_blocks._request"


def _as_just_set(words: Any, calendar: Any) -> Any:
    calendar._set_at = calendar._clock.now()
    return words(calendar)


def _forget_the_last(queue: Any, client: Any, *event: object) -> Any:
    client.data_event = None
    return queue(client, *event)


DEFECTS = {
    MBTCP: [
        defect(
            "last-four-clients-stay-active",
            "active-clients",
            "Block 9500 cannot turn off clients 16 to 19.",
            given(f"{_MODULE}._set_active", data=lambda data: [*data[:2], 0xF, *data[3:]]),
        ),
        defect(
            "command-bits-are-8-bits",
            "general-status-command-tags",
            "The bits of commands 8 to 15 read as 0.",
            result(f"{_MODULE}._command_bits", lambda words: [word & 0xFF for word in words]),
        ),
        defect(
            "bad-client-index-is-1",
            "command-control-client-index",
            "A client that does not exist gives -1.",
            sets("mvi69e_mbtcp.client_blocks._NO_SUCH_CLIENT", -1),
        ),
        defect(
            "queue-length-from-zero",
            "queue-length-tags",
            "The length of a queue is one too low.",
            result(f"{_CLIENT}.queued", lambda length: max(0, length - 1)),
        ),
        defect(
            "status-always-of-client-0",
            "client-status-block",
            "Every client's status block describes client 0.",
            around(f"{_CLIENTS}._status", lambda sound, it, _, data: sound(it, it._clients[0], data)),
        ),
        defect(
            "client-errors-end-at-8",
            "client-status-error-tags",
            "A client's status block has the errors of eight commands.",
            result(f"{_CLIENTS}._status", lambda words: words[:18]),
        ),
        defect(
            "sequence-swap-ignored",
            "event-sequence-fields",
            "A numbered event never swaps.",
            given(f"{_CLIENT}.queue_sequence", command=fields(swap=0)),
        ),
        defect(
            "sequence-errors-lost",
            "event-sequence-status-tags",
            "Every numbered event is reported as a success.",
            then(
                f"{_CLIENT}._conclude",
                lambda it, *_: setattr(it, "sequence_results", [(n, 0) for n, _ in it.sequence_results]),
            ),
        ),
        defect(
            "data-event-one-word-late",
            "data-event-tags",
            "An event's first word of data is skipped.",
            given(_REQUEST, values=lambda values: [*values[1:], 0]),
        ),
        defect(
            "data-event-coils-high-byte-first",
            "data-event-coils",
            "An event takes its coils from the high byte of each word first.",
            given("mvi69e_mbtcp.client_blocks.to_bits", words=swap_bytes),
        ),
        defect(
            "long-data-event-cut-short",
            "data-event-doubtful-commands",
            "An event with too many coils is sent with 800.",
            given(f"{_CLIENTS}._event_with_data", data=lambda data: [*data[:8], min(data[8], 800), *data[9:]]),
        ),
        defect(
            "data-event-never-busy",
            "data-event-busy",
            "An event with data is taken while another is under way.",
            around(f"{_CLIENT}.queue_with_data", _forget_the_last),
        ),
        defect(
            "clock-stands-still",
            "get-time-block",
            "The time stays as it was set.",
            around("mvi69e_mbtcp.calendar.Calendar.words", _as_just_set),
        ),
        defect(
            "year-has-two-digits",
            "set-time-years",
            "Every year is taken to be 20xx.",
            given("mvi69e_mbtcp.calendar.Calendar.set", words=lambda words: [2000 + words[0] % 100, *words[1:]]),
        ),
    ],
}
