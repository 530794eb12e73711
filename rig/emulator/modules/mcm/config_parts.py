"""The parts of a configuration file that both models read in the same way."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

from rig.emulator.modules.configfile import ConfigError, Section, Text
from rig.emulator.modules.configvalues import choice, free_text, integer, integer_row, yes_or_no
from rig.emulator.modules.mcm.config import Mode
from rig.emulator.modules.mcm.model import MOST_COMMANDS
from rig.emulator.modules.modbus.commands import Command
from rig.emulator.modules.modbus.protocol import Floats
from rig.emulator.modules.modbus.slave_memory import AddressMap
from rig.emulator.modules.words import WORD_MASK
from rig.link import Line, Parity

T = TypeVar("T")

COMMAND_COLUMNS = ("enable", "internal", "poll", "count", "swap", "node", "function", "address")

BAUD_ABBREVIATIONS: dict[int, tuple[int, ...]] = {
    110: (),
    150: (),
    300: (),
    600: (),
    1200: (12,),
    2400: (24,),
    4800: (48,),
    9600: (96,),
    19200: (19, 192),
    38400: (38, 384),
    57600: (57, 576),
    115200: (115, 1152),
}
PARITIES: dict[str, Parity] = {"none": "N", "n": "N", "odd": "O", "o": "O", "even": "E", "e": "E"}
MODES = {"rtu": Mode.RTU, "r": Mode.RTU, "ascii": Mode.ASCII, "a": Mode.ASCII}

module_name = free_text(80)
word = integer(0, WORD_MASK)
float_start = integer(0, 32767)
stop_bits = integer(1, 2)
command_count = integer(0, MOST_COMMANDS)
retry_count = integer(0, 10)


@dataclass(frozen=True)
class PortValues:
    """Where the models' port settings differ."""

    baud_rate: Callable[[str], int]
    data_bits: Callable[[str], int]
    parity: Callable[[str], Parity]
    register: Callable[[str], int]
    hold_offset_key: str


@dataclass(frozen=True)
class Settings:
    """A section of the file, and what it holds in a new file."""

    section: Section
    usual: Mapping[str, str]

    def get(self, key: str, parse: Callable[[str], T], needed: bool = False) -> T:
        """A key that is left out, and not needed, has the value of a new file."""
        return self.section.get(key, parse) if needed or key in self.section.values else parse(self.usual[key])


def baud_rate(abbreviations: Mapping[int, Sequence[int]]) -> Callable[[str], int]:
    spellings = {str(spelling): baud for baud, short in abbreviations.items() for spelling in (baud, *short)}
    return choice(spellings, f"one of {', '.join(map(str, sorted(abbreviations)))}")


def area(section: Section, name: str, start_key: str, count_key: str, shortest: int, words: int) -> range:
    start = section.get(start_key, integer(0, words - 1))
    count, room = section.get(count_key, integer(shortest, words)), words - start
    if count > room:
        problem = f"the {name.lower()} area runs past the last of the {words} user registers"
        remedy = f"lower its start, or make '{count_key}' at most {room}"
        raise ConfigError(f"{problem}: {remedy}", section.values[count_key].line)
    return range(start, start + count)


def line(port: Settings, values: PortValues, enabled: bool = True) -> Line:
    return Line(
        baud=port.get("Baud Rate", values.baud_rate, needed=enabled),
        data_bits=port.get("Data Bits", values.data_bits, needed=enabled),
        parity=port.get("Parity", values.parity, needed=enabled),
        stop_bits=port.get("Stop Bits", stop_bits, needed=enabled),
    )


def addresses(port: Settings, slave: Settings, values: PortValues) -> AddressMap:
    floats = port.get("Float Flag", yes_or_no)
    return AddressMap(
        bit_input_offset=slave.get("Bit Input Offset", values.register),
        word_input_offset=slave.get("Word Input Offset", values.register),
        output_offset=slave.get("Output Offset", values.register),
        hold_offset=slave.get(values.hold_offset_key, values.register),
        floats=Floats(
            enabled=floats,
            start=port.get("Float Start", float_start, needed=floats),
            offset=port.get("Float Offset", values.register, needed=floats),
        ),
    )


def require_command_list(master: Section, count: int, command_list: Section) -> None:
    if count and command_list.line is None:
        problem = f"there is no [{command_list.name}] section: add one, or make 'Command Count' 0"
        raise ConfigError(problem, master.values["Command Count"].line)


def commands(command_list: Section, tolerated: Collection[Command] = ()) -> tuple[Command, ...]:
    """`tolerated` are rows out of range for which the model has an error code."""
    if len(command_list.rows) > MOST_COMMANDS:
        problem = f"[{command_list.name}] has {len(command_list.rows)} commands: keep at most {MOST_COMMANDS}"
        raise ConfigError(problem, command_list.rows[MOST_COMMANDS].line)
    return tuple(_command(row, tolerated) for row in command_list.rows)


def _command(row: Text, tolerated: Collection[Command]) -> Command:
    command = Command(*integer_row(row, COMMAND_COLUMNS))
    # The other columns have error codes of their own, so they are judged at run time.
    for name, value in ("poll interval", command.poll_interval), ("device address", command.device_address):
        if not (0 <= value <= WORD_MASK or command in tolerated):
            raise ConfigError(f"the {name} is {value}: use a whole number from 0 to {WORD_MASK}", row.line)
    return command


def section_lines(name: str, values: Mapping[str, str]) -> list[str]:
    return [f"[{name}]", *(f"{key:<26} : {value}" for key, value in values.items()), ""]


def empty_command_list(name: str) -> list[str]:
    return [f"[{name}]", f"# {'  '.join(COMMAND_COLUMNS)}", "START", "END", ""]
