"""The sections and keys of MNET.CFG (2.7.3 to 2.7.7). Each key has its value in a new file, and when left out."""

MODULE = "Module"
STATIC_ARP = "Static ARP Table"
CLIENT = "MNET Client 0"
COMMANDS = "MNET Client 0 Commands"
SERVERS = "MNET Servers"

_FLOATS = {"Float Flag": "No", "Float Start": "7000", "Float Offset": "2000"}
KEYS = {
    MODULE: {
        "Module Name": "MVI71-MNET",
        "Error/Status Pointer": "-1",
        "Read Register Start": "0",
        "Read Register Count": "600",
        "Write Register Start": "600",
        "Write Register Count": "600",
        "Failure Flag Count": "0",
        "Initialize Output Data": "No",
        "Pass-Through Mode": "0",
        "Duplex/Speed Code": "0",
    },
    CLIENT: {
        "Error/Status Pointer": "-1",
        "Minimum Command Delay": "0",
        "Command Error Pointer": "-1",
        "Response Timeout": "1000",
        "Retry Count": "0",
        **_FLOATS,
        "ARP Timeout": "5",
        "Command Error Delay": "0",
    },
    SERVERS: {
        **_FLOATS,
        "Output Offset": "0",
        "Bit Input Offset": "0",
        "Holding Register Offset": "0",
        "Word Input Offset": "0",
    },
}
COLUMNS = {
    STATIC_ARP: ("ip", "mac"),
    COMMANDS: ("enable", "internal", "poll", "count", "swap", "ip", "port", "node", "function", "address"),
}
