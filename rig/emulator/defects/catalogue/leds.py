"""The LEDs."""

from typing import Any

from rig.emulator.defects.defect import ETHERNET, MCM, MCM31, MCM3100, MCM3150, MNET, MVI69, MVI94, Patch, defect
from rig.emulator.defects.patches import around, exchanged, given, instead, led, result, returns, sets, then

_LIT = "card.Card.lit_leds"


def _inverted(name: str, colour: str) -> Patch:
    return led(_LIT, name, exchanged(None, colour))


def _dead(name: str) -> Patch:
    return led(_LIT, name, lambda _: None)


def _last_lit(lit_leds: Any, card: Any) -> Any:
    if card._powered:
        card.last_lit = lit_leds(card)
    return vars(card).get("last_lit", {})


DEFECTS = {
    MCM + MCM3150: [
        defect(
            "port-led-ignores-traffic",
            "led-port1-busy",
            "A port's LED stays dark.",
            returns("modbus.serial_port.SerialPort.active", False),
        ),
        defect(
            "port-led-stuck-on",
            "led-port1-idle",
            "A port's LED is always lit.",
            returns("modbus.serial_port.SerialPort.active", True),
        ),
    ],
    MCM + MNET: [
        defect(
            "console-led-inverted",
            "led-console-busy",
            "The debug port's LED is lit only while the port is idle.",
            result("console.terminal.Terminal.active", lambda active: not active),
        ),
        defect(
            "leds-outlast-the-power",
            "led-module-unpowered",
            "The battery keeps the LEDs lit.",
            around(_LIT, _last_lit),
        ),
    ],
    MVI69: [
        defect("backplane-led-dead", "led-backplane-active", "BP ACT never lights.", _dead("BP ACT")),
        defect(
            "backplane-led-hides-failure",
            "led-backplane-failing",
            "BP ACT blinks on while the processor is out of RUN.",
            returns("activity.Activity.recent", True),
            given("mcm.backplane.Backplane.transfer", running=True),
        ),
    ],
    MVI69 + MNET: [
        defect(
            "app-led-inverted",
            "led-application-normal",
            "APP is lit when it should be dark, and the reverse.",
            _inverted("APP", "amber"),
        ),
        defect(
            "battery-led-inverted", "led-battery-good", "BAT is lit while the battery is good.", _inverted("BAT", "red")
        ),
        defect(
            "failure-blink-too-fast",
            "leds-failure-blink",
            "The failure blink comes four times a second.",
            sets("mvi69_mcm.leds._FAILURE_PERIOD", 0.25),
        ),
        defect("battery-led-dead", "led-battery-low", "BAT never lights.", _dead("BAT")),
    ],
    MVI69 + ETHERNET: [
        defect(
            "ok-led-colours-exchanged",
            "led-module-normal",
            "OK is red when it should be green, and the reverse.",
            led(_LIT, "OK", exchanged("red", "green")),
        ),
        defect(
            "ok-led-never-red",
            "led-module-halted",
            "OK stays green when the program has halted.",
            led(_LIT, "OK", instead({"red": "green"})),
        ),
    ],
    MVI94: [
        defect("backplane-led-dead", "led-backplane-active", "U1 never lights.", _dead("U1")),
        defect(
            "error-led-inverted", "led-port1-error", "U2 is lit only while there is an error.", _inverted("U2", "amber")
        ),
        defect(
            "status-led-colours-exchanged",
            "led-module-normal",
            "STS is red when it should be green, and the reverse.",
            led(_LIT, "STS", exchanged("red", "green")),
        ),
    ],
    MCM31: [
        defect("activity-led-dead", "led-backplane-active", "ACT never lights.", _dead("ACT")),
        defect("fault-led-inverted", "led-no-fault", "FLT is lit while there is no fault.", _inverted("FLT", "red")),
        defect(
            "configuration-led-inverted",
            "led-configuration-idle",
            "CFG is lit once the configuration is good.",
            _inverted("CFG", "green"),
        ),
        defect(
            "backplane-led-inverted",
            "led-backplane-normal",
            "BPLN is lit while transfers succeed.",
            _inverted("BPLN", "red"),
        ),
        defect(
            "error-leds-dead",
            "led-port1-error",
            "ERR1 and ERR2 never light.",
            returns("mcm31.port.Port.in_error", False),
        ),
    ],
    MCM3100: [
        defect("transmit-led-dead", "led-port1-transmits", "TX1 never lights.", _dead("Tx1")),
    ],
    MCM + ETHERNET: [
        defect(
            "halt-survives-power-cycle",
            "power-cycle-clears-a-halt",
            "A module that has halted never starts again.",
            then("card.Card._halt", lambda card: setattr(card, "_restart", lambda: None)),
        ),
    ],
    MNET: [
        defect("data-led-dead", "led-network-activity", "DATA never lights.", _dead("DATA")),
        defect("error-led-dead", "led-port1-error", "APP never lights.", _dead("APP")),
        defect(
            "backplane-led-hides-failure",
            "led-backplane-failing",
            "BP ACT flickers while the processor is out of RUN.",
            returns("activity.Activity.recent", True),
            given("mvi71_mnet.interfaces.Interface.scan", running=True),
        ),
    ],
}
