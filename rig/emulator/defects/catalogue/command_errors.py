"""The error code that a command ends with."""

from rig.emulator.defects.defect import ETHERNET, EVERY, MCM, MCM31, MVI69, MVI94, Patch, defect
from rig.emulator.defects.patches import (
    Change,
    around,
    exchanged,
    fields,
    given,
    instead,
    plus,
    result,
    returns,
    sets,
    skips,
)
from rig.emulator.modules.modbus.commands import EntryError
from rig.emulator.modules.modbus.transport import Failure

_REQUESTER = "modbus.requester.Requester"
_READER = "modbus.commands.CommandReader"


def _outcomes(change: Change) -> Patch:
    return result("modbus.master.Master._error_code", change)


def _codes(others: dict[Failure, int]) -> Patch:
    return given("modbus.master.Master.__init__", rules=fields(error_codes=lambda codes: {**codes, **others}))


def _entry_codes(others: dict[EntryError, int], without: EntryError | None = None) -> Patch:
    def change(codes: dict[EntryError, int]) -> dict[EntryError, int]:
        return {cause: code for cause, code in {**codes, **others}.items() if cause is not without}

    return given(f"{_READER}.__init__", rules=fields(error_codes=change))


DEFECTS = {
    EVERY: [
        defect(
            "exception-keeps-its-flag",
            "command-error-illegal-address",
            "An exception's code is reported with 128 added.",
            result(f"{_REQUESTER}._exception", fields(code=plus(128))),
        ),
        defect(
            "gateway-exception-is-success",
            "command-error-gateway-target",
            "An exception above 6 is reported as 0.",
            _outcomes(instead({8: 0, 10: 0, 11: 0})),
        ),
        defect(
            "errors-never-reported", "command-errors-per-port", "Every command reports success.", _outcomes(lambda _: 0)
        ),
    ],
    MCM + ETHERNET: [
        defect(
            "any-slave-may-reply",
            "reply-from-wrong-slave",
            "The address of a reply is not checked.",
            returns(f"{_REQUESTER}._same_slave", True),
        ),
        defect(
            "any-function-may-reply",
            "reply-with-wrong-function",
            "The function of a reply is not checked.",
            returns(f"{_REQUESTER}._same_function", True),
        ),
        defect(
            "wrong-slaves-data-stored",
            "faulty-reply-not-stored",
            "The data of another slave's reply reaches the database.",
            returns(f"{_REQUESTER}._same_slave", True),
        ),
        defect(
            "bad-node-is-42",
            "entry-invalid-node",
            "A bad node gives -42, and a bad internal address -43.",
            _entry_codes({EntryError.NODE: -42, EntryError.INTERNAL_ADDRESS: -43}),
        ),
        defect(
            "count-of-zero-sent",
            "entry-count-zero",
            "A count of 0 passes as valid.",
            around(f"{_READER}._valid_count", lambda sound, it, command: not command.count or sound(it, command)),
        ),
        defect(
            "list-stops-at-invalid-command",
            "invalid-command-ignored",
            "No command after an invalid one is polled.",
            skips("modbus.command_list.CommandList._arm", lambda it, *_: not all(entry.valid for entry in it.entries)),
        ),
        defect(
            "exception-code-from-zero",
            "master-worked-exception",
            "An exception is reported one too low.",
            result(f"{_REQUESTER}._exception", fields(code=plus(-1))),
        ),
        defect(
            "stuck-transmitter-is-a-timeout",
            "transmit-timeout",
            "A request that cannot be sent gives -11.",
            _outcomes(instead({-2: -11})),
        ),
    ],
    MCM: [
        defect(
            "error-codes-of-the-3150",
            "reply-with-bad-crc",
            "As on a 3150-MCM, 254 is a bad checksum and 255 is missing CTS.",
            _codes({Failure.BAD_CHECKSUM: 254, Failure.NO_CTS: 255, Failure.TRANSMIT_TIMEOUT: 255}),
        ),
        defect(
            "timeout-is-8", "no-reply", "A missing reply gives 8, as on a 3150-MCM.", _codes({Failure.NO_RESPONSE: 8})
        ),
        defect(
            "errors-1-and-2-exchanged",
            "cts-missing",
            "Missing CTS gives -2, and a transmit timeout -1.",
            _outcomes(exchanged(-1, -2)),
        ),
    ],
    MVI69 + ETHERNET: [
        defect(
            "swap-code-unchecked",
            "entry-invalid-swap",
            "A swap code above 3 passes as valid.",
            _entry_codes({}, without=EntryError.SWAP),
        ),
        defect(
            "oversize-read-sent",
            "oversize-read-ignored",
            "A count above the limit passes as valid.",
            sets("modbus.commands.MOST_REGISTERS", 255),
            sets("modbus.commands.MOST_BITS", 4000),
        ),
    ],
    MVI94: [
        defect(
            "error-46-of-the-mvi69",
            "entry-all-zero",
            "As on an MVI69-MCM, -46 is a bad swap code and not an all-zero command.",
            _entry_codes({EntryError.SWAP: -46}, without=EntryError.ALL_ZERO),
        ),
        defect(
            "all-minus-one-is-41",
            "entry-all-minus-one",
            "A command of all -1 gives the code for its enable.",
            _entry_codes({}, without=EntryError.ALL_MINUS_ONE),
        ),
        defect(
            "commands-pass-maximum-register",
            "command-within-maximum-register",
            "A command may reach beyond Maximum Register.",
            given(f"{_READER}.__init__", user_size=3996),
        ),
    ],
    MCM31: [
        defect(
            "error-codes-of-the-mvi69",
            "reply-with-bad-crc",
            "As on an MVI69-MCM, a bad checksum is 255.",
            _outcomes(exchanged(254, 255)),
        ),
        defect(
            "short-reply-is-a-timeout",
            "reply-incomplete",
            "A reply that stops short gives 8.",
            _codes({Failure.INCOMPLETE: 8, Failure.MALFORMED: 8}),
        ),
        defect(
            "overflow-is-a-bad-checksum",
            "master-buffer-overflow",
            "An overflow gives 254.",
            _codes({Failure.OVERFLOW: 254}),
        ),
        defect(
            "error-words-off-by-one",
            "master-error-table-example",
            "Each command's error is one word late.",
            given("mcm31.commands.Results._store", word=lambda word: word and word + 1),
        ),
        defect(
            "error-table-survives-block-255",
            "master-errors-cleared-by-configuration",
            "Block 255 leaves the master error table as it was.",
            sets("mcm31.commands.MASTER_TABLE_WORDS", 0),
            skips("mcm31.commands.Results.forget_command"),
        ),
        defect(
            "cts-missing-is-a-timeout",
            "cts-missing",
            "A missing CTS gives 8.",
            _outcomes(instead({255: 8})),
        ),
        defect(
            "corrupt-data-stored",
            "faulty-reply-not-stored",
            "A reply is stored whatever its checksum.",
            around("modbus.framing.Rtu.intact", lambda _, rtu, frame: len(frame) >= 4),
        ),
    ],
    MVI69: [
        defect(
            "function-unchecked",
            "entry-invalid-function",
            "A command may have any function.",
            returns(f"{_READER}._valid_function", True),
        ),
    ],
}
