"""Offers the PC's end of an emulated cable as a pseudo-terminal. POSIX only."""

import os
import select
import termios
import threading
import time
import tty
from contextlib import suppress
from dataclasses import replace

from rig.clock import Scheduler
from rig.emulator.silences import SpacedSender
from rig.emulator.wires import WireEnd
from rig.link import Burst

_POLL = 0.02
_INPUT_SPEED, _OUTPUT_SPEED = 4, 5
_BAUD_RATES = {
    getattr(termios, f"B{rate}"): rate
    for rate in (110, 150, 300, 600, 1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200)
}


class PseudoTerminal:
    """The client's baud rate counts. A pseudo-terminal drops parity and data bits, so those follow the module."""

    def __init__(self, clock: Scheduler, end: WireEnd, module_end: WireEnd) -> None:
        self._clock = clock
        self._end = end
        self._sender = SpacedSender(clock, end)
        self._module_end = module_end
        self._closed = False
        self._master, slave = os.openpty()
        self.url = os.ttyname(slave)
        tty.setraw(slave)
        settings = termios.tcgetattr(slave)
        settings[_INPUT_SPEED] = settings[_OUTPUT_SPEED] = getattr(termios, f"B{module_end.line.baud}")
        termios.tcsetattr(slave, termios.TCSANOW, settings)
        os.close(slave)
        os.set_blocking(self._master, False)
        self._attended = False
        with clock.exclusive():
            self._follow()
            end.on_data = self._on_data
            # With no modem lines to carry it, CTS is strapped high.
            end.set_rts(True)
        self._reader = threading.Thread(target=self._read, name=self.url, daemon=True)
        self._reader.start()

    def close(self) -> None:
        self._closed = True
        self._reader.join()
        with self._clock.exclusive():
            self._end.close()
            os.close(self._master)

    def _follow(self) -> None:
        baud = _BAUD_RATES.get(termios.tcgetattr(self._master)[_OUTPUT_SPEED], self._end.line.baud)
        self._end.configure(replace(self._module_end.line, baud=baud))

    def _read(self) -> None:
        while not self._closed:
            data = b""
            try:
                if select.select([self._master], [], [], _POLL)[0]:
                    data = os.read(self._master, 4096)
                self._attended = True
            except BlockingIOError:
                self._attended = True
            except OSError:
                # Reading fails while nobody has the terminal open.
                self._attended = False
                time.sleep(_POLL)
            with self._clock.exclusive():
                self._follow()
                self._sender.send(data)

    def _on_data(self, burst: Burst) -> None:
        # What is sent to nobody is lost, as on a wire; a later client must not find it waiting.
        if self._attended:
            with suppress(OSError):
                os.write(self._master, burst.data)
