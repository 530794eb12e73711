"""A mistake in building a bench, or in its file, is not held against the module."""

import socket

import tomli_w

from rig.bench.emulated.loopback import loopback
from tests.nightly.runs import TRIVIAL


def test_ports_that_are_exchanged_stop_the_run(rig, lab):
    lab.exchange_ports()

    done = rig.run(TRIVIAL, "--bench", lab.file)

    assert done.returncode == 3
    assert "serial.port1 leads to the module's port 2" in done.stdout


def test_a_peer_that_the_module_cannot_reach_is_a_fault_of_the_bench(rig):
    with loopback("mvi71-mnet", "rack", None, None, False) as emulated:
        data = emulated.file.model_dump(exclude_unset=True, exclude_none=True)
        with socket.create_server(("127.0.0.1", 0)) as free:
            data["ethernet"]["peer_mbap"] = f"127.0.0.1:{free.getsockname()[1]}"
        (rig.folder / "rack.toml").write_text(tomli_w.dumps(data))

        done = rig("doctor", "--bench", "rack.toml")

    assert done.returncode == 3
    assert "FAULT peer       the module's client does not reach this PC" in done.stdout


def test_an_emulator_is_reported_as_one_whatever_the_file_says(rig, lab):
    lab.edit(emulated=None, faults=None)

    assert rig.run(TRIVIAL, "--bench", lab.file).returncode == 0
    assert [bench["emulated"] for bench in rig.results()["benches"]] == [True]
