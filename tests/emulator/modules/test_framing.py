import pytest

from rig.emulator.modules.modbus.framing import Ascii, Rtu
from rig.emulator.modules.modbus.protocol import Message
from rig.link import Line
from tests.emulator.modules.rack import Rack, config, rtu

READ = rtu("01 03 0000 0001")
ZERO = rtu("01 03 02 0000")
ASCII_READ = b":010300000001FB\r\n"
ASCII_ZERO = b":0103020000FA\r\n"


def test_checksums_match_known_frames():
    assert Rtu().encode(Message(0x11, 3, bytes.fromhex("006B0003"))).hex() == "1103006b00037687"
    assert Ascii().encode(Message(0x11, 4, bytes.fromhex("020000"))) == b":1104020000E9\r\n"


@pytest.mark.parametrize(("gap", "expected"), [(0, ZERO), (3, ZERO), (3.5, b""), (10, b"")])
def test_a_silence_of_three_and_a_half_characters_ends_an_rtu_frame(gap, expected):
    port = Rack(config()).port1
    port.send(READ[:3], wait=gap * Line().character_time)
    assert port.send(READ[3:]) == expected


def test_rtu_frames_with_no_silence_between_them_are_one_corrupt_frame():
    port = Rack(config()).port1
    assert port.send(rtu("00 06 0000 0007") + READ) == b""
    assert port.send(READ) == ZERO


@pytest.mark.parametrize("bad", [READ[:-1] + b"\0", READ[:3], b"\xff" + READ, bytes(range(256)) * 9])
def test_a_corrupt_rtu_frame_is_counted_and_not_answered(bad):
    rack = Rack(config())
    assert rack.port1.send(bad) == b""
    assert rack.database(6685) >= [1]
    assert rack.port1.send(READ) == ZERO


def test_an_ascii_frame_may_trickle_in_behind_noise():
    port = Rack(config(port1={"Protocol": "ASCII"})).port1
    replies = [port.send(bytes([byte])) for byte in b"xx:01" + ASCII_READ.lower()]
    assert b"".join(replies) == ASCII_ZERO
    assert port.send(ASCII_READ * 2) == ASCII_ZERO * 2


@pytest.mark.parametrize("bad", [b":010300000001FC\r\n", b":01030000001FB\r\n", b":\r\n", b":0103"])
def test_a_corrupt_ascii_frame_is_counted_and_not_answered(bad):
    rack = Rack(config(port1={"Protocol": "ASCII"}))
    assert rack.port1.send(bad, wait=1.1) == b""
    assert rack.database(6685) == [1]
    assert rack.port1.send(ASCII_READ) == ASCII_ZERO


@pytest.mark.parametrize("line", [Line(9600), Line(parity="E")])
@pytest.mark.parametrize(("mode", "frame", "reply"), [("RTU", READ, ZERO), ("ASCII", ASCII_READ, ASCII_ZERO)])
def test_another_character_format_is_an_error(line, mode, frame, reply):
    rack = Rack(config(port1={"Protocol": mode}))
    rack.port1.wire.configure(line)
    assert rack.port1.send(frame) == b""
    assert rack.database(6685) == [1]
    rack.port1.wire.configure(Line())
    assert rack.port1.send(frame) == reply


def test_rts_surrounds_a_transmission_by_its_delays():
    rack = Rack(config(port1={"RTS On": 30, "RTS Off": 50}))
    edges = []
    rack.port1.wire.on_cts = lambda level: edges.append(rack.clock.now())
    rack.port1.send(READ)
    assert edges == pytest.approx([rack.port1.starts[0] - 0.03, rack.port1.ends[0] + 0.05])


def test_a_response_waits_for_cts():
    port = Rack(config(port1={"Use CTS Line": "Yes"})).port1
    assert port.send(READ, wait=0.1) == b""
    port.wire.set_rts(True)
    port.clock.wait(0.1)
    assert port.heard == [ZERO]
