"""The ends of the MVI69E-MBTCP's ranges, and the room in its blocks."""

from dataclasses import replace
from typing import Any

from rig.emulator.defects.defect import MBTCP, defect
from rig.emulator.defects.patches import around, at_most, fields, given, instead, result, sets

_READER = "mvi69e_mbtcp.config_reader"


def _without_floats(sound: Any, blocks: Any, client: Any, data: Any) -> Any:
    floats = client.reader._floats
    client.reader._floats = replace(floats, enabled=False)
    answer = sound(blocks, client, data)
    client.reader._floats = floats
    return answer


def _cut_to_fit(sound: Any, writer: Any, *args: Any, **named: Any) -> None:
    writer.request = replace(writer.request, data=writer.request.data[:100])
    sound(writer, *args, **named)


DEFECTS = {
    MBTCP: [
        defect(
            "name-of-38-refused",
            "longest-module-name",
            "The name's buffer has no room for its terminator, so 38 characters are a configuration error.",
            given(f"{_READER}.free_text", longest=at_most(37)),
        ),
        defect(
            "arp-timeout-of-60-out-of-range",
            "client-longest-arp-timeout",
            "An ARP Timeout of 60 is replaced by the default.",
            result(f"{_READER}._arp_timeout", instead({60: 5})),
        ),
        defect(
            "legacy-error-pointer-ends-at-9984",
            "legacy-client-limits",
            "In legacy mode the error pointer is held to the other mode's range.",
            result(f"{_READER}._client", fields(polling=fields(error_pointer=lambda at: at and min(at, 9984)))),
        ),
        defect(
            "data-event-ignores-float-flag",
            "data-event-floats",
            "An event with data sends one word for each count, whatever Float Flag says.",
            around("mvi69e_mbtcp.client_blocks.ClientBlocks._event_with_data", _without_floats),
        ),
        defect(
            "sixteen-sequence-results",
            "event-sequence-results-limit",
            "A client keeps 16 results of event sequences.",
            sets("mvi69e_mbtcp.client.MOST_SEQUENCE_RESULTS", 16),
        ),
        defect(
            "unformatted-message-cut-short",
            "legacy-pass-through-unformatted",
            "In legacy mode 1 a long write is confirmed, and only its start is passed.",
            around("mvi69e_mbtcp.pass_through.PassThroughWriter._pass", _cut_to_fit),
        ),
    ],
}
