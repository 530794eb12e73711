"""The configuration and status areas of the database (5.8).

The manual gives only where each area begins. Within one, we keep the order of the parameters in 2.4.
"""

from collections.abc import Iterable, Sequence
from dataclasses import astuple
from functools import partial

from rig.emulator.modules.counters import PortCounters
from rig.emulator.modules.database import Database
from rig.emulator.modules.mcm.config import PortConfig
from rig.emulator.modules.mvi69_mcm.config import Config
from rig.emulator.modules.mvi69_mcm.status import Status, port_words
from rig.emulator.modules.words import signed

BACKPLANE_SETUP = 5000
PORT_SETUP = (5010, 5040)
PORT_COMMANDS = (5070, 5870)
STATUS = 6670
PORT_STATUS = (6750, 6760)

_PARITY_CODES = {"N": 0, "O": 1, "E": 2}
_BAUD_TOO_BIG_FOR_A_WORD = {115200: 115}


def show_config(database: Database, config: Config) -> None:
    database.write(BACKPLANE_SETUP, _words(_backplane_setup(config)))
    for port, setup, commands in zip(config.ports, PORT_SETUP, PORT_COMMANDS, strict=True):
        database.write(setup, _words(_port_setup(port)))
        database.write(commands, _words(value for command in port.commands for value in astuple(command)))


def show_status(database: Database, status: Status, ports: Sequence[PortCounters]) -> None:
    database.view(STATUS, status.words)
    for start, counters in zip(PORT_STATUS, ports, strict=True):
        database.view(start, partial(port_words, counters))


def _words(values: Iterable[int]) -> list[int]:
    return [signed(value) for value in values]


def _backplane_setup(config: Config) -> list[int]:
    return [
        config.read_start,
        config.read_count,
        config.write_start,
        config.write_count,
        config.fail_count,
        config.status_pointer,
        config.initialize_output,
        config.block_size,
    ]


def _port_setup(port: PortConfig) -> list[int]:
    line, addresses = port.line, port.addresses
    return [
        port.enabled,
        port.type,
        addresses.floats.enabled,
        addresses.floats.start,
        addresses.floats.offset,
        port.protocol,
        _BAUD_TOO_BIG_FOR_A_WORD.get(line.baud, line.baud),
        _PARITY_CODES[line.parity],
        line.data_bits,
        line.stop_bits,
        port.rts_on,
        port.rts_off,
        port.response_delay,
        port.use_cts,
        port.slave_address,
        addresses.bit_input_offset,
        addresses.word_input_offset,
        addresses.output_offset,
        addresses.hold_offset,
        port.command_count,
        port.command_delay,
        port.error_pointer,
        port.response_timeout,
        port.retries,
        port.error_delay,
    ]
