"""The card: its images, boots, faults and web page."""

from collections.abc import Mapping, Sequence
from functools import partial

from rig.clock import Scheduler
from rig.emulator.modules.card import HALT, TRANSMIT_TIMEOUTS, Card
from rig.emulator.modules.identity import Revision
from rig.emulator.modules.modbus_tcp.client import mac_of
from rig.emulator.modules.mvi69e_mbtcp import leds, web
from rig.emulator.modules.mvi69e_mbtcp.application import Application, Board
from rig.emulator.modules.mvi69e_mbtcp.calendar import Calendar
from rig.emulator.modules.mvi69e_mbtcp.config_keys import Mode
from rig.emulator.modules.mvi69e_mbtcp.model import DATABASE_WORDS
from rig.emulator.modules.mvi69e_mbtcp.program import Program
from rig.emulator.modules.words import padded
from rig.emulator.network import Nic

_FAILURE_BLINK = "failure-blink"
_REBOOT_DELAY = 0.05
"""Time for the response to a download to leave."""


class Mvi69eMbtcp(Card[Program]):
    """A `rig.emulator.slot.BackplaneCard`. `flash` is the configuration file, in legacy mode only."""

    led_names = leds.NAMES
    fault_names = (*TRANSMIT_TIMEOUTS, _FAILURE_BLINK, HALT)
    amperes = 0.41
    """8.1.2 allows 0.5."""

    def __init__(self, clock: Scheduler, nic: Nic, firmware: str, mode: Mode, flash: bytes = b"") -> None:
        super().__init__(clock)
        self._board = Board(nic, mode, Revision.parse(firmware), Calendar(clock), self._boot)
        self._flash = flash if mode.legacy else None
        self._input_image: Sequence[int] = ()
        self._kept_words: Sequence[int] = ()

    @property
    def running(self) -> bool:
        return self._application is not None

    def power(self, on: bool) -> None:
        if on != self._powered:
            self._input_image = self._kept_words = ()
        super().power(on)

    def exchange(self, output_image: Sequence[int], running: bool) -> Sequence[int]:
        if program := self.program:
            configuring = program.application is None
            self._input_image = program.exchange(output_image, running) or self._input_image
            if configuring:
                self._apply_faults(program)
        if len(self._input_image) != (size := len(output_image) + 1):
            self._input_image = padded(self._input_image, size)
        return self._input_image

    @property
    def _application(self) -> Application | None:
        return self.program.application if self.program else None

    def _boot(self, warm: bool) -> None:
        """Only a cold boot clears the database (8.4.21, 8.4.22). Both fetch the configuration again (5.4.1)."""
        application = self._application
        self._kept_words = application.database.read(0, DATABASE_WORDS) if warm and application else ()
        self._restart()

    def _load(self, life: Scheduler) -> Program:
        program = Program(life, self._board, self._flash, self._kept_words)
        routes: dict[str, web.Handler] = {"GET /": lambda _: web.status_page(self._status_rows(program))}
        if self._flash is not None:
            routes |= {"GET /emulator/config": lambda _: self._flash or b"", "PUT /emulator/config": self._download}
        self._board.nic.listen(web.WEB_PORT, partial(web.WebSession, routes))
        return program

    def _download(self, file: bytes) -> bytes:
        """Stands in for the undocumented download of 6.3."""
        self._flash = file
        self._life.call_later(_REBOOT_DELAY, partial(self._boot, False))
        return b""

    def _status_rows(self, program: Program) -> dict[str, str]:
        board, host = self._board, str(self._board.nic.interface.ip)
        return {
            "Module Name": program.application.config.name if program.application else "",
            "Ethernet Address (MAC)": mac_of(host).hex(":").upper(),
            "IP Address": host,
            "Product Revision": f"{board.revision.text} emulated",
            "Firmware Version Date": "01/01/20 - 01",
            "Serial Number": "00000001",
            "Legacy Mode": "Yes" if board.mode.legacy else "No",
            "Status": "Running" if program.application else "Configuring",
            "Uptime": web.uptime(self._clock.now() - program.started_at),
        }

    def _apply_faults(self, program: Program) -> None:
        clients = program.application.clients if program.application else []
        for client, fault in zip(clients, TRANSMIT_TIMEOUTS, strict=False):
            client.port.stuck = fault in self._faults

    def _leds(self) -> Mapping[str, str]:
        now, application = self._clock.now(), self._application
        lit = leds.of_program(now, self.program) if self.program else leds.HALTED if self._halted else leds.BOOTING
        if _FAILURE_BLINK in self._faults:
            lit = leds.with_failure_blink(now, lit)
        return lit | leds.of_port(now, self._board.nic, slow=application is not None and application.config.slow_link)
