"""Requests that a slave port hands on to a master port."""

from functools import partial
from typing import Any

from rig.emulator.defects.defect import MCM31, defect
from rig.emulator.defects.patches import around, given, sets, skips, then
from rig.emulator.modules.modbus.protocol import WRITES
from rig.emulator.modules.modbus.transport import Failure


def _repeat_last_reply(route_back: Any, master: Any, request: object, respond: object, outcome: object) -> None:
    if not isinstance(outcome, Failure):
        master.last_outcome = outcome
    route_back(master, request, respond, vars(master).get("last_outcome"))


def _list_first(poll: Any, master: Any) -> None:
    if master.commands._cursor:
        routed, master._routed = master._routed, None
        poll(master)
        master._routed = routed
    else:
        poll(master)


def _unroute_port_2(session: Any) -> None:
    if slave := session.ports[2].slave:
        slave.routes = None


DEFECTS = {
    MCM31: [
        defect(
            "sixth-route-ignored",
            "routes-listed-addresses",
            "The last address of the route list is not routed.",
            sets("mcm31.config._ROUTES", slice(30, 35)),
        ),
        defect(
            "every-address-routed",
            "routes-only-listed-addresses",
            "Any other slave's request is routed.",
            given("mcm31.slave.Routes.__init__", nodes=range(1, 256)),
        ),
        defect(
            "routing-always-on",
            "routing-off",
            "Requests are routed though the routing bit is clear.",
            given("mcm31.config.PortConfig.__init__", routing=True),
        ),
        defect(
            "routed-writes-dropped",
            "routes-reads-and-writes",
            "Only reads are routed.",
            skips("mcm31.master.Master.route", lambda _, request, respond: request.function in WRITES),
        ),
        defect(
            "routed-exception-dropped",
            "routes-the-response",
            "A routed slave's exception does not reach the host.",
            given("mcm31.master.Master._route_back", outcome=lambda it: it if isinstance(it, bytes) else None),
        ),
        defect(
            "only-port-1-routes",
            "routes-listed-addresses",
            "Port 2 cannot be the slave that routes.",
            then("mcm31.session.Session._connect_routes", _unroute_port_2),
        ),
        defect(
            "silence-gives-the-last-data",
            "routes-the-response",
            "When a routed slave is silent, the host gets the last reply again.",
            around("mcm31.master.Master._route_back", _repeat_last_reply),
        ),
        defect(
            "routed-request-waits-for-the-list",
            "routed-command-goes-next",
            "A routed request waits for the end of the command list.",
            around("mcm31.master.Master._poll", _list_first),
        ),
        defect(
            "routed-request-held-back",
            "routed-command-goes-next",
            "A routed request is held for 0.7 s.",
            around(
                "mcm31.master.Master.route",
                lambda sound, it, *args: it._clock.call_later(0.7, partial(sound, it, *args)),
            ),
        ),
    ],
}
