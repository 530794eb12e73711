"""`rig emulate --config` among programs that are not ours."""

import asyncio
import subprocess
import sys
import time
import tomllib

import pytest
from pycomm3 import LogixDriver
from pymodbus.client import ModbusSerialClient
from pymodbus.server import ModbusSerialServer
from pymodbus.simulator import DataType, SimData, SimDevice

from rig.paths import FIXTURES

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs pseudo-terminals")

POLLED = list(range(700, 710))


@pytest.fixture
def addresses(rig):
    with rig.emulator("--pty", "--config", FIXTURES / "configs" / "mvi69-mcm.cfg"):
        yield tomllib.loads((rig.folder / "bench.toml").read_text())


def until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def test_the_master_port_polls_a_pymodbus_slave_into_the_plc(addresses):
    def read_back():
        with LogixDriver(addresses["plc"]["path"]) as plc:
            until(lambda: plc.read("Rig.ReadData{10}").value == POLLED)

    async def serve():
        device = SimDevice(5, SimData(0, values=POLLED, datatype=DataType.REGISTERS))
        server = ModbusSerialServer(device, port=addresses["serial"]["port1"], baudrate=19200)
        await server.serve_forever(background=True)
        try:
            await asyncio.to_thread(read_back)
        finally:
            await server.shutdown()

    asyncio.run(serve())


def test_the_slave_port_answers_mbpoll_at_its_own_baud_rate_only(addresses, tool):
    def mbpoll(baud, *arguments):
        command = [tool("mbpoll"), "-mrtu", f"-b{baud}", "-Pnone", "-a2", "-0", "-1", "-o2"]
        return subprocess.run([*command, *arguments], capture_output=True, text=True, timeout=60)

    port = addresses["serial"]["port2"]
    with LogixDriver(addresses["plc"]["path"]) as plc:
        plc.write("Rig.WriteData[3]", 1234)
        until(lambda: "[243]: \t1234" in mbpoll(19200, "-r243", port).stdout)
        assert mbpoll(19200, "-r50", port, "4321").returncode == 0
        until(lambda: plc.read("Rig.ReadData[50]").value == 4321)

    assert "timed out" in mbpoll(9600, "-r243", port).stderr


def test_the_slave_port_answers_a_request_that_follows_a_broadcast(addresses):
    with ModbusSerialClient(addresses["serial"]["port2"], baudrate=19200, timeout=10, retries=0) as client:
        client.write_registers(0, POLLED * 10, device_id=0, no_response_expected=True)
        assert client.read_holding_registers(0, count=10, device_id=2).registers == POLLED
