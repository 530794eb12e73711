"""From the text of a configuration file to a `Config`."""

import re
import struct
from collections.abc import Mapping
from ipaddress import IPv4Address

from rig.emulator.modules.configfile import ConfigError, Section, Text, read_sections, uncommented
from rig.emulator.modules.configvalues import choice, free_text, integer, yes_or_no
from rig.emulator.modules.lifetime import MILLISECOND
from rig.emulator.modules.mcm import config_parts as parts
from rig.emulator.modules.mcm.config import NO_POINTER
from rig.emulator.modules.modbus.master import MasterSettings
from rig.emulator.modules.modbus.protocol import Floats
from rig.emulator.modules.modbus.slave_memory import AddressMap
from rig.emulator.modules.mvi69e_mbtcp import config_keys as keys
from rig.emulator.modules.mvi69e_mbtcp.config import ClientCommand, ClientConfig, Config, ServerConfig, Writes
from rig.emulator.modules.mvi69e_mbtcp.config_keys import Mode
from rig.emulator.modules.mvi69e_mbtcp.model import BLOCK_SIZES, DATABASE_WORDS, TENTH

_COLUMNS = "enable, internal, poll, count, swap, IP address, port, slave, function, address and, if wanted, override"
_MOST_ARP_ENTRIES = 40
_USUAL_ARP_TIMEOUT = 5
_ENRON_START = 7000
_TEN_MEGABIT_CODES = (1, 2)
_MAC = re.compile(r"[0-9a-f]{2}([.:-][0-9a-f]{2}){5}", re.IGNORECASE)

_block_size = choice({str(size): size for size in BLOCK_SIZES}, "60, 120 or 240")
_register = integer(0, DATABASE_WORDS - 1)
_float_register = integer(0, DATABASE_WORDS - 2)


def read_config(text: str, mode: Mode) -> Config:
    """Raises `ConfigError`. Only the areas and the block size are needed. A client without a section is disabled."""
    lists = [f"{client} Commands" for client in mode.client_sections]
    sections = read_sections(text, mode.keys, (*lists, keys.STATIC_ARP))
    module = sections[keys.MODULE]
    read, write = (
        parts.area(module, name, f"{name} Register Start", f"{name} Register Count", 0, DATABASE_WORDS)
        for name in ("Read", "Write")
    )
    if range(max(read.start, write.start), min(read.stop, write.stop)):
        raise ConfigError("the read and write areas overlap: move one", module.values["Write Register Start"].line)
    return Config(
        name=module.get("Module Name", free_text(38), ""),
        read_start=read.start,
        read_count=len(read),
        write_start=write.start,
        write_count=len(write),
        fail_count=module.get("Failure Flag Count", parts.word, 0),
        status_pointer=module.get(mode.status_pointer, integer(-1, 9955), NO_POINTER),
        block_size=module.get("Block Transfer Size", _block_size),
        ports=(),
        initialize_input=module.get(mode.initialize, yes_or_no, False),
        slow_link=mode.legacy and module.get("Duplex/Speed Code", integer(0, 4), 0) in _TEN_MEGABIT_CODES,
        servers=_servers(sections, mode),
        clients=tuple(
            _client(sections[name], sections[rows], mode)
            for name, rows in zip(mode.client_sections, lists, strict=True)
        ),
        static_arp=dict(map(_arp_entry, _rows(sections[keys.STATIC_ARP], _MOST_ARP_ENTRIES))),
    )


def _servers(sections: Mapping[str, Section], mode: Mode) -> ServerConfig:
    servers = sections[mode.servers]
    holder = sections[mode.pass_through_section]
    writes = holder.get(keys.PASS_THROUGH, mode.writes) if keys.PASS_THROUGH in holder.values else Writes.DATABASE
    bit_input, word_input, output, holding = (servers.get(key, _register, 0) for key in keys.OFFSETS)
    return ServerConfig(
        enabled=writes is not None,
        start_active=servers.get("Start Active", yes_or_no, True),
        writes=writes or Writes.DATABASE,
        addresses=AddressMap(bit_input, word_input, output, holding, _floats(servers, mode)),
        idle_timeout=servers.get("Connection Timeout", integer(0, 1200), 0),
    )


def _floats(section: Section, mode: Mode) -> Floats:
    return Floats(
        enabled=section.get(mode.float_flag, yes_or_no, False),
        start=section.get("Float Start", _float_register, _ENRON_START),
        offset=section.get("Float Offset", _float_register, 0),
    )


def _client(client: Section, command_list: Section, mode: Mode) -> ClientConfig:
    pointer = client.get("Command Error Pointer", mode.error_pointer, NO_POINTER)
    return ClientConfig(
        enabled=client.get("Enabled", yes_or_no, client.line is not None),
        start_active=client.get("Start Active", yes_or_no, True),
        status_pointer=client.get("Error/Status Pointer", integer(-1, 9990), NO_POINTER),
        polling=MasterSettings(
            commands=tuple(map(_command, _rows(command_list, mode.commands))),
            floats=_floats(client, mode),
            command_delay=client.get("Minimum Command Delay", mode.command_delay, 0) * MILLISECOND,
            response_timeout=client.get("Response Timeout", mode.response_timeout, 1000) * MILLISECOND,
            retries=client.get("Retry Count", parts.retry_count, 0),
            error_delay=0,
            error_pointer=None if pointer == NO_POINTER else pointer,
        ),
        arp_timeout=client.get("ARP Timeout", _arp_timeout, _USUAL_ARP_TIMEOUT),
        error_delay=client.get("Command Error Delay", integer(0, 300), 0) * TENTH,
        mbap_override=client.get("MBAP Port Override", yes_or_no, False),
    )


def _arp_timeout(text: str) -> int:
    """Any number that is out of range stands for the usual time (3.2.3)."""
    try:
        return integer(1, 60)(text)
    except ValueError:
        if re.fullmatch("[+-]?[0-9]+", uncommented(text)):
            return _USUAL_ARP_TIMEOUT
        raise


def _rows(table: Section, most: int) -> list[Text]:
    if len(table.rows) > most:
        raise ConfigError(f"[{table.name}] has {len(table.rows)} rows: keep at most {most}", table.rows[most].line)
    return table.rows


def _command(row: Text) -> ClientCommand:
    """The columns that have error codes of their own are judged at run time."""
    try:
        enable, internal, poll, count, swap, host, port, node, function, address, *rest = uncommented(row.text).split()
        (override,) = struct.unpack("<f", struct.pack("<f", *map(float, rest or ["0"])))
        return ClientCommand(
            enable=int(enable),
            internal_address=int(internal),
            poll_interval=parts.word(poll),
            count=int(count),
            swap=int(swap),
            node=int(node),
            function=int(function),
            device_address=parts.word(address),
            host=str(IPv4Address(host)),
            service_port=integer(1, 65535)(port),
            override=override,
        )
    except (ValueError, OverflowError, struct.error):
        problem = f"'{uncommented(row.text)}' is not a command: write {_COLUMNS}, with poll, port and address to 65535"
        raise ConfigError(problem, row.line) from None


def _arp_entry(row: Text) -> tuple[str, bytes]:
    host, _, mac = uncommented(row.text).partition(" ")
    try:
        if _MAC.fullmatch(mac):
            return str(IPv4Address(host)), bytes.fromhex(re.sub("[.:-]", "", mac))
    except ValueError:
        pass
    raise ConfigError(f"'{host} {mac}' is not an ARP entry: write it like 192.0.2.1 02.00.C0.00.02.01", row.line)
