"""What an event or a queued command carries, and what becomes of it."""

from dataclasses import replace
from typing import Any

from rig.emulator.defects.defect import (
    ETHERNET,
    MBTCP,
    MCM,
    MCM31,
    MNET,
    MVI69,
    Patch,
    defect,
)
from rig.emulator.defects.patches import (
    Change,
    around,
    fields,
    given,
    instead,
    plus,
    result,
    skips,
    then,
)
from rig.emulator.modules.modbus.protocol import (
    BIT_FUNCTIONS,
)
from rig.emulator.modules.modbus_tcp.framing import MBAP_PORT

_MASTER = "modbus.master.Master"
_MASTER31 = "mcm31.master.Master"
_MNET = "mvi71_mnet.client_blocks.ClientBlocks"


def _event(change: Change) -> Patch:
    return given(f"{_MASTER}.queue_event", command=change)


def _event31(change: Change) -> Patch:
    return given(f"{_MASTER31}.take_event", command=change)


def _of_bits(**changes: object) -> Change:
    return lambda command: fields(**changes)(command) if command.function in BIT_FUNCTIONS else command


def _jam_if_invalid(master: Any, command: object) -> None:
    if master.reader.entry_error(command):
        master._rules = replace(master._rules, queue_size=0)


def _to_the_polled_server(queue: Any, client: Any, command: Any) -> Any:
    listed = client.commands.entries
    return queue(client, replace(command, host=listed[0].command.host) if listed else command)


_WHOLE_BYTES = _of_bits(count=lambda count: -(-count // 8) * 8)

DEFECTS = {
    MCM + ETHERNET: [
        defect(
            "enabled-command-not-queued",
            "command-control-any-enable",
            "Only a disabled command can be queued.",
            around(
                f"{_MASTER}.queue_listed",
                lambda sound, it, index: (
                    all(not entry.command.enable for entry in it.commands.entries[index : index + 1])
                    and sound(it, index)
                ),
            ),
        ),
        defect(
            "queued-commands-error-lost",
            "command-control-error",
            "A queued command leaves its error word alone.",
            given(f"{_MASTER}._enqueue", entry=fields(index=None)),
        ),
        defect(
            "queue-is-a-stack",
            "command-control-priority",
            "The command that was queued last goes first.",
            then(f"{_MASTER}._enqueue", lambda it, _: it._queue.rotate()),
        ),
        defect(
            "invalid-event-jams-the-queue",
            "event-invalid-unreported",
            "After an invalid event the queue takes nothing.",
            then(f"{_MASTER}.queue_event", _jam_if_invalid),
        ),
        defect(
            "event-moves-whole-bytes",
            "event-bit-count",
            "An event's count of bits is rounded up to a multiple of 8.",
            _event(_WHOLE_BYTES),
        ),
        defect(
            "event-bit-address-counts-words",
            "event-bit-fields",
            "The database address of an event for bits is divided by 16.",
            _event(_of_bits(internal_address=lambda address: address // 16)),
        ),
    ],
    ETHERNET: [
        defect(
            "event-unit-is-7-bits",
            "tcp-event-block",
            "The top bit of an event's unit ID is lost.",
            _event(fields(node=lambda node: node & 0x7F)),
        ),
        defect(
            "event-service-port-ignored",
            "tcp-event-service-port",
            "Every event goes to port 502.",
            _event(fields(service_port=MBAP_PORT)),
        ),
    ],
    MBTCP: [
        defect(
            "event-address-ignored",
            "tcp-event-address",
            "An event goes to the server of the first command in the list.",
            around(f"{_MASTER}.queue_event", _to_the_polled_server),
        ),
        defect(
            "full-queue-confirms",
            "queue-reports-no-room",
            "An event that finds no room is confirmed.",
            result(f"{_MASTER}.queue_event", lambda _: True),
        ),
    ],
    MNET: [
        defect(
            "event-address-unmasked",
            "tcp-event-address-mask",
            "The high byte of an address word spills into the low one.",
            given(f"{_MNET}._host", data=lambda data: [word | word >> 8 for word in data]),
        ),
        defect(
            "block-5000-queues-a-command",
            "command-control-none",
            "Block 5000 works as 5001.",
            given(f"{_MNET}.answer", block_id=instead({5000: 5001})),
        ),
    ],
    MVI69: [
        defect(
            "block-5000-queues-a-command",
            "command-control-none",
            "Block 5000 works as 5001.",
            given("mvi69_mcm.master_blocks.MasterBlocks.answer", block_id=instead({5000: 5001})),
        ),
    ],
    MCM31: [
        defect(
            "event-moves-whole-bytes",
            "event-bit-fields",
            "An event's count of bits is rounded up to a multiple of 8.",
            _event31(_WHOLE_BYTES),
        ),
        defect(
            "event-address-from-one",
            "event-worked-blocks",
            "An event's device address is one too high.",
            _event31(fields(device_address=plus(1))),
        ),
        defect("event-count-is-1", "event-register-fields", "An event moves one point.", _event31(fields(count=1))),
        defect("event-swap-ignored", "event-swap-code", "An event never swaps.", _event31(fields(swap=0))),
        defect(
            "event-broadcast-goes-to-slave-1",
            "event-broadcast",
            "An event for slave 0 goes to slave 1.",
            _event31(fields(node=instead({0: 1}))),
        ),
        defect(
            "event-swaps-every-function",
            "event-swaps-function-3-only",
            "The swap code applies whatever the function.",
            around("mcm31.session.read_command", lambda sound, row: replace(sound(row), swap=row[6])),
        ),
        defect(
            "control-command-tried-once",
            "control-command-attempts",
            "A control command is not retried.",
            around(
                f"{_MASTER}._attempt",
                lambda sound, it, entry, request, left: sound(
                    it, entry, request, 0 if entry.index in it._enabled else left
                ),
            ),
        ),
        defect(
            "bits-only-for-control-commands",
            "command-bits-of-any-command",
            "A continuous command has no done or error bit.",
            then(
                f"{_MASTER31}._on_result",
                lambda it, entry: entry.index in (None, *it._enabled) or it._results.clear_bits(entry.index),
            ),
        ),
        defect(
            "enable-bits-only-in-data-blocks",
            "enable-bits-in-any-block",
            "The enable bits of a command block are ignored.",
            skips("mcm31.session.Session.take_enable_bits", lambda it, _: not it.config.write_blocks),
        ),
        defect(
            "disabled-command-obeys-its-bit",
            "enable-bits-need-control-mode",
            "A disabled command is a control command of port 1.",
            given("mcm31.session.Session._replace_command", row=lambda row: [row[0] or 9 * any(row), *row[1:]]),
        ),
    ],
}
