"""A master's commands at the ends of their ranges, and with odd enable codes."""

from dataclasses import replace
from typing import Any

from rig.emulator.defects.defect import (
    ETHERNET,
    EVERY,
    MBTCP,
    MCM,
    MCM31,
    MVI69,
    MVI94,
    Patch,
    defect,
)
from rig.emulator.defects.patches import (
    Change,
    around,
    at_most,
    exchanged,
    fields,
    given,
    instead,
    plus,
    result,
    returns,
    skips,
    then,
)
from rig.emulator.modules.modbus.protocol import (
    BIT_FUNCTIONS,
    WRITES,
)

_DATA = "modbus.command_data.CommandData"
_MASTER = "modbus.master.Master"
_READER = "modbus.commands.CommandReader"


def _zeros_after(length: int) -> Patch:
    return result(f"{_DATA}.payload", lambda data: data[:length].ljust(len(data), b"\0"))


def _listed(change: Change) -> Patch:
    return given(f"{_MASTER}.__init__", settings=fields(commands=lambda commands: tuple(map(change, commands))))


def _conditional_reads(**changes: object) -> Patch:
    return _listed(lambda it: replace(it, **changes) if it.enable == 2 and it.function not in WRITES else it)


def _use_up_retries(conclude: Any, master: Any, entry: Any, outcome: object, error: int) -> None:
    if 0 < master.retries_left < master._retries():
        master._attempt(entry, master.data.request(entry.command), master.retries_left - 1)
    else:
        conclude(master, entry, outcome, error)


_EVERY_RETRY = (
    then(f"{_MASTER}._attempt", lambda it, entry, request, left: setattr(it, "retries_left", left)),
    around(f"{_MASTER}._conclude", _use_up_retries),
)

_STORED_LATE = given(f"{_DATA}._store_registers", command=fields(internal_address=plus(1)))


DEFECTS = {
    EVERY: [
        defect(
            "internal-bit-address-is-13-bits",
            "command-internal-bit-address",
            "The top bits of a bit command's internal address are lost.",
            result(f"{_READER}.first_bit", lambda bit: bit % 8192),
        ),
        defect(
            "source-address-is-11-bits",
            "command-internal-address",
            "The top bits of a write's internal address are lost.",
            given(f"{_DATA}.payload", command=fields(internal_address=lambda address: address % 2048)),
        ),
        defect(
            "coil-source-rounded-to-a-word",
            "command-coil-source-bit",
            "A coil write begins at bit 0 of its register.",
            given("database.Database.read_bits", bit=lambda bit: bit & ~15),
        ),
        defect(
            "writes-carry-50-registers",
            "command-longest-register-write",
            "A write has zeros after its 50th register.",
            _zeros_after(100),
        ),
        defect(
            "writes-carry-256-coils",
            "command-coil-write-count",
            "A write has zeros after its 256th coil.",
            _zeros_after(32),
        ),
    ],
    MCM + ETHERNET: [
        defect(
            "master-float-start-exclusive",
            "master-float-start",
            "A write to Float Start itself carries no floats.",
            given("modbus.protocol.Floats.cover", address=plus(-1)),
        ),
        defect(
            "count-of-zero-dropped-silently",
            "single-write-ignores-count",
            "A single write with a count of 0 is left out, with no error.",
            skips("modbus.command_list.CommandList._arm", lambda _, entry, on_due: not entry.command.count),
        ),
        defect(
            "retries-outlast-success",
            "retry-count",
            "Once a command is retried, it uses all its retries.",
            *_EVERY_RETRY,
        ),
        defect(
            "conditional-read-polled",
            "command-on-change-writes-only",
            "A conditional read is continuous.",
            _conditional_reads(enable=1),
        ),
    ],
    ETHERNET: [
        defect(
            "node-0-refused",
            "command-broadcast",
            "A command for node 0 is invalid.",
            around(f"{_READER}._valid_node", lambda sound, it, command: command.node and sound(it, command)),
        ),
        defect(
            "long-command-cut-short",
            "client-disputed-commands",
            "A command that is too long is sent with a lower count.",
            _listed(lambda it: replace(it, count=min(it.count, 1968 if it.function in BIT_FUNCTIONS else 100))),
        ),
        defect(
            "floats-taken-one-float-late",
            "client-float-offset",
            "A write of floats skips the first.",
            around(
                f"{_DATA}.payload",
                lambda sound, it, command: sound(
                    it,
                    replace(command, internal_address=command.internal_address + 2 * it._reader.writes_floats(command)),
                ),
            ),
        ),
    ],
    MBTCP: [
        defect(
            "conditional-read-on-a-timer",
            "client-conditional-read",
            "A conditional read is sent ten times a second.",
            _conditional_reads(enable=1, poll_interval=1),
        ),
        defect(
            "list-runs-backwards",
            "command-list-order",
            "The list runs from bottom to top.",
            then("mvi69e_mbtcp.command_list.CommandList.activate", lambda it, _: it._enabled.reverse()),
        ),
        defect(
            "disabled-command-sent",
            "command-disabled",
            "Every command starts with its active bit set.",
            returns("mvi69e_mbtcp.client.Client._starting_bits", 0xFFFF),
        ),
    ],
    MCM: [
        defect(
            "enable-4-writes-floats",
            "command-on-change-no-floats",
            "Enable 4 works as 2.",
            given(f"{_READER}.writes_floats", command=fields(enable=instead({4: 2}))),
        ),
        defect(
            "list-reads-stored-one-register-late",
            "command-list-example",
            "A read is stored one register too high.",
            _STORED_LATE,
        ),
    ],
    MVI69: [
        defect(
            "too-many-bits-cut-short",
            "oversize-read-ignored",
            "A read of too many bits is sent with a count of 2000.",
            _listed(fields(count=at_most(2000))),
        ),
    ],
    MVI94: [
        defect(
            "bit-address-counts-bytes",
            "command-bit-or-register-address",
            "A bit command's internal address counts bytes.",
            around(f"{_READER}.first_bit", lambda _, reader, command: 8 * command.internal_address),
        ),
        defect(
            "reads-stored-one-register-late",
            "master-one-float",
            "A read is stored one register too high.",
            _STORED_LATE,
        ),
    ],
    MCM31: [
        defect(
            "retries-outlast-success",
            "fixed-attempts",
            "Once a command is retried, it uses all its attempts.",
            *_EVERY_RETRY,
        ),
        defect(
            "device-address-is-13-bits",
            "command-device-address-range",
            "The top bits of a device address are lost.",
            given(f"{_DATA}.request", command=fields(device_address=lambda address: address % 8192)),
        ),
        defect(
            "ports-of-commands-exchanged",
            "two-port-list-example",
            "Each command goes to the other port.",
            result("mcm31.session.port_number", exchanged(1, 2)),
        ),
        defect(
            "disabled-command-sent",
            "command-disabled",
            "A command with no port goes to port 1.",
            around("mcm31.session.port_number", lambda sound, row: sound(row) or int(any(row))),
        ),
        defect(
            "list-runs-backwards",
            "command-list-order",
            "The commands of a block are taken from last to first.",
            given("mcm31.session.Session._replace_command", index=lambda index: index + 4 - 2 * (index % 5)),
        ),
    ],
}
