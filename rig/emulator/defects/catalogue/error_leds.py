"""The LEDs that tell of a fault or a setting, on the MVI69E-MBTCP and the 3100/3150-MCM."""

from rig.emulator.defects.defect import MBTCP, MCM31, MCM3100, MVI69, defect
from rig.emulator.defects.patches import around, exchanged, instead, led, returns, sets

_LIT = "card.Card.lit_leds"

DEFECTS = {
    MBTCP: [
        defect(
            "configuration-led-never-amber",
            "leds-await-configuration",
            "CFG is green before the file has come.",
            led(_LIT, "CFG", instead({"amber": "green"})),
        ),
        defect(
            "configuration-led-never-red",
            "led-bad-configuration",
            "CFG is green with a bad file.",
            led(_LIT, "CFG", instead({"red": "green"})),
        ),
        defect(
            "configuration-led-never-dark",
            "led-configuration-lost-processor",
            "CFG stays green without the processor.",
            led(_LIT, "CFG", instead({None: "green"})),
        ),
        defect(
            "speed-led-inverted",
            "led-link-speed",
            "The speed LED shows the other speed.",
            led(_LIT, "10MBIT", exchanged(None, "amber")),
        ),
        defect("server-led-dead", "led-server-exception", "SRV never lights.", led(_LIT, "SRV", lambda _: None)),
        defect(
            "backplane-led-steady",
            "led-backplane-active",
            "BP is lit without blinking.",
            led(_LIT, "BP", instead({None: "green"})),
        ),
        defect(
            "failure-blink-too-fast",
            "leds-failure-blink",
            "The LEDs blink four times a second on a serious fault.",
            sets("mvi69e_mbtcp.leds._FAILURE_PERIOD", 0.25),
        ),
    ],
    MVI69: [
        defect(
            "app-led-hides-failure",
            "led-application-lost-processor",
            "APP stays lit without the processor.",
            led(_LIT, "APP", lambda _: "amber"),
        ),
    ],
    MCM31: [
        defect("backplane-led-dead", "led-transfers-failed", "BPLN never lights.", led(_LIT, "BPLN", lambda _: None)),
        defect("fault-led-dead", "led-fault", "FLT never lights.", led(_LIT, "FLT", lambda _: None)),
        defect(
            "bad-port-setting-not-shown",
            "led-port-configuration-error",
            "CFG goes out though a port is set up wrongly.",
            returns("mcm31.session.Session.misconfigured", False),
        ),
        defect(
            "error-led-latches",
            "led-blinks-for-periodic-errors",
            "A master port's error LED stays lit after its first error.",
            around("mcm31.master.Master.in_error", lambda sound, it: sound(it) or it._counters.command_errors > 0),
        ),
        defect(
            "slave-error-led-dead",
            "led-error-on-a-slave-port",
            "A slave port's error LED never lights.",
            returns("mcm31.slave.Slave.in_error", False),
        ),
        defect(
            "missing-cts-not-shown",
            "led-error-without-cts",
            "A missing CTS leaves the error LED dark.",
            around("mcm31.master.Master.in_error", lambda sound, it: sound(it) and it._last_error != 255),
        ),
    ],
    MCM3100: [
        defect(
            "wait-for-configuration-not-shown",
            "led-awaiting-configuration",
            "CFG is dark until block 255 comes.",
            around("mcm31.program.Program.configuring", lambda sound, it: bool(it.session) and sound(it)),
        ),
        defect(
            "backplane-led-never-lit",
            "led-transfers-failed-after-first-release",
            "BPLN never lights.",
            led(_LIT, "BPLN", lambda _: None),
        ),
    ],
}
