"""Commands as the ladder logic writes them (3.4.2, 3.6.2), and the results that it reads back (4.1.5, 4.3)."""

from collections.abc import Sequence

from rig.emulator.modules.database import Database
from rig.emulator.modules.mcm31.config import MASTER_TABLE_WORDS
from rig.emulator.modules.mcm31.model import CONDITIONAL, CONTINUOUS, CONTROL, NO_ENRON, Error
from rig.emulator.modules.modbus.commands import Command
from rig.emulator.modules.modbus.protocol import REGISTER_WRITES, WRITES, Function
from rig.emulator.modules.words import WORD_BITS, signed, unsigned

COMMAND_WORDS = 10
BIT_WORDS = 6
"""Of enable, done or error bits, which the first 96 commands have."""

_PORT_BITS = 0b11
_TYPE_WITHOUT_ENRON = 1


def port_number(row: Sequence[int]) -> int | None:
    """A Port/Mode Select that 3.4.2 does not list disables the command, as 0 does."""
    return row[0] & _PORT_BITS if row[0] & ~_PORT_BITS in (CONTINUOUS, CONDITIONAL, CONTROL) else None


def read_command(row: Sequence[int]) -> Command:
    """Addresses go on the wire as they are entered (5.1), though 7.9.1 enters 5 for register 4x0005."""
    select, node, function, source, count, destination, kind, poll_time = map(unsigned, row[:8])
    internal, device = (source, destination) if function in WRITES else (destination, source)
    enable = select & ~_PORT_BITS
    if enable == CONDITIONAL and function not in WRITES:
        enable = CONTINUOUS
    if function in REGISTER_WRITES and kind == _TYPE_WITHOUT_ENRON:
        enable |= NO_ENRON
    swap = kind if function == Function.READ_HOLDING else 0
    return Command(enable, internal, poll_time, count, swap, node, function, device)


class Results:
    """The master error table and the done and error bits, which both ports share.

    The bits keep a command's latest result. Of the table, only words in use are written (7.10.5).
    """

    def __init__(self, database: Database, table: int) -> None:
        self._database = database
        self._table = table
        self._succeeded: dict[int, bool] = {}
        self._end_of_poll = 0
        database.write(table, [0] * MASTER_TABLE_WORDS)

    def bit_words(self) -> list[int]:
        done, failed = [0] * BIT_WORDS, [0] * BIT_WORDS
        for index, succeeded in self._succeeded.items():
            word, bit = divmod(index, WORD_BITS)
            if word < BIT_WORDS:
                (done if succeeded else failed)[word] |= 1 << bit
        return [signed(word) for word in done + failed]

    def record_command(self, index: int, error: int) -> None:
        self._succeeded[index] = error == Error.NONE
        self._store(1 + index, error)

    def record_event(self, block_id: int, error: int) -> None:
        """4.1.5 keeps these words for the future, and 3.6.2 gives them to the event blocks."""
        self._store(block_id, error)

    def forget_command(self, index: int) -> None:
        self.clear_bits(index)
        self._store(1 + index, Error.NONE)

    def clear_bits(self, index: int) -> None:
        self._succeeded.pop(index, None)

    def end_poll(self, port: int) -> None:
        self._end_of_poll ^= 1 << port - 1
        self._store(0, self._end_of_poll)

    def _store(self, word: int, value: int) -> None:
        self._database.write(self._table + word, [int(value)])
