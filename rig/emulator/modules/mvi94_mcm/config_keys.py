"""The sections and keys of the configuration file, and the values that each key takes (3.1 to 3.6, 5.5)."""

from rig.emulator.modules.configvalues import choice, integer
from rig.emulator.modules.mcm import config_parts as parts
from rig.emulator.modules.mcm.config import NO_POINTER, Mode
from rig.emulator.modules.mvi94_mcm.config import PortType
from rig.emulator.modules.mvi94_mcm.model import MODEL, MOST_REGISTERS

MODULE = "Module"
PORT = "Port"
MASTER = "Modbus Master"
SLAVE = "Modbus Slave"
COMMANDS = "Commands"

# Each key has the value that it is given in a new file.
KEYS = {
    MODULE: {
        "Module Name": MODEL.name,
        "Maximum Register": str(MOST_REGISTERS),
        "Error/Status Block Pointer": "-1",
        "Error/Status Frequency": "0",
        "BT Read Start Register": "0",
        "BT Read Register Count": "60",
        "BT Write Start Register": "60",
        "BT Write Register Count": "60",
        "Backplane Fail Count": "0",
    },
    PORT: {
        "Type": "1",
        "Float Flag": "No",
        "Float Start": "7000",
        "Float Offset": "2000",
        "Protocol": "0",
        "Baud Rate": "19200",
        "Parity": "None",
        "Data Bits": "8",
        "Stop Bits": "1",
        "RTS On": "0",
        "RTS Off": "0",
        "Minimum Response Delay": "0",
        "Use CTS Line": "No",
    },
    MASTER: {
        "Command Count": "0",
        "Minimum Command Delay": "0",
        "Command Error Pointer": "-1",
        "Response Timeout": "500",
        "Retry Count": "0",
        "Error Delay Count": "0",
    },
    SLAVE: {
        "Internal Slave ID": "1",
        "Bit Input Offset": "0",
        "Word Input Offset": "0",
        "Output Offset": "0",
        "Holding Register Offset": "0",
        "Use Guard Band Timer": "N",
        "Guard Band Timeout": "0",
    },
}

SHORTEST_AREA = 12
_LAST_REGISTER = MOST_REGISTERS - 1

maximum_register = integer(1, MOST_REGISTERS)
pointer = integer(NO_POINTER, _LAST_REGISTER)
# 3.4 goes from 0 to 255, and 5.1.4 from 1 to 247. We follow 3.4.
slave_address = integer(0, 255)
protocol = choice(parts.MODES | {str(mode.value): mode for mode in Mode}, "0 (RTU) or 1 (ASCII)")
port_type = choice(
    {"master": PortType.MASTER, "slave": PortType.SLAVE} | {str(kind.value): kind for kind in PortType},
    "0 (master), 1 (slave), 3 (pass-through with swap) or 4 (pass-through)",
)
port_values = parts.PortValues(
    baud_rate=parts.baud_rate(parts.BAUD_ABBREVIATIONS | {28800: ()}),
    # 5 or 8 in 3.2, 7 or 8 in 5.1.3, and 5 to 8 in 5.5. We follow 5.5, which covers the others.
    data_bits=integer(5, 8),
    # 3.2 names three parities. 5.5 numbers them, and adds mark and space, which 5.1.3 lacks and so do we.
    parity=choice({**parts.PARITIES, "0": "N", "1": "O", "2": "E"}, "None, Odd or Even"),
    register=integer(0, _LAST_REGISTER),
    hold_offset_key="Holding Register Offset",
)


def default_config() -> bytes:
    """The file that a new module holds: 60 registers each way, and RTU slave 1 at 19200 8N1."""
    lines = [line for name, values in KEYS.items() for line in parts.section_lines(name, values)]
    return "\r\n".join(lines + parts.empty_command_list(COMMANDS)).encode("ascii")
