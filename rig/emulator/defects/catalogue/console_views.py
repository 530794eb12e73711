"""The database view and the data analyzer."""

from dataclasses import replace
from functools import partial

from rig.emulator.defects.defect import (
    MCM,
    MNET,
    defect,
)
from rig.emulator.defects.patches import (
    around,
    exchanged,
    given,
    instead,
    sets,
    skips,
)
from rig.emulator.modules.modbus.monitor import LineEvent

_ANALYZER = "console.analyzer.Analyzer"

DEFECTS = {
    MCM: [
        defect(
            "analyzer-brackets-exchanged",
            "analyzer-shows-traffic",
            "Received bytes are shown as sent, and the reverse.",
            given(f"{_ANALYZER}._on_event", event=exchanged(LineEvent.RECEIVED, LineEvent.TRANSMITTED)),
        ),
        defect(
            "analyzer-always-hexadecimal",
            "analyzer-shows-text",
            "A leaves the analyzer in hexadecimal.",
            given(f"{_ANALYZER}._set_format", hexadecimal=True),
        ),
        defect(
            "analyzer-cannot-be-stopped",
            "analyzer-stops",
            "S does not freeze the analyzer.",
            skips("console.menus.Navigator._choose", lambda it, key: key == "S" and "ANALYZER" in it._path[-1].title),
        ),
        defect(
            "analyzer-rts-marks-exchanged",
            "analyzer-marks-rts",
            "<R+> marks the fall of RTS, and <R-> its rise.",
            given(f"{_ANALYZER}._on_event", event=exchanged(LineEvent.RTS_HIGH, LineEvent.RTS_LOW)),
        ),
        defect(
            "analyzer-misses-cts",
            "analyzer-marks-cts",
            "<CS> is never shown.",
            skips("modbus.monitor.Monitor.cts_seen"),
        ),
        defect(
            "analyzer-ticks-slow",
            "analyzer-marks-time",
            "Timing marks come at half their rate.",
            given(f"{_ANALYZER}._set_tick", milliseconds=lambda time: 2 * time),
        ),
        defect(
            "analyzer-ticks-never-off",
            "analyzer-without-time",
            "Key 0 leaves the timing marks on.",
            skips(f"{_ANALYZER}._set_tick", lambda _, time: not time),
        ),
    ],
    MCM + MNET: [
        defect(
            "view-jumps-by-hundreds",
            "database-view-thousands",
            "A digit goes to that many hundreds.",
            sets("console.database_view._WORDS_PER_DIGIT", 100),
        ),
        defect(
            "view-skips-four-pages",
            "database-view-skip",
            "+ and - move four pages.",
            sets("console.pager._SKIPPED_PAGES", 4),
        ),
        defect(
            "pages-turn-backwards",
            "database-view-next",
            "N goes back, and P goes on.",
            given("console.pager.Pager.turn", pages=lambda pages: -pages),
        ),
        defect(
            "hexadecimal-view-in-decimal",
            "database-view-hexadecimal",
            "H, F and A leave the page in decimal.",
            given("console.database_view.DatabaseView._use", name="Decimal"),
        ),
        defect(
            "show-again-goes-to-the-top",
            "database-view-again",
            "S shows the first page.",
            around(
                "console.pager.Pager.items",
                lambda sound, it: [
                    replace(item, action=partial(it.go_to, 0)) if item.keys == "S" else item for item in sound(it)
                ],
            ),
        ),
        defect(
            "floats-begin-at-odd-registers",
            "database-view-float",
            "The float view pairs each odd register with the next.",
            given("console.database_view.to_bytes", words=lambda words: [*words[1:], 0]),
        ),
        defect(
            "text-view-shows-low-bytes",
            "database-view-text",
            "The text view leaves out the high byte of each register.",
            given("console.database_view.to_bytes", words=lambda words: [word & 0xFF for word in words]),
        ),
        defect(
            "command-list-turns-two-pages",
            "console-command-list-turns-pages",
            "N and P turn two pages.",
            given("console.pager.Pager.turn", pages=instead({1: 2, -1: -2})),
        ),
        defect(
            "command-list-skips-four-pages",
            "console-command-list-skips",
            "+ and - turn four pages.",
            sets("console.pager._SKIPPED_PAGES", 4),
        ),
        defect(
            "error-list-never-turns-back",
            "console-command-errors-turn-pages",
            "P shows the same page.",
            given("console.pager.Pager.turn", pages=instead({-1: 0})),
        ),
    ],
}
