"""The rows of the command list (2.7.6) and of the static ARP table (2.7.4)."""

import re
from ipaddress import IPv4Address

from rig.emulator.modules.configfile import ConfigError, Section, Text, uncommented
from rig.emulator.modules.configvalues import integer
from rig.emulator.modules.modbus_tcp.master import TcpCommand
from rig.emulator.modules.mvi71_mnet import config_keys as keys
from rig.emulator.modules.mvi71_mnet.config import ShortCommand
from rig.emulator.modules.mvi71_mnet.model import MOST_ARP_ENTRIES, MOST_COMMANDS
from rig.emulator.modules.words import WORD_MASK

_COLUMNS = keys.COLUMNS[keys.COMMANDS]
# The other columns have error codes of their own (5.6.4), so they are judged at run time.
_LIMITED = dict.fromkeys(("poll", "port", "address"), integer(0, WORD_MASK))
_MAC = re.compile(r"[0-9a-f]{2}([.:-][0-9a-f]{2}){5}", re.IGNORECASE)


def commands(section: Section) -> tuple[TcpCommand, ...]:
    return tuple(map(_command, _rows(section, MOST_COMMANDS)))


def static_arp(section: Section) -> dict[str, bytes]:
    return dict(map(_arp_entry, _rows(section, MOST_ARP_ENTRIES)))


def _rows(section: Section, most: int) -> list[Text]:
    if len(section.rows) > most:
        problem = f"[{section.name}] has {len(section.rows)} rows: keep at most {most}"
        raise ConfigError(problem, section.rows[most].line)
    return section.rows


def _command(row: Text) -> TcpCommand:
    given = uncommented(row.text).split()
    if len(given) > len(_COLUMNS):
        remedy = f"write {', '.join(_COLUMNS)}, and '#' before a comment"
        raise ConfigError(f"this command has {len(given)} values: {remedy}", row.line)
    if len(given) < len(_COLUMNS):
        return ShortCommand(0, 0, 0, 0, 0, 0, 0, 0, "0.0.0.0", 0)
    cells = dict(zip(_COLUMNS, given, strict=True))

    def number(column: str) -> int:
        try:
            return _LIMITED.get(column, _any_number)(cells[column])
        except ValueError as accepted:
            raise ConfigError(f"the command's {column} is '{cells[column]}': use {accepted}", row.line) from None

    enable, internal, poll, count, swap, port, node, function, address = (number(it) for it in cells if it != "ip")
    return TcpCommand(enable, internal, poll, count, swap, node, function, address, cells["ip"], port)


def _any_number(text: str) -> int:
    try:
        return int(text)
    except ValueError:
        raise ValueError("a whole number") from None


def _arp_entry(row: Text) -> tuple[str, bytes]:
    host, _, mac = uncommented(row.text).partition(" ")
    try:
        if _MAC.fullmatch(mac):
            return str(IPv4Address(host)), bytes.fromhex(re.sub(r"\W", "", mac))
    except ValueError:
        pass
    remedy = "write an IP address and a MAC address, like 192.0.2.5 00:0D:8D:00:00:01"
    raise ConfigError(f"'{uncommented(row.text)}' is not a row of this table: {remedy}", row.line)
