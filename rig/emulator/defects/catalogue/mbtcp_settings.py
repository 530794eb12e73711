"""The MVI69E-MBTCP's configuration, legacy mode, LEDs and web page."""

from dataclasses import replace
from typing import Any

from rig.emulator.defects.defect import (
    MBTCP,
    Patch,
    defect,
)
from rig.emulator.defects.patches import (
    Change,
    around,
    fields,
    given,
    led,
    plus,
    result,
    returns,
    skips,
    then,
)
from rig.emulator.modules.modbus.protocol import (
    Floats,
)
from rig.emulator.modules.mvi69e_mbtcp.application import Application
from rig.emulator.modules.mvi69e_mbtcp.config import ServerConfig, idle_config
from rig.emulator.modules.words import swap_words

_LIT = "card.Card.lit_leds"


def _config(**changes: object) -> Patch:
    return given("mvi69e_mbtcp.config.Config.__init__", **changes)


def _legacy(**changes: object) -> Patch:
    return around(
        "mvi69e_mbtcp.program.read_config",
        lambda sound, text, mode: fields(**changes if mode.legacy else {})(sound(text, mode)),
    )


def _each_client(**changes: object) -> Change:
    return lambda clients: tuple(map(fields(**changes), clients))


def _web_row(label: str, value: str) -> Patch:
    return result("mvi69e_mbtcp.module.Mvi69eMbtcp._status_rows", lambda rows: {**rows, label: value})


def _serve_early(program: Any) -> None:
    Application(
        program._clock, program._board, replace(idle_config(60), servers=ServerConfig(True, True)), ()
    ).servers.allow(True)


def _cache_file(power: Any, card: Any, on: bool) -> None:
    if not on and card.program is not None:
        card._flash = card.program.file
    power(card, on)


DEFECTS = {
    MBTCP: [
        defect(
            "file-crc-unchecked",
            "configuration-has-a-crc",
            "A file is loaded whatever its CRC.",
            returns("mvi69e_mbtcp.loader.Loader._is_intact", True),
        ),
        defect(
            "servers-run-before-configuration",
            "configuration-precedes-modbus",
            "A booting module serves an empty database.",
            then("mvi69e_mbtcp.program.Program.start", _serve_early),
        ),
        defect(
            "input-never-initialized",
            "initialise-input-on",
            "Initialize Input Image does nothing.",
            _config(initialize_input=False),
        ),
        defect(
            "servers-always-start",
            "server-start-active",
            "The servers answer though Start Active is off.",
            _config(servers=fields(start_active=True)),
        ),
        defect(
            "clients-always-start",
            "client-switched-off",
            "A client polls though Start Active is off.",
            _config(clients=_each_client(start_active=True)),
        ),
        defect(
            "override-ignored",
            "client-word-override",
            "A read that fails leaves its registers as they were.",
            skips("mvi69e_mbtcp.client.Client._override"),
        ),
        defect(
            "server-status-one-word-late",
            "server-status-pointer",
            "The servers' status begins one register late.",
            _config(status_pointer=lambda at: at + (at >= 0)),
        ),
        defect(
            "legacy-read-start-ignored",
            "legacy-areas",
            "In legacy mode the read area begins one register late.",
            _legacy(read_start=plus(1)),
        ),
        defect(
            "legacy-retries-ignored",
            "legacy-client-settings",
            "In legacy mode no command is retried.",
            _legacy(clients=_each_client(polling=fields(retries=0))),
        ),
        defect(
            "legacy-last-command-lost",
            "legacy-client-commands",
            "In legacy mode the last command is lost.",
            _legacy(clients=_each_client(polling=fields(commands=lambda commands: commands[:-1]))),
        ),
        defect(
            "legacy-offset-ignored",
            "legacy-server-offsets",
            "In legacy mode Holding Register Offset does nothing.",
            _legacy(servers=fields(addresses=fields(hold_offset=0))),
        ),
        defect(
            "legacy-floats-ignored",
            "legacy-server-floats",
            "In legacy mode Enron-Daniels does nothing.",
            _legacy(servers=fields(addresses=fields(floats=Floats()))),
        ),
        defect(
            "legacy-static-arp-ignored",
            "legacy-static-arp",
            "In legacy mode the static ARP table is not used.",
            _legacy(static_arp={}),
        ),
        defect("client-led-dead", "led-client-exception", "CLT never lights.", led(_LIT, "CLT", lambda _: None)),
        defect(
            "link-led-stuck-on", "led-link", "LINK/ACT is lit without a link.", led(_LIT, "LINK/ACT", lambda _: "green")
        ),
        defect(
            "backplane-led-hides-program-mode",
            "led-processor-not-running",
            "BP blinks green while the processor is out of RUN.",
            given("mvi69e_mbtcp.program.Program.exchange", running=True),
            returns("activity.Activity.recent", True),
        ),
        defect(
            "uptime-stands-still",
            "web-uptime",
            "The web page always shows an uptime of zero.",
            _web_row("Uptime", "00:00:00"),
        ),
        defect(
            "legacy-mode-not-shown",
            "web-legacy-mode",
            "The web page never admits to legacy mode.",
            _web_row("Legacy Mode", "No"),
        ),
        defect(
            "float-words-exchanged",
            "server-example-plain-float",
            "The server stores each pair of registers the other way round.",
            given("modbus.slave_memory.SlaveMemory.write_registers", words=swap_words),
        ),
        defect(
            "configuration-cached",
            "power-up-fetches-configuration",
            "After power-up the module runs the file that it had before.",
            then("mvi69e_mbtcp.program.Program._read", lambda it, file, _: setattr(it, "file", file)),
            around("mvi69e_mbtcp.module.Mvi69eMbtcp.power", _cache_file),
        ),
        defect(
            "lists-end-at-15",
            "client-full-lists",
            "The sixteenth command of each client is lost.",
            _config(clients=_each_client(polling=fields(commands=lambda commands: commands[:15]))),
        ),
        defect(
            "web-page-has-another-revision",
            "web-page",
            "The web page gives the revision of another build.",
            _web_row("Product Revision", "0.99"),
        ),
    ],
}
