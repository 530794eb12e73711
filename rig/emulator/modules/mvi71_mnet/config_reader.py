"""Reads MNET.CFG (2.7.3 to 2.7.7)."""

from collections.abc import Callable
from typing import TypeVar

from rig.emulator.modules.configfile import ConfigError, Section, read_sections
from rig.emulator.modules.configvalues import integer, yes_or_no
from rig.emulator.modules.mcm import config_parts as parts
from rig.emulator.modules.mcm.config import NO_POINTER
from rig.emulator.modules.modbus.protocol import Floats
from rig.emulator.modules.modbus.slave_memory import AddressMap
from rig.emulator.modules.mvi71_mnet import config_keys as keys
from rig.emulator.modules.mvi71_mnet import config_tables as tables
from rig.emulator.modules.mvi71_mnet.config import ClientConfig, Config, Invalid, PassThroughMode
from rig.emulator.modules.mvi71_mnet.model import BLOCK_WORDS, USER_WORDS

T = TypeVar("T")

_LAST_REGISTER = USER_WORDS - 1
_register = integer(0, _LAST_REGISTER)
_float_offset = integer(0, 9999)


def default_config() -> bytes:
    lines = [line for name, values in keys.KEYS.items() for line in parts.section_lines(name, values)]
    for name, columns in keys.COLUMNS.items():
        lines += [f"[{name}]", f"# {'  '.join(columns)}", "START", "END", ""]
    return "\r\n".join(lines).encode()


def read_config(text: str) -> Config:
    sections = read_sections(text, keys.KEYS, keys.COLUMNS)
    module = _settings(sections[keys.MODULE])
    reads, writes = (
        parts.area(module.section, way, f"{way} Register Start", f"{way} Register Count", 0, USER_WORDS)
        for way in ("Read", "Write")
    )
    return Config(
        name=module.get("Module Name", parts.module_name),
        read_start=reads.start,
        read_count=len(reads),
        write_start=writes.start,
        write_count=len(writes),
        fail_count=module.get("Failure Flag Count", parts.word),
        status_pointer=module.get("Error/Status Pointer", integer(NO_POINTER, 4955)),
        block_size=BLOCK_WORDS,
        ports=(),
        initialize_output=module.get("Initialize Output Data", yes_or_no),
        pass_through=PassThroughMode(module.get("Pass-Through Mode", integer(0, max(PassThroughMode).value))),
        duplex_speed=module.get("Duplex/Speed Code", integer(0, 4)),
        static_arp=tables.static_arp(sections[keys.STATIC_ARP]),
        client=_client(_settings(sections[keys.CLIENT]), sections[keys.COMMANDS]),
        servers=_servers(_settings(sections[keys.SERVERS])),
    )


def _settings(section: Section) -> parts.Settings:
    return parts.Settings(section, keys.KEYS[section.name])


def _client(client: parts.Settings, commands: Section) -> ClientConfig:
    invalid = Invalid(0)

    def flagged(key: str, parse: Callable[[str], T], bit: Invalid) -> T:
        """4.2 has a bit for these keys, so a wrong value loads. The client runs without that feature."""
        nonlocal invalid
        try:
            return client.get(key, parse)
        except ConfigError:
            invalid |= bit
            return parse(client.usual[key])

    enabled = flagged("Float Flag", yes_or_no, Invalid.FLOAT_FLAG)
    start = flagged("Float Start", parts.word, Invalid.FLOAT_START)
    offset = flagged("Float Offset", _float_offset, Invalid.FLOAT_OFFSET)
    floats = Floats(enabled and not invalid, start, offset)
    return ClientConfig(
        status_pointer=client.get("Error/Status Pointer", integer(NO_POINTER, 4990)),
        command_delay=client.get("Minimum Command Delay", parts.word),
        # 5.6.4 has an example at 6010. We follow the limit in 2.7.5.
        error_pointer=client.get("Command Error Pointer", integer(NO_POINTER, _LAST_REGISTER)),
        response_timeout=client.get("Response Timeout", parts.word, needed=bool(commands.rows)),
        retries=flagged("Retry Count", parts.retry_count, Invalid.RETRY_COUNT),
        floats=floats,
        arp_timeout=client.get("ARP Timeout", integer(1, 60)),
        error_delay=client.get("Command Error Delay", integer(0, 300)),
        commands=tables.commands(commands),
        invalid=invalid,
    )


def _servers(servers: parts.Settings) -> AddressMap:
    floats = servers.get("Float Flag", yes_or_no)
    return AddressMap(
        bit_input_offset=servers.get("Bit Input Offset", integer(0, 3999)),
        word_input_offset=servers.get("Word Input Offset", _register),
        output_offset=servers.get("Output Offset", _register),
        hold_offset=servers.get("Holding Register Offset", _register),
        floats=Floats(
            floats,
            servers.get("Float Start", parts.word, needed=floats),
            servers.get("Float Offset", _float_offset, needed=floats),
        ),
    )
