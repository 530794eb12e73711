"""Characters, frames and the handshake of a serial port."""

from dataclasses import replace
from typing import Any

from rig.emulator.defects.defect import (
    MCM,
    MCM31,
    MVI94,
    SERIAL,
    Patch,
    defect,
)
from rig.emulator.defects.patches import (
    around,
    at_most,
    exchanged,
    fields,
    given,
    instead,
    plus,
    result,
    returns,
    skips,
    then,
)
from rig.emulator.modules.modbus.protocol import (
    EXCEPTION_FLAG,
    ExceptionCode,
    Message,
)


def _line(**changes: object) -> Patch:
    return given("modbus.serial_port.SerialPort.__init__", line=fields(**changes))


def _handshake(**changes: object) -> Patch:
    return given("modbus.transmitter.Transmitter.__init__", handshake=fields(**changes))


def _refuse_noise(slave: Any, request: Message | None) -> None:
    if request is None:
        slave._respond(Message(slave._address, EXCEPTION_FLAG, bytes([ExceptionCode.ILLEGAL_FUNCTION])))


DEFECTS = {
    SERIAL: [
        defect(
            "baud-4800-runs-at-9600",
            "baud-4800",
            "The divisor for 4800 baud is that for 9600.",
            _line(baud=instead({4800: 9600})),
        ),
        defect(
            "parities-exchanged",
            "parity-even",
            "Even parity is odd, and odd is even.",
            _line(parity=exchanged("E", "O")),
        ),
        defect("one-stop-bit-always", "two-stop-bits", "The second stop bit is never sent.", _line(stop_bits=1)),
        defect(
            "eight-data-bits-always", "seven-data-bits", "A setting of seven data bits is ignored.", _line(data_bits=8)
        ),
        defect(
            "crc-unchecked",
            "silent-on-bad-crc",
            "An RTU frame is taken whatever its CRC.",
            around("modbus.framing.Rtu.intact", lambda _, rtu, frame: len(frame) >= 4),
        ),
        defect(
            "lrc-unchecked",
            "silent-on-bad-lrc",
            "An ASCII frame is taken whatever its LRC.",
            around("modbus.framing.Ascii.intact", lambda _, ascii, frame: len(frame) >= 3),
        ),
        defect(
            "crc-high-byte-first",
            "master-speaks-rtu",
            "The bytes of the CRC are sent in the wrong order.",
            result("modbus.framing.Rtu.checksum", lambda crc: crc[::-1]),
        ),
        defect(
            "lrc-ones-complement",
            "slave-speaks-ascii",
            "The LRC that is sent is one too low.",
            result("modbus.framing.Ascii.checksum", lambda lrc: bytes([lrc[0] - 1 & 0xFF])),
        ),
        defect(
            "parity-errors-ignored",
            "silent-on-parity-error",
            "Characters with parity errors are taken as good.",
            given("modbus.receiver.Receiver.feed", burst=fields(damaged=False)),
        ),
        defect("rts-on-ignored", "rts-on-delay", "Data follows RTS at once.", _handshake(rts_on=0.0)),
        defect("rts-off-ignored", "rts-off-delay", "RTS falls with the last character.", _handshake(rts_off=0.0)),
        defect("cts-ignored", "cts-gates-sending", "The port sends while CTS is low.", _handshake(use_cts=False)),
        defect(
            "top-bit-stripped",
            "eight-data-bits",
            "A slave stores seven bits of each data byte.",
            given("modbus.slave_functions.from_bytes", data=lambda data: bytes(byte & 0x7F for byte in data)),
        ),
        defect(
            "ports-share-a-buffer",
            "ports-work-at-once",
            "A request on one port is lost while the other sends.",
            then("modbus.slave.Slave._respond", lambda it, reply: setattr(it._clock, "busy", it)),
            then("modbus.slave.Slave._on_sent", lambda it, *_: setattr(it._clock, "busy", None)),
            skips("modbus.slave.Slave._respond", lambda it, _: vars(it._clock).get("busy") not in (None, it)),
        ),
        defect(
            "noise-is-answered",
            "silent-at-another-rate",
            "A frame that cannot be read gets an exception.",
            then("modbus.slave.Slave._on_message", _refuse_noise),
            then("mcm31.slave.Slave._on_message", _refuse_noise),
        ),
    ],
    MCM: [
        defect(
            "rts-delays-are-signed",
            "longest-rts-delays",
            "An RTS delay above 32767 ms counts as negative, and so as none.",
            _handshake(rts_on=instead({65.535: 0}), rts_off=instead({65.535: 0})),
        ),
        defect(
            "cts-always-needed",
            "cts-not-monitored",
            "The port waits for CTS though Use CTS Line is off.",
            _handshake(use_cts=True),
        ),
        defect(
            "response-delay-ignored",
            "response-delay",
            "A slave replies at once.",
            returns("modbus.slave.Slave._response_delay", 0.0),
        ),
        defect(
            "response-delay-on-master",
            "response-delay-not-on-master",
            "A master waits for Minimum Response Delay between commands.",
            around(
                "mcm.port.Port._polling",
                lambda sound, port: replace(sound(port), command_delay=port.config.response_delay / 1000),
            ),
        ),
        defect(
            "response-delay-after-rts",
            "response-delay-before-rts",
            "RTS is already up during Minimum Response Delay.",
            returns("modbus.slave.Slave._response_delay", 0.0),
            around(
                "mcm.port.Port._handshake",
                lambda sound, port: fields(rts_on=plus(port.config.response_delay / 1000))(sound(port)),
            ),
        ),
        defect(
            "disabled-port-runs",
            "port-enable",
            "A port works though Enable is No.",
            given("mcm.config.PortConfig.__init__", enabled=True),
        ),
    ],
    MVI94: [
        defect(
            "guard-band-doubled",
            "guard-band",
            "The guard band lasts twice its setting.",
            given("mvi94_mcm.config.Config.__init__", guard_band=lambda time: 2 * time),
        ),
        defect(
            "guard-band-always-on",
            "guard-band-off",
            "The guard band applies though its timer is off.",
            given("mvi94_mcm.config.Config.__init__", use_guard_band=True),
        ),
        defect("ascii-has-no-parity", "seven-data-bits-in-doubt", "The port runs without parity.", _line(parity="N")),
        defect(
            "odd-parity-is-even",
            "parity-odd",
            "A port that is set to odd parity uses even.",
            _line(parity=instead({"O": "E"})),
        ),
    ],
    MCM31: [
        defect(
            "rts-delays-are-15-bits",
            "longest-rts-delays-run-out",
            "The RTS delays stop at 32767 ms.",
            _handshake(rts_on=at_most(32.767), rts_off=at_most(32.767)),
        ),
        defect(
            "rts-falls-early",
            "rts-outlasts-last-character",
            "RTS falls while the last character is still in the UART.",
            then("modbus.transmitter.Transmitter._transmit", lambda it: it._set_rts(False)),
        ),
        defect(
            "character-timeout-ignored",
            "inter-character-timeout",
            "A pause of 3.5 characters always ends a message.",
            returns("mcm31.port.Port._character_timeout", 0.0),
        ),
        defect(
            "frames-span-long-pauses",
            "frame-ends-at-silence",
            "A message goes on after a pause of up to a second.",
            returns("mcm31.port.Port._character_timeout", 1.0),
        ),
        defect(
            "port-2-is-always-a-slave",
            "port-role-pairs",
            "Port 2 cannot be a master.",
            given("mcm31.config.Config.__init__", ports=lambda ports: (ports[0], replace(ports[1], slave=True))),
        ),
    ],
}
