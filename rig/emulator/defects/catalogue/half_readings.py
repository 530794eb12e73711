"""Firmware that follows no reading of a contradiction wholly, or one that its own manual lacks."""

from typing import Any

from rig.emulator.defects.defect import MBTCP, MNET, MVI69, MVI94, Defect, Patch, defect
from rig.emulator.defects.patches import exchanged, given, result, then, transposed
from rig.emulator.modules.console.menus import Item

_IDENTITY_AND_BLOCKS, _IDENTITY_WORDS = 15, 8


def _keys_exchanged(model: str) -> Patch:
    """The labels stay as they are."""

    def change(item: Item) -> Item:
        transfers = item.keys in ("R", "S") and "Configuration" in item.label
        return Item(exchanged("R", "S")(item.keys), item.label, item.action) if transfers else item

    return result(f"{model}.debug_console.Item", change)


def _untrue_menu(model: str) -> Defect:
    description = "R sends the file and S takes one, while the menu says the reverse."
    return defect("transfer-keys-belie-the-menu", "console-main-menu", description, _keys_exchanged(model))


def _servers_as_without_identity(words: list[int]) -> list[int]:
    return words[:_IDENTITY_AND_BLOCKS] + words[_IDENTITY_AND_BLOCKS + _IDENTITY_WORDS :]


def _one_file_earlier(interface: Any, *_: object) -> None:
    interface._writes = [(file - 1, registers) for file, registers in interface._writes]


DEFECTS = {
    MVI69: [_untrue_menu("mvi69_mcm")],
    MVI94: [
        defect(
            "transfer-keys-exchanged",
            "console-receives-configuration",
            "R sends the file and S takes one.",
            _keys_exchanged("mvi94_mcm"),
        ),
    ],
    MNET: [
        _untrue_menu("mvi71_mnet"),
        defect(
            "status-layouts-mixed",
            "status-table-layout",
            "The status table has the identity of 5.5, and the servers' counters where 5.4 has them.",
            result("mvi71_mnet.status.Status.database_words", _servers_as_without_identity),
        ),
        defect(
            "write-data-in-the-last-read-file",
            "side-connect-files-of-240-words",
            "Write data is taken from the last read file, where the read data overwrites it.",
            then("mvi71_mnet.interfaces.SideConnect.__init__", _one_file_earlier),
        ),
    ],
    MBTCP: [
        defect(
            "fifteen-clients",
            "client-status-is-its-own",
            "Clients 15 to 19 are missing.",
            given("mvi69e_mbtcp.config.Config.__init__", clients=lambda clients: clients[:15]),
        ),
        defect(
            "reset-words-unlike-the-tags",
            "reset-status-tags",
            "Block 9997 has the servers and the clients in another order than the module's instruction.",
            given("mvi69e_mbtcp.module_blocks.ModuleBlocks._reset_status", data=transposed(1, 2)),
        ),
    ],
}
