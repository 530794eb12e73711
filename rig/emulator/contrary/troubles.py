"""What an Ethernet module shows and does after an error, a bad configuration or a failed transfer."""

from typing import Any

from rig.emulator.contrary.variation import Method, choice
from rig.emulator.defects.defect import MBTCP, MNET
from rig.emulator.defects.patches import around, fields, result, skips
from rig.emulator.modules.mvi69e_mbtcp.config import ServerConfig

_RED_SECONDS = 2.0


def _stay_red(usual: Method, servers: Any, refused: bool) -> None:
    if refused:
        servers.refused_at = servers._clock.now()
    usual(servers, refused or servers._clock.now() < getattr(servers, "refused_at", -_RED_SECONDS) + _RED_SECONDS)


def _count_every_other_failure(usual: Method, interface: Any, running: bool) -> None:
    interface.counts = running or not getattr(interface, "counts", False)
    if interface.counts:
        usual(interface, running)


VARIATIONS = {
    MNET: [
        choice(
            "The client does not run while its configuration error word is set.",
            skips("mvi71_mnet.client.Client.start", lambda it: it._config.invalid),
        ),
        choice(
            "An invalid command lights APP too.",
            around("mvi71_mnet.client.Client.failing", lambda _, it: any(row.error for row in it.commands.entries)),
        ),
        choice(
            "Every other scan outside RUN is a failed transfer.",
            around("mvi71_mnet.interfaces.Interface.scan", _count_every_other_failure),
        ),
    ],
    MBTCP: [
        choice(
            "With a bad configuration, the servers run on their defaults.",
            result("mvi69e_mbtcp.program.idle_config", fields(servers=ServerConfig(enabled=True, start_active=True))),
        ),
        choice(
            "CLT is red only while the latest command has failed, or one in the list is invalid.",
            around(
                "mvi69e_mbtcp.client.Client.in_error",
                lambda _, it: it.active and (it._latest_failed or not all(row.valid for row in it.commands.entries)),
            ),
        ),
        choice(
            "SRV stays red through the good requests of the next 2 s.",
            around("mvi69e_mbtcp.servers.Servers._note_served", _stay_red),
        ),
    ],
}
