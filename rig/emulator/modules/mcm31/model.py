"""The numbers that set these models apart."""

from enum import IntEnum

from rig.emulator.modules.modbus.commands import SWAP_CODES, EnableCode, EntryError, MasterRules, Trigger
from rig.emulator.modules.modbus.protocol import WRITES, ExceptionCode, Function
from rig.emulator.modules.modbus.transport import Failure
from rig.emulator.modules.words import WORD_MASK

PRODUCT_CODE = "MCM"

DATABASE_WORDS = 4000
"""5.1 says 5000 in one place, and every other section 4000."""
BLOCK_WORDS = 64
PAGE_WORDS = 50

# 3.1 ends the event blocks at 120, and 3.6 at 119. We follow 3.6.
DATA_BLOCKS = range(80)
COMMAND_BLOCKS = range(80, 100)
EVENT_BLOCKS = range(100, 120)
CONFIGURATION_BLOCK = 255

FLOAT_START = 7000
"""3.2.4 has floats above 7000, yet its formula starts there, and 3.4.2's 47001 is that address."""
ATTEMPTS = 3

# 7.1.1
MASTER_FUNCTIONS = WRITES | {
    Function.READ_COILS,
    Function.READ_INPUTS,
    Function.READ_HOLDING,
    Function.READ_INPUT_REGISTERS,
}
SLAVE_FUNCTIONS = MASTER_FUNCTIONS | {Function.DIAGNOSTICS}


class Error(IntEnum):
    """4.1.6, without the codes that are those of Modbus exceptions."""

    NONE = 0
    INCOMPLETE_RESPONSE = 4
    TIMEOUT = 8
    BUFFER_OVERFLOW = 10
    PORT_CONFIGURATION = 16
    SYSTEM_CONFIGURATION = 18
    CHECKSUM = 254
    TRANSMIT_TIMEOUT = 255


ERROR_CODES: dict[EntryError | Failure, int] = {
    Failure.NO_CTS: Error.TRANSMIT_TIMEOUT,
    Failure.TRANSMIT_TIMEOUT: Error.TRANSMIT_TIMEOUT,
    Failure.NO_RESPONSE: Error.TIMEOUT,
    Failure.BAD_CHECKSUM: Error.CHECKSUM,
    Failure.INCOMPLETE: Error.INCOMPLETE_RESPONSE,
    Failure.OVERFLOW: Error.BUFFER_OVERFLOW,
    # 4.1.6 has no code of its own for the rest, so each takes the nearest.
    Failure.MALFORMED: Error.INCOMPLETE_RESPONSE,
    Failure.WRONG_SLAVE: Error.TIMEOUT,
    Failure.WRONG_FUNCTION: ExceptionCode.ILLEGAL_FUNCTION,
    EntryError.FUNCTION: ExceptionCode.ILLEGAL_FUNCTION,
    EntryError.INTERNAL_ADDRESS: ExceptionCode.ILLEGAL_ADDRESS,
    EntryError.NODE: ExceptionCode.ILLEGAL_VALUE,
    EntryError.COUNT: ExceptionCode.ILLEGAL_VALUE,
}

# A command's enable code is its Port/Mode Select without the port (3.4.2), plus a flag of ours for its Type.
CONTINUOUS, CONDITIONAL, CONTROL = 0, 4, 8
NO_ENRON = 16
_TRIGGERS = {CONTINUOUS: Trigger.CONTINUOUS, CONDITIONAL: Trigger.ON_CHANGE, CONTROL: Trigger.NEVER}

MASTER_RULES = MasterRules(
    enable_codes={
        mode | flag: EnableCode(trigger, floats=not flag)
        for mode, trigger in _TRIGGERS.items()
        for flag in (0, NO_ENRON)
    },
    swap_codes=SWAP_CODES,
    # Function 16 takes the 125 registers of 5.1, not the 60 of 7.4.8.
    functions=MASTER_FUNCTIONS,
    error_codes=ERROR_CODES,
    highest_bit_address=WORD_MASK,
    poll_interval_unit=1.0,
    queue_size=120,
    # No round number, or a ladder could see the end-of-poll bit always in one state.
    scan_time=0.0137,
    # 5.1: a read of bits lands on a word.
    bit_addressed=frozenset({Function.WRITE_COIL, Function.WRITE_COILS}),
)
