"""Offers the PC's end of an emulated cable over RFC 2217, as a serial device server would."""

import socket
import threading
import time
from contextlib import suppress
from dataclasses import replace
from typing import Any

from serial.rfc2217 import PortManager

from rig.clock import Scheduler
from rig.emulator.server import HOST
from rig.emulator.silences import SpacedSender
from rig.emulator.wires import WireEnd
from rig.link import Burst

_POLL = 0.1
_HANDOVER = 0.5
_LONGEST_OPTION = 4096
_BUFFERED_SECONDS, _LONGEST_HOLD = 30.0, 1.0
_LINE_FIELDS = {"baudrate": "baud", "bytesize": "data_bits", "parity": "parity", "stopbits": "stop_bits"}
_ALLOWED = {"bytesize": (5, 6, 7, 8), "parity": ("N", "E", "O"), "stopbits": (1, 2)}


class _Port:
    """A cable's end, with the attributes of a pyserial port that PortManager uses."""

    dsr = cd = True
    ri = xonxoff = rtscts = False

    def __init__(self, end: WireEnd) -> None:
        self.__dict__["end"] = end

    def __getattr__(self, name: str) -> Any:
        end = self.__dict__["end"]
        return end.cts if name == "cts" else getattr(end.line, _LINE_FIELDS[name])

    def __setattr__(self, name: str, value: Any) -> None:
        end = self.__dict__["end"]
        if name == "rts":
            end.set_rts(value)
        elif name in _LINE_FIELDS:
            if value not in _ALLOWED.get(name, (value,)):
                raise ValueError(value)
            end.configure(replace(end.line, **{_LINE_FIELDS[name]: value}))

    def reset_input_buffer(self) -> None:
        """Nothing is held back."""

    reset_output_buffer = reset_input_buffer


class _Client:
    def __init__(self, connection: socket.socket, end: WireEnd) -> None:
        self.connection = connection
        self.manager = PortManager(_Port(end), self)  # type: ignore[arg-type]

    def write(self, data: bytes) -> None:
        """A client that does not read is cut off, rather than let it hold up the emulator for long."""
        try:
            self.connection.sendall(data)
        except OSError:
            self.hang_up()

    def hang_up(self) -> None:
        with suppress(OSError):
            self.connection.shutdown(socket.SHUT_RDWR)


class DeviceServer:
    """Serves one client at a time, on a free loopback port."""

    def __init__(self, clock: Scheduler, end: WireEnd) -> None:
        self._clock = clock
        self._end = end
        self._sender = SpacedSender(clock, end)
        self._client: _Client | None = None
        self._free = threading.Lock()
        self._closed = False
        self._listener = socket.create_server((HOST, 0))
        self._listener.settimeout(_POLL)
        self.url = f"rfc2217://{HOST}:{self._listener.getsockname()[1]}"
        end.on_data = self._on_data
        end.on_cts = self._on_cts
        threading.Thread(target=self._accept, name=self.url, daemon=True).start()

    def close(self) -> None:
        self._closed = True
        if client := self._client:
            client.hang_up()

    def _accept(self) -> None:
        with self._listener:
            while not self._closed:
                with suppress(OSError):
                    connection, _ = self._listener.accept()
                    threading.Thread(target=self._serve, args=(connection,), daemon=True).start()

    def _serve(self, connection: socket.socket) -> None:
        with connection:
            if not self._free.acquire(timeout=_HANDOVER):
                return
            # PortManager trusts its client, and raises whatever a malformed option leads to.
            with suppress(Exception):
                self._converse(connection)
            with self._clock.exclusive():
                self._client = None
                self._end.set_rts(False)
            self._free.release()

    def _converse(self, connection: socket.socket) -> None:
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        connection.settimeout(_POLL)
        with self._clock.exclusive():
            client = self._client = _Client(connection, self._end)
        while not self._closed:
            try:
                received = connection.recv(4096)
            except TimeoutError:
                continue
            if not received:
                return
            with self._clock.exclusive():
                end = self._sender.send(b"".join(client.manager.filter(received)))
            if len(client.manager.suboption or b"") > _LONGEST_OPTION:
                return
            # Like a real server's, the buffer is finite: a flood is held back in the socket.
            time.sleep(min(_LONGEST_HOLD, max(0.0, end - self._clock.now() - _BUFFERED_SECONDS)))

    def _on_data(self, burst: Burst) -> None:
        if self._client and burst.data:
            self._client.write(burst.data.replace(b"\xff", b"\xff\xff"))

    def _on_cts(self, level: bool) -> None:
        if self._client:
            self._client.manager.check_modem_lines()
