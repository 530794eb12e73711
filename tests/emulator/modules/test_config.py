import pytest

from rig.emulator.modules.configfile import ConfigError, decode
from rig.emulator.modules.mvi69_mcm import default_config, read_config
from rig.link import Line
from tests.emulator.modules.rack import config, master

GOOD = master("1 0 0 10 0 7 3 0").decode()


def test_the_default_file():
    read = read_config(default_config(120).decode())
    assert (read.block_size, read.read_count, read.write_start, read.write_count) == (120, 480, 480, 480)
    assert {(port.enabled, port.type, port.slave_address, port.line) for port in read.ports} == {
        (True, 1, 1, Line(19200, 8, "N", 1))
    }


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("\r\n", "\n"),
        ("\r\n", "\r"),
        ("\r\n", "  # note: [x]\r\n\t"),
        (" ", "\xa0"),
        (" ", "\t "),
        ("[MCM Port 1]", "[ mcm  PORT 1 ]"),
        ("START", "start"),
        (": Yes", ":y"),
        (": No\r", ": 0\r"),
        ("None", "N"),
        ("19200", "192"),
        ("[Module]", "\ufeff[Extras]\r\nanything\r\n[Module]\r\nModule Type : MVI69-MCM"),
    ],
)
def test_a_file_is_read_as_people_save_it(old, new):
    assert old in GOOD
    assert read_config(GOOD.replace(old, new) + "\x1a") == read_config(GOOD)


@pytest.mark.parametrize("encoding", ["latin-1", "utf-8"])
def test_a_name_may_be_any_text(encoding):
    name = "Süd: pump #1 [a]\x85b"
    assert read_config(decode(GOOD.replace("MVI69-MCM", name).encode(encoding))).name == name


@pytest.mark.parametrize(("value", "baud"), [(110, 110), (12, 1200), (38, 38400), (576, 57600), (115, 115200)])
def test_baud_rates_may_be_abbreviated(value, baud):
    assert read_config(config(port2={"Baud Rate": value}).decode()).ports[1].line.baud == baud


@pytest.mark.parametrize("key", ["Module Name", "Backplane Fail Count", "Float Start", "RTS On", "Retry Count"])
def test_a_key_that_is_left_out_has_the_value_of_a_new_file(key):
    assert key in GOOD
    assert read_config(GOOD.replace(key, "#")) == read_config(GOOD)


def test_the_command_count_limits_the_list():
    file = master("1 0 0 1 0 7 3 0", "1 0 0 1 0 8 3 0", port={"Command Count": 1})
    assert [command.node for command in read_config(file.decode()).ports[0].commands] == [7]


@pytest.mark.parametrize(
    ("old", "new", "message", "place"),
    [
        ("19200", "19201", "use one of 110", "19201"),
        (": 500", ": 65536", "from 0 to 65535", "65536"),
        (": 500", ": 5OO", "whole number", "5OO"),
        ("MVI69-MCM", "x" * 81, "at most 80", "xxx"),
        ("Baud Rate", "Baud Rat", "write 'Baud Rate'", "Baud Rat "),
        ("[MCM Port 2]", "[MCM Prot 2]", "write 'MCM Port 2'", "Prot 2"),
        ("[MCM Port 2]", "[mcm port 1]", "already on line", "mcm port"),
        ("[MCM Port 2]", "[MCM Port 2", "end it with", "MCM Port 2"),
        ("RTS Off", "rts on", "already on line", "rts on"),
        ("Parity ", "# ", "has no 'Parity'", "[MCM Port 1]"),
        (": RTU", "= RTU", "no colon", "= RTU"),
        ("START\r\n", "", "START", "1 0 0 10"),
        ("END\r\n", "", "no END", "1 0 0 10"),
        ("END", "END\r\n9 9", "after END", "9 9"),
        ("7 3 0", "7 3", "8 whole numbers", "1 0 0 10"),
        ("7 3 0", "7 3 65536", "device address", "65536"),
        ("7 3 0", "7 3 0" + "\r\n1 0 0 1 0 7 3 0" * 99 + "\r\n9 9", "at most 100", "9 9"),
        ("Start       : 480", "Start : 479", "overlap", "479"),
        ("Start       : 480", "Start : 4521", "at most 479", "Write Register Count"),
        ("[Module]", "oops\r\n[Module]", "in no section", "oops"),
    ],
    ids=lambda value: value[:20],
)
def test_a_mistake_is_placed_and_explained(old, new, message, place):
    text = GOOD.replace(old, new, 1)
    with pytest.raises(ConfigError, match=message) as caught:
        read_config(text)
    assert place in text.split("\r\n")[caught.value.line - 1]


def test_an_empty_file_lacks_a_section():
    with pytest.raises(ConfigError, match=r"no \[Backplane 69\]") as caught:
        read_config("")
    assert caught.value.line is None
