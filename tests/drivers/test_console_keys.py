"""Which of the keys R and S sends the module's file, against emulated consoles of both protocols."""

from contextlib import ExitStack, closing

import pytest

from rig.bench.plans import virtual_plans
from rig.drivers.console import EXCHANGED, USUAL
from rig.emulator.defects.patches import around, result
from rig.emulator.modules.console.menus import Item
from rig.errors import BenchError

TRANSFER = "console.file_transfer.FileTransfer"


@pytest.fixture(params=["mvi69-mcm", "mvi71-mnet"])
def model(request):
    return request.param


@pytest.fixture
def receptions():
    """One entry for each time that the module began to take a file."""
    return []


@pytest.fixture
def console_with(model, receptions):
    noting = around(f"{TRANSFER}.receive", lambda usual, it: (receptions.append(it), usual(it)))
    with ExitStack() as undo:

        def build(*patches):
            for patch in (noting, *patches):
                patch.apply(undo)
            return undo.enter_context(closing(virtual_plans(model)[0].open())).console

        yield build


def exchanged(model, label=lambda key, text: f"{key}=Configuration File"):
    def change(item):
        if "Transfer Configuration" not in item.label:
            return item
        key = "R" if item.keys == "S" else "S"
        return Item(key, label(key, item.label[2:]), item.action)

    return result(f"{model.replace('-', '_')}.debug_console.Item", change)


def round_trip(console):
    name, data = console.fetch_file()
    assert data.startswith(b"[Module]") or b"\n[Module]" in data
    console.load_file(name, data + b"# more\r\n")
    assert console.fetch_file() == (name, data + b"# more\r\n")
    return console.transfer_keys()


def test_the_usual_keys_need_no_trial(console_with, receptions):
    assert round_trip(console_with()) == USUAL
    assert len(receptions) == 1


def test_exchanged_keys_are_found_by_one_cancelled_transfer(model, console_with, receptions):
    assert round_trip(console_with(exchanged(model))) == EXCHANGED
    assert len(receptions) == 2


def test_labels_that_say_so_spare_the_module_that_trial(model, console_with, receptions):
    assert round_trip(console_with(exchanged(model, "{}={}".format))) == EXCHANGED
    assert len(receptions) == 1


def test_a_receiver_that_is_slow_to_speak_is_found_out(model, console_with):
    def late(usual, transfer):
        transfer._terminal.on_bytes = lambda _: None
        transfer._terminal.show("Get the file ready.")
        transfer._clock.call_later(4, lambda: usual(transfer))

    assert round_trip(console_with(exchanged(model), around(f"{TRANSFER}.receive", late))) == EXCHANGED


def test_a_file_is_offered_only_once_the_keys_are_known(model, console_with):
    name, data = console_with().fetch_file()
    console = console_with(exchanged(model))

    console.load_file(name, data + b"# more\r\n")

    assert console.fetch_file()[1] == data + b"# more\r\n"


def test_two_keys_that_take_a_file_are_an_error_and_get_none(console_with, receptions):
    console = console_with(around(f"{TRANSFER}.send", lambda _, it: it.receive()))

    with pytest.raises(BenchError, match="key R on the console asks for a file"):
        console.load_file("ANY.CFG", b"[Module]\r\n")

    assert [it._flash.file == b"[Module]\r\n" for it in receptions] == [False, False]
    assert b"Warm Boot" in console.to_main_menu()


def test_two_keys_that_send_are_an_error_on_loading(console_with):
    console = console_with(around(f"{TRANSFER}.receive", lambda _, it: it.send()))
    name, data = console.fetch_file()

    with pytest.raises(BenchError, match=r"did not ask for a file after key R|did not answer"):
        console.load_file(name, b"")

    assert console.fetch_file() == (name, data)
