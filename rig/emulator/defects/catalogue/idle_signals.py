"""What a 3100/3150-MCM shows of a port or a backplane that does no work."""

from rig.emulator.defects.defect import MCM31, MCM3150, defect
from rig.emulator.defects.patches import around, then

DEFECTS = {
    MCM31: [
        defect(
            "end-of-poll-word-starts-full",
            "end-of-poll-bit",
            "Both end-of-poll bits begin at 1, so that of a slave port is never 0.",
            then("mcm31.commands.Results.__init__", lambda it, *_: setattr(it, "_end_of_poll", 0b11)),
        ),
    ],
    MCM3150: [
        defect(
            "backplane-led-follows-only-the-mode",
            "led-transfers-unanswered",
            "BPLN stays dark in RUN, even if no blocks move.",
            around("mcm31.program.Program.transfers_failed", lambda _, it: not it._processor_running),
        ),
    ],
}
