"""The menus and screens of a debug port."""

from dataclasses import replace
from functools import partial

from rig.emulator.defects.defect import (
    MCM,
    MNET,
    MVI69,
    MVI94,
    Patch,
    defect,
)
from rig.emulator.defects.patches import (
    around,
    given,
    result,
    returns,
    skips,
    then,
)


def _dead_key(title: str, key: str) -> Patch:
    return skips("console.menus.Navigator._choose", lambda it, pressed: pressed == key and title in it._path[-1].title)


DEFECTS = {
    MCM: [
        defect(
            "version-screen-stale",
            "console-version",
            "The scan counter on the version screen stands still.",
            returns("mcm.status.Status.scan_count", 7),
        ),
        defect("warm-boot-key-dead", "console-warm-boot", "W does nothing.", _dead_key("MCM MENU", "W")),
        defect("escape-key-dead", "console-exit", "Esc does nothing.", _dead_key("MCM MENU", "\x1b")),
        defect(
            "port-status-screen-frozen",
            "console-port-status",
            "The port's counters are shown as they were at the start.",
            around("mcm.screens.port_status", lambda sound, port: (port.counters.clear(), sound(port))[1]),
        ),
        defect(
            "block-statistics-frozen",
            "console-backplane-statistics",
            "The block counts are shown as they were at the start.",
            around("mcm.screens.backplane_diagnostics", lambda sound, it: (it.status.blocks.clear(), sound(it))[1]),
        ),
        defect(
            "command-list-screen-loses-a-row",
            "console-command-list",
            "The first command of each page is not shown.",
            given("mcm.screens.command_list", indexes=lambda rows: rows[1:]),
        ),
        defect(
            "port-screen-lacks-the-address",
            "console-port-configuration",
            "The port screen does not show the slave address.",
            result("mcm.screens.port_configuration", lambda lines: [it for it in lines if "Slave ID" not in it]),
        ),
        defect(
            "error-list-shows-zeros",
            "console-command-errors",
            "The command error list shows 0 for every command.",
            result("mcm.screens.command_errors", lambda lines: [*lines[:2], *(f"{it[:3]} 0" for it in lines[2:])]),
        ),
        defect(
            "backplane-screen-lacks-the-areas",
            "console-backplane-configuration",
            "The backplane screen does not show where the areas start.",
            given(
                "console.terminal.Terminal.show",
                lines=lambda lines: [it for it in lines if not ("Start" in it and "Register" in it)],
            ),
        ),
    ],
    MCM + MNET: [
        defect(
            "module-name-cut-short",
            "module-name",
            "Only 40 characters of the module's name are kept.",
            result("mcm.config_parts.module_name", lambda name: name[:40]),
        ),
        defect(
            "menus-lack-their-last-key",
            "console-menus-offer-their-keys",
            "Menus do not list their last key.",
            given("console.menus.Menu.__init__", items=lambda items: [*items[:-1], replace(items[-1], label="")]),
        ),
        defect(
            "lower-case-keys-ignored",
            "console-ignores-case",
            "Only capitals work as keys.",
            skips("console.terminal.Terminal._on_data", lambda it, burst: it.on_bytes is None and burst.data.islower()),
        ),
        defect(
            "upload-is-the-factory-file",
            "console-sends-configuration",
            "S sends the file that the module was shipped with.",
            then("flash.Flash.store", lambda it, file: setattr(it, "file", it.__dict__.setdefault("first", file))),
        ),
        defect(
            "submenu-shows-main-menu",
            "console-repeats-submenus",
            "D shows the main menu again, and not that of the database view.",
            around(
                "console.menus.Navigator.enter",
                lambda sound, it, menu: sound(
                    it, replace(it._path[0], greeting=menu.greeting) if "DATABASE" in menu.title else menu
                ),
            ),
        ),
        defect(
            "debug-trace-left-in",
            "console-waits-for-a-key",
            "A line is printed for each request that is served.",
            then("console.terminal.Terminal.__init__", lambda it, clock, *_: setattr(clock, "terminal", it)),
            then(
                "modbus.slave.Slave._execute",
                lambda it, request: it._clock.call_later(
                    0.2, partial(it._clock.terminal.show, f"fc {request.function}")
                ),
            ),
        ),
    ],
    MVI69: [
        defect(
            "diagnostics-not-cleared",
            "console-clears-diagnostics",
            "C leaves the counters as they are.",
            skips("mcm.status.Status.clear"),
        ),
        defect(
            "serial-port-menu-missing",
            "console-serial-port-menu",
            "S does nothing in a protocol menu.",
            _dead_key("PROTOCOL", "S"),
        ),
    ],
    MVI94: [
        defect(
            "transfer-starts-unconfirmed",
            "console-confirms-receiving",
            "S and R do not wait for Y.",
            around(
                "console.menus.Navigator.confirm", lambda _, it, prompt, action: (it._terminal.show(prompt), action())
            ),
        ),
        defect(
            "no-restart-after-download",
            "download-restarts-the-module",
            "A new file is stored, and the old one goes on running.",
            skips("mvi94_mcm.debug_console.DebugConsole._reload"),
        ),
        defect(
            "download-grows-the-file",
            "transfer-protocol",
            "Each download leaves bytes of an older file at the end.",
            then("flash.Flash.store", lambda it, file: setattr(it, "file", file + b"\r\n#stale\r\n")),
        ),
        defect(
            "slave-status-screen-from-one",
            "slave-status-screen",
            "Each slave's status is shown in the place of the next.",
            given("modbus.slave_status.SlaveStatus.enable", node=lambda node: (node + 1) % 256),
        ),
        defect(
            "prompt-for-the-wrong-transfer",
            "console-confirms-receiving",
            "R asks to confirm a send.",
            given("console.menus.Navigator.confirm", prompt=lambda text: text.replace("receive", "send")),
        ),
        defect(
            "main-menu-lacks-a-line",
            "console-main-menu",
            "The main menu does not list its S key.",
            given(
                "console.menus.Menu.__init__",
                items=lambda items: [replace(it, label="") if "Send" in it.label else it for it in items],
            ),
        ),
        defect(
            "database-screen-lacks-the-frequency",
            "console-database-configuration",
            "The configuration screen leaves out the status frequency.",
            result("mvi94_mcm.debug_console._configuration", lambda lines: [it for it in lines if "Freq" not in it]),
        ),
    ],
    MVI69 + MNET: [
        defect(
            "main-menu-has-wrong-title",
            "console-main-menu",
            "The main menu names another product.",
            given(
                "console.menus.Menu.__init__",
                title=lambda title: title.replace("MVI69-MCM", "MVI69-DFCM").replace("-MNET", "-DFNT"),
            ),
        ),
    ],
    MNET: [
        defect("warm-boot-key-dead", "console-warm-boot", "W does nothing.", _dead_key("MODULE MENU", "W")),
        defect("escape-key-dead", "console-exit", "Esc does nothing.", _dead_key("MODULE MENU", "\x1b")),
    ],
}
