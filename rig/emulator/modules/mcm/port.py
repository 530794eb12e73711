"""One application port, put together from its configuration."""

from abc import ABC, abstractmethod

from rig.clock import Scheduler
from rig.emulator.modules.counters import PortCounters
from rig.emulator.modules.database import Database
from rig.emulator.modules.lifetime import MILLISECOND
from rig.emulator.modules.mcm.config import MASTER_TYPE, NO_POINTER, Mode, PortConfig
from rig.emulator.modules.mcm.model import Model
from rig.emulator.modules.modbus.framing import Ascii, Framing, Rtu
from rig.emulator.modules.modbus.master import Master, MasterSettings
from rig.emulator.modules.modbus.serial_port import SerialPort
from rig.emulator.modules.modbus.slave import Slave
from rig.emulator.modules.modbus.slave_functions import SlaveFunctions
from rig.emulator.modules.modbus.transmitter import Handshake
from rig.emulator.wires import WireEnd

_RUN_INDICATOR_ON = 0xFF


class Port(ABC):
    model: Model

    def __init__(self, clock: Scheduler, wire: WireEnd, number: int, config: PortConfig, database: Database) -> None:
        self.number = number
        self.config = config
        self.counters = PortCounters()
        self.serial = SerialPort(clock, wire, config.line, self._framing(), self._handshake())
        self.engine: Master | Slave | None = None
        if config.enabled and config.type == MASTER_TYPE:
            self.engine = Master(clock, self.serial, database, self.counters, self._polling(), self.model.master_rules)
        elif config.enabled:
            self.engine = self._slave(clock, self._functions(database))

    @property
    def master(self) -> Master | None:
        return self.engine if isinstance(self.engine, Master) else None

    def start(self) -> None:
        if self.engine is not None:
            self.engine.start()

    def stop(self) -> None:
        if self.engine is not None:
            self.engine.stop()

    def _framing(self) -> Framing:
        return Ascii() if self.config.protocol is Mode.ASCII else Rtu()

    def _handshake(self) -> Handshake:
        config = self.config
        return Handshake(config.rts_on * MILLISECOND, config.rts_off * MILLISECOND, config.use_cts)

    def _polling(self) -> MasterSettings:
        config = self.config
        # In the MVI69-MCM's manual:
        # A failed slave goes to status 2 as in 5.5.2, not to 3 as in 5.5.1.
        # The poll interval holds back continuous commands only: 2.4.4 says that, and also says all.
        return MasterSettings(
            commands=config.commands,
            floats=config.addresses.floats,
            command_delay=config.command_delay * MILLISECOND,
            response_timeout=config.response_timeout * MILLISECOND,
            retries=config.retries,
            error_delay=config.error_delay,
            error_pointer=None if config.error_pointer == NO_POINTER else config.error_pointer,
        )

    def _slave(self, clock: Scheduler, functions: SlaveFunctions) -> Slave:
        return Slave(clock, self.serial, functions, self.counters, self.config.slave_address, self._response_delay())

    def _response_delay(self) -> float:
        return self.config.response_delay * MILLISECOND

    def _identity(self) -> bytes:
        return bytes([self.config.slave_address, _RUN_INDICATOR_ON]) + self.model.name.encode("ascii")

    @abstractmethod
    def _functions(self, database: Database) -> SlaveFunctions: ...
