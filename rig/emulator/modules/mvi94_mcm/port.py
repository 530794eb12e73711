"""The application port (3.2 to 3.4)."""

from rig.clock import Scheduler
from rig.emulator.modules.counters import PortCounters
from rig.emulator.modules.database import Database
from rig.emulator.modules.lifetime import MILLISECOND
from rig.emulator.modules.mcm import port
from rig.emulator.modules.mcm.model import SLAVE_FUNCTIONS
from rig.emulator.modules.modbus.commands import NO_ERROR
from rig.emulator.modules.modbus.protocol import BROADCAST, Message
from rig.emulator.modules.modbus.serial_port import SerialPort
from rig.emulator.modules.modbus.slave import Slave
from rig.emulator.modules.modbus.slave_functions import SlaveFunctions
from rig.emulator.modules.modbus.slave_memory import DatabaseWriter, SlaveMemory
from rig.emulator.modules.mvi94_mcm.config import Config, PortType
from rig.emulator.modules.mvi94_mcm.model import MODEL
from rig.emulator.modules.mvi94_mcm.pass_through import PassThroughFunctions, PassThroughSlot
from rig.emulator.wires import WireEnd


class LimitedMemory(SlaveMemory):
    """The Maximum Register bounds reads as it does writes (3.1)."""

    def check_readable(self, start: int, count: int) -> None:
        self.check_writable(start, count)


class GuardedSlave(Slave):
    """3.4 says only that the guard band lies between packets on a multi-drop line.

    We take a packet that follows another device's sooner than that as more of the same traffic, and ignore it.
    The default band is the silence that ends a frame, which every packet has had.
    """

    def __init__(
        self,
        clock: Scheduler,
        serial: SerialPort,
        functions: SlaveFunctions,
        counters: PortCounters,
        address: int,
        response_delay: float,
        guard_band: float,
    ) -> None:
        super().__init__(clock, serial, functions, counters, address, response_delay)
        self._receiver = serial.receiver
        self._guard_band = guard_band
        self._after_foreign_packet = False

    def _on_message(self, request: Message | None) -> None:
        if not (self._after_foreign_packet and self._within_guard_band()):
            ours = request is not None and (request.node == BROADCAST or self._is_addressed(request))
            self._after_foreign_packet = not ours
            super()._on_message(request)

    def _within_guard_band(self) -> bool:
        return self._receiver.silence_before < self._guard_band


class Port(port.Port):
    model = MODEL

    def __init__(
        self, clock: Scheduler, wire: WireEnd, config: Config, database: Database, pass_through: PassThroughSlot
    ) -> None:
        self._module_config = config
        self._pass_through = pass_through
        super().__init__(clock, wire, 1, config.ports[0], database)

    @property
    def has_command_errors(self) -> bool:
        return self.master is not None and any(entry.error != NO_ERROR for entry in self.master.commands.entries)

    def _functions(self, database: Database) -> SlaveFunctions:
        config = self.config
        memory = LimitedMemory(database, DatabaseWriter(database))
        if config.type is PortType.SLAVE:
            return SlaveFunctions(memory, config.addresses, SLAVE_FUNCTIONS, self._identity())
        swap = config.type is PortType.PASS_THROUGH_SWAPPED
        return PassThroughFunctions(memory, config.addresses, self._identity(), self._pass_through, swap)

    def _slave(self, clock: Scheduler, functions: SlaveFunctions) -> Slave:
        if self._module_config.use_guard_band:
            address, band = self.config.slave_address, self._module_config.guard_band * MILLISECOND
            return GuardedSlave(clock, self.serial, functions, self.counters, address, self._response_delay(), band)
        return super()._slave(clock, functions)
