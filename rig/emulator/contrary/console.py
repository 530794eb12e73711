"""The debug console: its keys, its prompts, and the wording of screens that the manuals do not show."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from rig.emulator.contrary.variation import Method, choice, reading
from rig.emulator.defects.defect import MCM, MNET, MVI69, Patch
from rig.emulator.defects.patches import around, result, sets, then
from rig.emulator.modules.console.menus import ESCAPE, Item
from rig.emulator.modules.words import swap_bytes, swap_words

_NAVIGATOR = "console.menus.Navigator"
_MNET_CONSOLE = "mvi71_mnet.debug_console.DebugConsole"
_PROMPT = "C:\\>"


def _rekeyed(model: str, keys: Mapping[str, tuple[str, str]]) -> Patch:
    """From the usual label of an entry, to its key and label."""
    return result(
        f"{model}.debug_console.Item", lambda it: Item(*keys[it.label], it.action) if it.label in keys else it
    )


def _transfer_keys_exchanged(model: str, unit: str) -> Patch:
    """The labels do not say who sends, so only the transfer itself shows it."""
    return _rekeyed(
        model,
        {
            f"S=Transfer Configuration from {unit} to PC": ("R", "R=Receive Module Configuration"),
            f"R=Transfer Configuration from PC to {unit}": ("S", "S=Send Module Configuration"),
        },
    )


def _skip_one_page_of_errors(usual: Method, pager: Any, pages: int) -> None:
    errors = getattr(getattr(pager._render, "func", None), "__name__", "") == "command_errors"
    usual(pager, min(pages, 1) if errors else pages)


def _leave_for_the_main_menu(usual: Method, navigator: Any) -> None:
    del navigator._path[2:]
    usual(navigator)


def _exit_to_the_prompt(usual: Method, console: Any) -> object:
    def leave() -> None:
        console._program.end()
        console._program.interface.block_read = lambda: None
        console._program.interface.side_connect = lambda files: None
        console.terminal.on_key = lambda key: console.terminal.show(_PROMPT)

    menu = usual(console)
    return replace(menu, items=[replace(it, action=leave) if it.keys == ESCAPE else it for it in menu.items])


def _confirm_a_warm_boot(usual: Method, navigator: Any, key: str) -> None:
    if key == "W" and len(navigator._path) == 1:
        navigator.confirm("Press 'Y' key to confirm warm boot!", lambda: usual(navigator, key))
    else:
        usual(navigator, key)


def _in_the_other_order(formats: Mapping[str, Method]) -> dict[str, Method]:
    return {
        **formats,
        "Float": lambda words: formats["Float"](swap_words(words)),
        "ASCII": lambda words: formats["ASCII"](swap_bytes(words)),
    }


def _two_to_a_line(usual: Method, title: str, values: Mapping[str, object]) -> list[str]:
    cells = [f"{label.upper()} = {value}" for label, value in values.items()]
    return [f"*** {title.title()} ***", *("    ".join(cells[at : at + 2]) for at in range(0, len(cells), 2))]


VARIATIONS = {
    MCM + MNET: [
        choice(
            "The database view shows a word's high byte first, and a float's high word.",
            Patch("console.database_view._FORMATS", _in_the_other_order),
        ),
        choice("A warm boot asks for Y.", around(f"{_NAVIGATOR}._choose", _confirm_a_warm_boot)),
        choice("The analyzer starts without timing marks.", sets("console.analyzer._FIRST_TICK", 0)),
    ],
    MCM: [
        reading("command-errors-skip", around("console.pager.Pager.turn", _skip_one_page_of_errors)),
        choice("Screens have two values to a line.", around("mcm.screens.labelled", _two_to_a_line)),
    ],
    MVI69: [
        reading("version-key", _rekeyed("mvi69_mcm", {"U=Version Information": ("V", "V=Version Information")})),
        reading("analyzer-key", _rekeyed("mvi69_mcm", {"D=DataAnalyzer": ("A", "A=DataAnalyzer")})),
        reading("receive-key-direction", _transfer_keys_exchanged("mvi69_mcm", "Unit")),
        reading("leaving-a-submenu", around(f"{_NAVIGATOR}.leave", _leave_for_the_main_menu)),
        choice(
            "Key R opens the command error list.",
            _rekeyed("mvi69_mcm", {"X=Command Error List Menu": ("R", "R=Master Command Errors")}),
        ),
        choice(
            "A transfer starts without asking for Y.",
            around("console.console.Console._confirms", lambda _, __, verb, action: action),
        ),
    ],
    MVI69 + MNET: [
        choice(
            "A download waits for a warm boot.",
            then(
                "console.console.Console.__init__",
                lambda it, *_: setattr(it.transfer, "_restart", lambda: it.terminal.show("Stored.")),
            ),
        ),
    ],
    MNET: [
        reading(
            "commands-key", _rekeyed("mvi71_mnet", {"Command List: I=Client 0": ("L", "Command List: L=Client 0")})
        ),
        reading(
            "command-errors-key",
            _rekeyed("mvi71_mnet", {"Command List Errors: E=Client 0": ("I", "Command List Errors: I=Client 0")}),
        ),
        reading("receive-key-direction", _transfer_keys_exchanged("mvi71_mnet", "MVI Unit")),
        reading("exit-key", around(f"{_MNET_CONSOLE}._main_menu", _exit_to_the_prompt)),
        choice("Screens have two values to a line.", around("mvi71_mnet.screens.labelled", _two_to_a_line)),
    ],
}
