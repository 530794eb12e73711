import os
import select
import subprocess

import pytest

from rig.emulator.modules.console import ymodem
from rig.emulator.modules.console.ymodem import ABORT, ACK, END_OF_BATCH, EOT, INVITE, NAK
from tests.emulator.modules.rack import Rack, config

OLD = config()
NEW = config(port1={"Slave Address": 9}) + b"# caf\xe9\x1a"


def begin(key):
    rack = Rack(OLD)
    assert "Press Y key to confirm configuration" in rack.console.type(key)
    assert rack.console.send(b"y") == (INVITE if key == "R" else b"")
    return rack


def blocks(file, size):
    return [ymodem.encode(1 + at // size, file[at : at + size]) for at in range(0, len(file), size)]


def download(rack, file, size=1024):
    assert rack.console.send(ymodem.header("a.cfg", len(file))) == ACK + INVITE
    assert {rack.console.send(block) for block in blocks(file, size)} == {ACK}
    assert rack.console.send(EOT) == ACK + INVITE
    return rack.console.send(END_OF_BATCH)


@pytest.mark.parametrize("size", [128, 1024])
def test_a_received_file_is_kept_and_booted(size):
    rack = begin("R")
    assert (download(rack, NEW, size), rack.module.running) == (ACK, False)
    rack.wait(0.6)
    assert (rack.module.flash.file, rack.port1.ask("09 08 0000")) == (NEW, "09 08 00 00")


def test_a_bad_file_is_reported_and_the_old_one_kept():
    rack = begin("R")
    assert b"Error in line 21: 'Baud Rate'" in download(rack, NEW.replace(b"19200", b"7"))
    assert (rack.module.flash.file, rack.module.running) == (OLD, True)


def test_the_receiver_recovers_from_line_trouble():
    rack = begin("R")
    send = rack.console.send
    first, second, third = blocks(NEW, 1024)
    send(ymodem.header("a.cfg", len(NEW)))
    assert [send(first[:-1] + b"?"), send(first), send(first), send(EOT)] == [NAK, ACK, ACK, NAK]
    assert [send(b"?" + second[1:]), send(second[:99], wait=1.1), send(second)] == [NAK, NAK, ACK]
    for packet in third, EOT, END_OF_BATCH:
        send(packet)
    assert rack.module.flash.file == NEW


@pytest.mark.parametrize("key", "RS")
@pytest.mark.parametrize(("data", "wait"), [(ABORT, 0.3), (b"", 61)])
def test_a_cancelled_or_abandoned_transfer_returns_to_the_menu(key, data, wait):
    rack = begin(key)
    assert b"failed" in rack.console.send(data, wait)
    assert "MENU" in rack.console.type("?")


def test_the_receiver_cancels_a_file_that_is_too_large(monkeypatch):
    monkeypatch.setattr("rig.emulator.modules.console.ymodem_receiver.LARGEST_FILE", 1024)
    send = begin("R").console.send
    first, second, _ = blocks(NEW, 1024)
    send(ymodem.header("a.cfg", len(NEW)))
    assert send(first) == ACK
    assert send(second).startswith(ABORT)


def test_the_sender_repeats_what_is_refused():
    send = begin("S").console.send
    header = send(INVITE)
    assert (header, send(NAK)) == (ymodem.header("MVI69MCM.CFG", len(OLD)), header)
    first, second, third = blocks(OLD, 1024)
    assert [send(ACK + INVITE), send(NAK), send(ACK), send(ACK)] == [first, first, second, third]
    assert [send(ACK), send(NAK), send(ACK + INVITE)] == [EOT, EOT, END_OF_BATCH]
    assert b"was sent" in send(ACK)


def converse(rack, key, command, folder):
    rack.console.type(key)
    with subprocess.Popen(command, cwd=folder, bufsize=0, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as tool:
        try:
            said = b"Y"
            while said:
                tool.stdin.write(rack.console.send(said))
                assert select.select([tool.stdout], [], [], 20)[0], f"{command[0]} fell silent"
                said = os.read(tool.stdout.fileno(), 4096)
        except BrokenPipeError:
            pass  # It may leave before the module's closing words.
        except BaseException:
            tool.kill()
            raise
    assert tool.returncode == 0


def test_lrzsz_gets_back_the_file_that_it_sent(tool, tmp_path):
    rack = Rack(OLD)
    (tmp_path / "new.cfg").write_bytes(NEW)
    converse(rack, "R", [tool("sb"), "-q", "-k", "new.cfg"], tmp_path)
    rack.wait(1)
    converse(rack, "S", [tool("rb"), "-q"], tmp_path)
    (received,) = set(tmp_path.iterdir()) - {tmp_path / "new.cfg"}
    assert received.read_bytes() == NEW
