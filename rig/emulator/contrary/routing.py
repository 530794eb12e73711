"""What only the 3100/3150 has: routing, done and error bits, and ports that follow the block transfers."""

from functools import partial
from typing import Any

from rig.emulator.contrary.variation import Method, choice
from rig.emulator.defects.defect import MCM31
from rig.emulator.defects.patches import around, then
from rig.emulator.modules.lifetime import Alarm
from rig.emulator.modules.mcm31.model import ATTEMPTS
from rig.emulator.modules.modbus.transport import Failure

_MASTER = "mcm31.master.Master"
_STALL = 1.0


def _route_again(usual: Method, master: Any, request: object, respond: object, outcome: object, made: int = 1) -> None:
    if isinstance(outcome, Failure) and made < ATTEMPTS:
        again = partial(_route_again, usual, master, request, respond, made=made + 1)
        master.requester.request(request, lambda: None, again)
    else:
        usual(master, request, respond, outcome)


def _clear_on_rising_edges(usual: Method, master: Any, bits: int) -> None:
    master._enabled = {index for index in master._enabled if bits >> index & 1}
    usual(master, bits)


def _stop_when_stalled(program: Any, _: object) -> None:
    if "stalled" not in vars(program):
        program.stalled = Alarm(program._clock)
    program.stalled.after(_STALL + program._transfer_delay(), lambda: program._set_communicating(False))


VARIATIONS = {
    MCM31: [
        choice("A routed request has three attempts.", around(f"{_MASTER}._route_back", _route_again)),
        choice(
            "Only setting a control command's enable bit clears its done and error bits.",
            around(f"{_MASTER}.follow_enable_bits", _clear_on_rising_edges),
        ),
        choice("The ports stop a second after the transfers.", then("mcm31.program.Program.take", _stop_when_stalled)),
    ],
}
