"""How much a module holds, and what it does with a command or a write that it cannot take."""

from typing import Any

from rig.emulator.contrary.variation import Method, choice
from rig.emulator.defects.defect import MBTCP, MCM31, MNET, MVI69, MVI94, Patch
from rig.emulator.defects.patches import around, returns, sets, skips, then
from rig.emulator.modules.modbus.protocol import ExceptionCode, RefusedError

_EVENT_BLOCKS = 20
_LIST_LENGTH = 16
_SERIAL_PORTS, _CONNECTIONS = 2, 10


def _refuses_with(target: str, usual_code: ExceptionCode, code: ExceptionCode) -> Patch:
    def recoded(usual: Method, *args: object, **named: object) -> object:
        try:
            return usual(*args, **named)
        except RefusedError as refusal:
            raise RefusedError(code if refusal.code is usual_code else refusal.code) from None

    return around(target, recoded)


def _too_long_is_2(*targets: str) -> list[Patch]:
    return [_refuses_with(it, ExceptionCode.ILLEGAL_VALUE, ExceptionCode.ILLEGAL_ADDRESS) for it in targets]


def _drop_an_invalid_event(usual: Method, client: Any, command: object) -> bool:
    return bool(usual(client, command) or client.reader.entry_error(command))


def _count_an_invalid_event(client: Any, command: object) -> None:
    client._counters.command_errors += bool(client.reader.entry_error(command))


_TOO_LONG = "A write that does not fit a pass-through block gets exception 2."

VARIATIONS = {
    MVI69: [
        choice("One write waits for each port.", sets("mvi69_mcm.pass_through._QUEUE_SIZE", _SERIAL_PORTS)),
        choice(_TOO_LONG, *_too_long_is_2("mvi69_mcm.pass_through.PassThroughWriter._check_fit")),
    ],
    MVI94: [
        choice(
            "A write replaces one that is pending.",
            returns("mvi94_mcm.pass_through.PassThroughSlot._has_room", True),
        ),
    ],
    MCM31: [
        choice(
            "The queue holds one event for each event block.",
            skips(
                "mcm31.master.Master.take_event",
                lambda it, *_: sum(entry.index is None for entry in it._queue) >= _EVENT_BLOCKS,
            ),
        ),
        choice(_TOO_LONG, *_too_long_is_2("mcm31.pass_through.PassThroughFunctions._check_fit")),
    ],
    MNET: [
        choice("One write waits for each connection.", sets("mvi71_mnet.pass_through._QUEUE_SIZE", _CONNECTIONS)),
        choice(
            _TOO_LONG,
            *_too_long_is_2(
                "mvi71_mnet.pass_through.PassThroughQueue.add", "mvi71_mnet.pass_through.FormattedWriter.write_coils"
            ),
        ),
        choice(
            "An invalid event counts as a command error.",
            then("mvi71_mnet.client.Client.queue_event", _count_an_invalid_event),
        ),
    ],
    MBTCP: [
        choice(
            "A client's queue is as long as its list.",
            around("modbus.master.Master.queue_full", lambda _, it: len(it._queue) >= _LIST_LENGTH),
        ),
        choice("One write waits for each connection.", sets("mvi69e_mbtcp.pass_through._QUEUE_SIZE", _CONNECTIONS)),
        choice(_TOO_LONG, *_too_long_is_2("mvi69e_mbtcp.pass_through.PassThroughWriter._pass")),
        choice(
            "Function 15 at block size 60 gets exception 3.",
            _refuses_with(
                "mvi69e_mbtcp.pass_through.PassThroughWriter.write_coils",
                ExceptionCode.ILLEGAL_FUNCTION,
                ExceptionCode.ILLEGAL_VALUE,
            ),
        ),
        choice(
            "An invalid event is answered with 1, and dropped.",
            around("mvi69e_mbtcp.client.Client.queue_event", _drop_an_invalid_event),
        ),
    ],
}
