"""Rows of a command list on which no manual rules."""

from dataclasses import replace
from typing import Any

from rig.emulator.contrary.variation import Method, answers, choice
from rig.emulator.defects.defect import MBTCP, MCM, MCM31, MNET, MVI94
from rig.emulator.defects.patches import around, given, result, then
from rig.emulator.modules.modbus.commands import SWAP_CODES, EntryError, Trigger
from rig.emulator.modules.modbus.protocol import BIT_FUNCTIONS, WRITES
from rig.emulator.modules.mvi69e_mbtcp.model import DISABLED, FLOAT_OVERRIDE, WORD_OVERRIDE
from rig.emulator.modules.words import swap_words

_READER = "modbus.commands.CommandReader"
_LIST = "modbus.command_list.CommandList"
_MBTCP_READER = "mvi69e_mbtcp.command_list.CommandReader"
_SWAP_BITS = 0b11


def _never_a_conditional_read(usual: Method, reader: Any, command: Any) -> object:
    trigger = usual(reader, command)
    return Trigger.NEVER if trigger is Trigger.ON_CHANGE and command.function not in WRITES else trigger


def _too_many_is_an_address_error(usual: Method, reader: Any, command: Any) -> object:
    codes, error = reader.rules.error_codes, usual(reader, command)
    return codes[EntryError.INTERNAL_ADDRESS] if error == codes[EntryError.COUNT] and command.count > 0 else error


def _note_the_time(commands: Any, entry: Any) -> None:
    if entry.trigger is Trigger.ON_CHANGE:
        entry.not_before = commands._clock.now() + commands._poll_interval(entry.command)


def _keep_the_interval(commands: Any, entry: Any, _: object) -> None:
    entry.due_at = max(entry.due_at, getattr(entry, "not_before", 0))


def _lowest_bit_only(command: Any) -> object:
    return replace(command, override=command.override % 2) if command.function in BIT_FUNCTIONS else command


VARIATIONS = {
    MCM + MNET: [
        choice(
            "A conditional read has no error, and is not sent.", around(f"{_READER}.trigger", _never_a_conditional_read)
        ),
        choice(
            "A conditional write keeps its poll interval.",
            then(f"{_LIST}.restart_interval", _note_the_time),
            then(f"{_LIST}._recheck", _keep_the_interval),
        ),
    ],
    MCM + MNET + MBTCP: [
        choice("Too large a count is -42.", around(f"{_READER}.entry_error", _too_many_is_an_address_error)),
    ],
    MVI94: [
        choice(
            "Only the low bits of a swap code count.",
            around(f"{_READER}.swap", lambda _, __, command: SWAP_CODES[command.swap & _SWAP_BITS]),
        ),
    ],
    MCM31: [choice("Every invalid command is error 3.", result(f"{_READER}.entry_error", lambda it: it and 3))],
    MBTCP: [
        choice(
            "An active bit does not run a disabled command.",
            answers(f"{_READER}.trigger", Trigger.NEVER, lambda _, it: it.enable == DISABLED),
        ),
        choice(
            "A write may have enable code 3 or 4.",
            answers(f"{_MBTCP_READER}._valid_enable", True, lambda _, it: it.enable in (WORD_OVERRIDE, FLOAT_OVERRIDE)),
        ),
        choice(
            "An override has a float's high word first, and sets bits by its lowest.",
            result("mvi69e_mbtcp.client.from_bytes", swap_words),
            given("mvi69e_mbtcp.client.Client._override", command=_lowest_bit_only),
        ),
    ],
}
