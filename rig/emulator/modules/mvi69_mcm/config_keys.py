"""The sections and keys of the configuration file, and the values that each key takes (2.4)."""

from rig.emulator.modules.configvalues import choice, integer
from rig.emulator.modules.mcm import config_parts as parts
from rig.emulator.modules.mcm.config import NO_POINTER
from rig.emulator.modules.mcm.config_parts import PortValues
from rig.emulator.modules.mvi69_mcm.config import PortType
from rig.emulator.modules.mvi69_mcm.model import BLOCK_SIZES, USER_WORDS

MODULE = "Module"
BACKPLANE = "Backplane 69"
PORTS = ("MCM Port 1", "MCM Port 2")
COMMAND_LISTS = ("Modbus Port 1 Commands", "Modbus Port 2 Commands")

# Each key has the value that it is given in a new file.
MODULE_KEYS = {"Module Name": "MVI69-MCM"}
BACKPLANE_KEYS = {
    "Read Register Start": "0",
    "Read Register Count": "480",
    "Write Register Start": "480",
    "Write Register Count": "480",
    "Backplane Fail Count": "0",
    "Error/Status Block Pointer": "-1",
    "Initializing Output Data": "No",
    "Block Transfer Size": "60",
}
PORT_KEYS = {
    "Enable": "Yes",
    "Type": "1",
    "Float Flag": "No",
    "Float Start": "7000",
    "Float Offset": "2000",
    "Protocol": "RTU",
    "Baud Rate": "19200",
    "Parity": "None",
    "Data Bits": "8",
    "Stop Bits": "1",
    "RTS On": "0",
    "RTS Off": "0",
    "Minimum Response Delay": "0",
    "Use CTS Line": "No",
    "Slave Address": "1",
    "Bit Input Offset": "0",
    "Word Input Offset": "0",
    "Output Offset": "0",
    "Hold Offset": "0",
    "Command Count": "0",
    "Minimum Command Delay": "0",
    "Command Error Pointer": "-1",
    "Response Timeout": "500",
    "Retry Count": "0",
    "Error Delay Counter": "0",
}
KEYS = {MODULE: MODULE_KEYS, BACKPLANE: BACKPLANE_KEYS, **dict.fromkeys(PORTS, PORT_KEYS)}

register = integer(0, USER_WORDS - 1)
status_pointer = integer(NO_POINTER, 4939)
error_pointer = integer(NO_POINTER, 4899)
# 2.4.3 goes to 255 and 5.1.4 to 247. We follow 2.4.3. Only a slave is held to it: its screen has 0 on a master.
slave_address = integer(1, 255)
block_size = choice({str(size): size for size in BLOCK_SIZES}, "60, 120 or 240")
port_type = choice(
    {"master": PortType.MASTER, "slave": PortType.SLAVE} | {str(kind.value): kind for kind in PortType},
    "0 (master), 1 (slave), 2 (pass-through) or 3 (pass-through with swap)",
)
port_values = PortValues(
    baud_rate=parts.baud_rate(parts.BAUD_ABBREVIATIONS),
    data_bits=integer(7, 8),
    parity=choice(parts.PARITIES, "None, Odd or Even"),
    register=register,
    hold_offset_key="Hold Offset",
)
protocol = choice(parts.MODES, "RTU or ASCII")
