"""From the text of a configuration file to a `Config`."""

from rig.emulator.modules.configfile import ConfigError, Section, read_sections
from rig.emulator.modules.configvalues import yes_or_no
from rig.emulator.modules.mcm import config_parts as parts
from rig.emulator.modules.mcm.config import PortConfig
from rig.emulator.modules.mcm.config_parts import Settings
from rig.emulator.modules.mvi69_mcm import config_keys as keys
from rig.emulator.modules.mvi69_mcm.config import Config, PortType
from rig.emulator.modules.mvi69_mcm.model import USER_WORDS


def read_config(text: str) -> Config:
    """Raises `ConfigError`. A key may be left out if its feature is then off, or the port does not use it."""
    sections = read_sections(text, keys.KEYS, keys.COMMAND_LISTS)
    settings = {name: Settings(sections[name], usual) for name, usual in keys.KEYS.items()}
    backplane = settings[keys.BACKPLANE]
    read, write = (
        parts.area(backplane.section, name, f"{name} Register Start", f"{name} Register Count", 0, USER_WORDS)
        for name in ("Read", "Write")
    )
    _check_apart(backplane.section, read, write)
    return Config(
        name=settings[keys.MODULE].get("Module Name", parts.module_name),
        read_start=read.start,
        read_count=len(read),
        write_start=write.start,
        write_count=len(write),
        fail_count=backplane.get("Backplane Fail Count", parts.word),
        status_pointer=backplane.get("Error/Status Block Pointer", keys.status_pointer),
        initialize_output=backplane.get("Initializing Output Data", yes_or_no),
        block_size=backplane.section.get("Block Transfer Size", keys.block_size),
        ports=tuple(
            _port(settings[port], sections[commands])
            for port, commands in zip(keys.PORTS, keys.COMMAND_LISTS, strict=True)
        ),
    )


def _check_apart(backplane: Section, read: range, write: range) -> None:
    if max(read.start, write.start) < min(read.stop, write.stop):
        problem = f"the read area ({_extent(read)}) and the write area ({_extent(write)}) overlap"
        raise ConfigError(f"{problem}: move or shorten one", backplane.values["Write Register Start"].line)


def _extent(area: range) -> str:
    return f"{len(area)} registers from {area.start}"


def _port(port: Settings, command_list: Section) -> PortConfig:
    enabled = port.section.get("Enable", yes_or_no)
    kind = port.get("Type", keys.port_type, needed=enabled)
    master = enabled and kind is PortType.MASTER
    slave = enabled and not master
    command_count = port.get("Command Count", parts.command_count, needed=master)
    if master:
        parts.require_command_list(port.section, command_count, command_list)
    return PortConfig(
        enabled=enabled,
        type=kind,
        protocol=port.get("Protocol", keys.protocol, needed=enabled),
        line=parts.line(port, keys.port_values, enabled),
        rts_on=port.get("RTS On", parts.word),
        rts_off=port.get("RTS Off", parts.word),
        response_delay=port.get("Minimum Response Delay", parts.word),
        use_cts=port.get("Use CTS Line", yes_or_no),
        slave_address=port.get("Slave Address", keys.slave_address if slave else parts.word, needed=slave),
        addresses=parts.addresses(port, port, keys.port_values),
        command_count=command_count,
        command_delay=port.get("Minimum Command Delay", parts.word),
        error_pointer=port.get("Command Error Pointer", keys.error_pointer),
        response_timeout=port.get("Response Timeout", parts.word, needed=master),
        retries=port.get("Retry Count", parts.retry_count),
        error_delay=port.get("Error Delay Counter", parts.word),
        commands=parts.commands(command_list)[:command_count],
    )
