"""The screens and keys of the MVI71-MNET's debug port."""

from rig.emulator.defects.defect import MNET, Patch, defect
from rig.emulator.defects.patches import around, exchanged, given, result

_SCREENS = "mvi71_mnet.screens"


def _without(screen: str, label: str) -> Patch:
    return result(f"{_SCREENS}.{screen}", lambda lines: [it for it in lines if label not in it])


def _ports_exchanged(lines: list[str]) -> list[str]:
    return list(map(exchanged("MNET SERVER (Port 2000):", "MNET SERVER (Port 502):"), lines))


DEFECTS = {
    MNET: [
        defect(
            "command-list-screen-loses-a-row",
            "console-command-list",
            "Each page of the command list lacks its first command.",
            given(f"{_SCREENS}.command_list", indexes=lambda rows: rows[1:]),
        ),
        defect(
            "error-list-shows-zeros",
            "console-command-errors",
            "The error list has 0 for every command.",
            result(
                f"{_SCREENS}.command_errors", lambda lines: [*lines[:2], *(f"{it.split()[0]} 0" for it in lines[2:])]
            ),
        ),
        defect(
            "server-screen-lacks-an-offset",
            "console-server-configuration",
            "The servers' screen leaves out Word Input Offset.",
            _without("server_configuration", "Word Input"),
        ),
        defect(
            "client-screen-lacks-its-errors",
            "console-client-status",
            "The client's screen leaves out its errors.",
            _without("client_status", "Error"),
        ),
        defect(
            "backplane-screen-lacks-the-areas",
            "console-backplane-configuration",
            "No screen has the start of either area.",
            _without("block_transfers", "Start"),
            _without("module_configuration", "Start"),
        ),
        defect(
            "network-screen-exchanges-servers",
            "console-server-status",
            "Each server's counters are under the other's port.",
            result(f"{_SCREENS}.network_status", _ports_exchanged),
        ),
        defect(
            "block-statistics-frozen",
            "console-backplane-statistics",
            "The block counts on the screen are always 0.",
            around(f"{_SCREENS}.block_transfers", lambda sound, it: (it.status.blocks.clear(), sound(it))[1]),
        ),
        defect(
            "client-not-cleared",
            "console-clears-client",
            "U clears the servers' counters alone.",
            around(
                "mvi71_mnet.status.Status.clear", lambda _, it: (it.ports.mbap.clear(), it.ports.encapsulated.clear())
            ),
        ),
        defect(
            "network-transfer-starts-unconfirmed",
            "network-transfers-are-confirmed",
            "The network menu starts a transfer without waiting for Y.",
            around(
                "console.menus.Navigator.confirm",
                lambda sound, it, prompt, action: (
                    action() if "NETWORK" in it._path[-1].title else sound(it, prompt, action)
                ),
            ),
        ),
    ],
}
