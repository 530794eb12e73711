"""How an Ethernet client copes with hosts and replies that misbehave."""

from typing import Any

from rig.emulator.defects.defect import ETHERNET, MBTCP, Patch, defect
from rig.emulator.defects.patches import around, fields, given, then
from rig.emulator.modules.modbus_tcp.client import LinkFailure

_PORT = "modbus_tcp.client.ClientPort"
_MASTER = "modbus.master.Master"


def _timeout_for(failure: LinkFailure) -> Patch:
    return given("modbus_tcp.master.TcpMaster.__init__", link_codes=lambda codes: {**codes, failure: -36})


def _deaf_after_a_stray_reply(answers: Any, port: Any, *args: object) -> Any:
    if not (matches := answers(port, *args)):
        port._listener = None
    return matches


def _rest_of_delay(delay: Any, master: Any) -> Any:
    return max(0.0, delay(master) - (master._clock.now() - master.issued_at))


DEFECTS = {
    ETHERNET: [
        defect(
            "early-end-is-a-timeout",
            "client-connection-ended",
            "A connection that ends before the reply gives -36.",
            _timeout_for(LinkFailure.ENDED_EARLY),
        ),
        defect(
            "no-route-is-a-timeout",
            "client-host-off-subnet",
            "A host with no route gives -36.",
            _timeout_for(LinkFailure.OFF_SUBNET),
        ),
        defect(
            "stray-reply-deafens-the-client",
            "client-mbap-replies",
            "After a reply with a wrong transaction ID, no reply is taken.",
            around(f"{_PORT}._answers", _deaf_after_a_stray_reply),
        ),
    ],
    MBTCP: [
        defect(
            "absent-host-given-up",
            "client-host-absent",
            "A host that has once missed an ARP request is never asked again.",
            around(
                "mvi69e_mbtcp.client_port.Port._resolve",
                lambda sound, it, host: LinkFailure.NO_ARP_REPLY if host in it._next_arp else sound(it, host),
            ),
        ),
        defect(
            "legacy-arp-never-rests",
            "legacy-client-arp",
            "In legacy mode an absent host is tried on every pass.",
            given("mvi69e_mbtcp.client_port.Port.__init__", arp_pause=0),
        ),
        defect(
            "float-override-is-a-word",
            "client-float-override",
            "Enable 4 stores its override as enable 3 does.",
            given("mvi69e_mbtcp.client.Client._override", command=fields(enable=3)),
        ),
        defect(
            "command-delay-counts-from-the-request",
            "client-delay-follows-reply",
            "The wait for a reply is taken off the command delay.",
            then(f"{_MASTER}._issue", lambda it, _: setattr(it, "issued_at", it._clock.now())),
            around(f"{_MASTER}._command_delay", _rest_of_delay),
        ),
    ],
}
