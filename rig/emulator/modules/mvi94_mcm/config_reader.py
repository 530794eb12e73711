"""From the text of a configuration file to a `Config`."""

from collections.abc import Mapping

from rig.emulator.modules.configfile import Section, read_sections
from rig.emulator.modules.configvalues import yes_or_no
from rig.emulator.modules.mcm import config_parts as parts
from rig.emulator.modules.mcm.config import PortConfig
from rig.emulator.modules.mcm.config_parts import Settings, word
from rig.emulator.modules.modbus.commands import Command
from rig.emulator.modules.mvi94_mcm import config_keys as keys
from rig.emulator.modules.mvi94_mcm.config import Config, PortType
from rig.emulator.modules.mvi94_mcm.model import BLOCK_SIZE, MOST_REGISTERS

_ALL_MINUS_ONE = Command(*[-1] * len(parts.COMMAND_COLUMNS))


def read_config(text: str) -> Config:
    """Raises `ConfigError`. A key may be left out if its feature is then off, or the port does not use it."""
    sections = read_sections(text, keys.KEYS, [keys.COMMANDS])
    settings = {name: Settings(sections[name], usual) for name, usual in keys.KEYS.items()}
    module, slave = settings[keys.MODULE], settings[keys.SLAVE]
    read, write = _area(module.section, "Read"), _area(module.section, "Write")
    return Config(
        name=module.get("Module Name", parts.module_name),
        maximum_register=module.section.get("Maximum Register", keys.maximum_register),
        status_pointer=module.get("Error/Status Block Pointer", keys.pointer),
        status_frequency=module.get("Error/Status Frequency", word),
        read_start=read.start,
        read_count=len(read),
        write_start=write.start,
        write_count=len(write),
        fail_count=module.get("Backplane Fail Count", word),
        block_size=BLOCK_SIZE,
        ports=(_port(settings, sections[keys.COMMANDS]),),
        use_guard_band=slave.get("Use Guard Band Timer", yes_or_no),
        guard_band=slave.get("Guard Band Timeout", word),
    )


def _area(module: Section, name: str) -> range:
    start_key, count_key = f"BT {name} Start Register", f"BT {name} Register Count"
    return parts.area(module, name, start_key, count_key, keys.SHORTEST_AREA, MOST_REGISTERS)


def _port(settings: Mapping[str, Settings], command_list: Section) -> PortConfig:
    port, master, slave = (settings[name] for name in (keys.PORT, keys.MASTER, keys.SLAVE))
    kind = port.section.get("Type", keys.port_type)
    polls = kind is PortType.MASTER
    command_count = master.get("Command Count", parts.command_count, needed=polls)
    if polls:
        parts.require_command_list(master.section, command_count, command_list)
    return PortConfig(
        enabled=True,
        type=kind,
        protocol=port.section.get("Protocol", keys.protocol),
        line=parts.line(port, keys.port_values),
        rts_on=port.get("RTS On", word),
        rts_off=port.get("RTS Off", word),
        response_delay=port.get("Minimum Response Delay", word),
        use_cts=port.get("Use CTS Line", yes_or_no),
        slave_address=slave.get("Internal Slave ID", keys.slave_address, needed=not polls),
        addresses=parts.addresses(port, slave, keys.port_values),
        command_count=command_count,
        command_delay=master.get("Minimum Command Delay", word),
        error_pointer=master.get("Command Error Pointer", keys.pointer),
        response_timeout=master.get("Response Timeout", word, needed=polls),
        retries=master.get("Retry Count", parts.retry_count),
        error_delay=master.get("Error Delay Count", word),
        commands=parts.commands(command_list, tolerated=[_ALL_MINUS_ONE])[:command_count],
    )
