import pytest

from tests.emulator.modules.rack import Rack, config, rtu

ENRON = {"Float Flag": "Yes", "Float Start": 7000, "Float Offset": 2000, "Hold Offset": 5}


@pytest.mark.parametrize(
    ("write", "echo", "read", "result"),
    [
        ("05 00AC FF00", "05 00 AC FF 00", "03 000A 0001", "03 02 10 00"),
        ("06 0001 8003", "06 00 01 80 03", "04 0001 0001", "04 02 80 03"),
        ("0F 0013 000A 02 CDFD", "0F 00 13 00 0A", "01 0013 000C", "01 02 CD 01"),
        ("10 0087 0002 04 000A 0102", "10 00 87 00 02", "02 0870 0019", "02 04 0A 00 02 01"),
        ("06 0004 0012", "06 00 04 00 12", "17 0004 0002 0005 0001 02 0009", "17 04 00 12 00 09"),
        ("16 0004 00F2 0025", "16 00 04 00 F2 00 25", "03 0004 0001", "03 02 00 05"),
    ],
)
def test_what_is_written_is_read_back(write, echo, read, result):
    port = Rack(config()).port1
    assert port.ask(f"01 {write}") == f"01 {echo}"
    assert port.ask(f"01 {read}") == f"01 {result}"


def test_diagnostics_and_slave_id():
    port = Rack(config()).port1
    assert port.ask("01 08 0000 A537") == "01 08 00 00 A5 37"
    assert bytes.fromhex(port.ask("01 11")) == b"\x01\x11\x0b\x01\xffMVI69-MCM"


@pytest.mark.parametrize(
    ("request_", "code"),
    [
        ("07", 1),
        ("08 0001 0000", 1),
        ("03 1F3F 0002", 2),
        ("06 1388 0001", 2),
        ("17 FFFF 0001 0000 0001 02 0009", 2),
        ("03 0000 0000", 3),
        ("03 0000 007E", 3),
        ("01 0000 07D1", 3),
        ("03 0000", 3),
        ("05 0000 1234", 3),
        ("10 0000 0002 02 0001", 3),
        ("0F 0000 0009 01 FF", 3),
    ],
)
def test_a_refused_request_changes_nothing_and_is_counted(request_, code):
    rack = Rack(config())
    assert rack.port1.ask(f"01 {request_}") == f"01 {int(request_[:2], 16) | 0x80:02X} {code:02X}"
    assert rack.port1.ask("01 03 0000 0001") == "01 03 02 00 00"
    assert rack.database(6682, 4) == [2, 2, 1, 0]
    assert rack.database(6699, 2) == [0, code]


def test_each_table_has_its_offset():
    offsets = {"Output Offset": 10, "Bit Input Offset": 11, "Hold Offset": 12, "Word Input Offset": 13}
    rack = Rack(config(port1=offsets))
    rack.port2.ask("01 10 000A 0004 08 0001 0002 0003 0004")
    assert [rack.port1.ask(f"01 0{f} 0000 0008")[-2:] for f in (1, 2)] == ["01", "02"]
    assert [rack.port1.ask(f"01 0{f} 0000 0001")[-2:] for f in (3, 4)] == ["03", "04"]


def test_an_enron_register_is_two_words():
    rack = Rack(config(port1=ENRON))
    rack.port1.ask("01 10 1B59 0001 04 0001 0002")
    rack.port1.ask("01 06 1B5A 0003 0004")
    assert rack.database(2002, 4) == [1, 2, 3, 4]
    assert rack.port1.ask("01 03 1B59 0002") == "01 03 08 00 01 00 02 00 03 00 04"


def test_broadcasts_and_other_slaves_get_no_response():
    rack = Rack(config())
    assert [rack.port1.ask(r) for r in ("00 06 0000 0007", "02 06 0001 0007", "00 03 0000 0001")] == [""] * 3
    assert rack.database(0, 2) == [7, 0]


def test_a_disabled_port_is_silent():
    rack = Rack(config(port1={"Enable": "No"}))
    assert (rack.port1.ask("01 08 0000"), rack.port2.ask("01 08 0000")) == ("", "01 08 00 00")


def test_the_response_delay_is_kept():
    port = Rack(config(port1={"Minimum Response Delay": 100})).port1
    end = port.wire.send(rtu("01 11"))
    port.clock.wait(1)
    assert 0.1 <= port.starts[0] - end < 0.105


def test_a_flood_of_requests_does_not_queue_without_bound():
    port = Rack(config(port1={"Minimum Response Delay": 1000})).port1
    for _ in range(100):
        port.send(rtu("01 11"), wait=0.005)
    port.clock.wait(10)
    assert len(port.heard) == 8
