"""One of the module's clients (3.2.3, 3.2.4)."""

import math
import struct

from rig.clock import Scheduler
from rig.emulator.modules.counters import PortCounters
from rig.emulator.modules.database import Database
from rig.emulator.modules.modbus.command_list import Entry
from rig.emulator.modules.modbus.commands import NO_ERROR
from rig.emulator.modules.modbus.master import MasterSettings
from rig.emulator.modules.modbus.protocol import BIT_FUNCTIONS, Message
from rig.emulator.modules.modbus.requester import Outcome
from rig.emulator.modules.modbus_tcp.master import TcpMaster
from rig.emulator.modules.mvi69e_mbtcp.client_port import Port
from rig.emulator.modules.mvi69e_mbtcp.command_list import CommandList, CommandReader
from rig.emulator.modules.mvi69e_mbtcp.config import ClientCommand, ClientConfig
from rig.emulator.modules.mvi69e_mbtcp.config_keys import Mode
from rig.emulator.modules.mvi69e_mbtcp.model import DISABLED, FLOAT_OVERRIDE, LINK_CODES, WORD_OVERRIDE
from rig.emulator.modules.words import from_bytes, ones, signed

MOST_SEQUENCE_RESULTS = 15


class Client(TcpMaster):
    """It polls while it is enabled, active and allowed to."""

    commands: CommandList
    port: Port

    def __init__(self, clock: Scheduler, port: Port, database: Database, config: ClientConfig, mode: Mode) -> None:
        self.config = config
        self.counters = PortCounters()
        self.active = config.enabled and config.start_active
        self.current_error = self.last_error = NO_ERROR
        self.sequence_results: list[tuple[int, int]] = []
        """The number and the error of each event sequence command that the processor has yet to hear of."""
        self.data_event: Entry | None = None
        """The event with data that is under way."""
        self.data_event_error: int | None = None
        self._database = database
        self._sequences_under_way: list[ClientCommand] = []
        self._allowed = self._polling = self._latest_failed = False
        super().__init__(clock, port, database, self.counters, config.polling, mode.rules, LINK_CODES)
        self.commands.activate(self._starting_bits(mode))

    @property
    def queued(self) -> int:
        return len(self._queue)

    @property
    def in_error(self) -> bool:
        return self.active and (self._latest_failed or any(entry.error for entry in self.commands.entries))

    def allow(self, allowed: bool) -> None:
        self._allowed = allowed
        self._follow()

    def activate(self, active: bool, command_bits: int) -> None:
        self.active = active and self.config.enabled
        self.commands.activate(command_bits)
        self._wake()
        self._follow()

    def queue_sequence(self, command: ClientCommand) -> bool:
        """It is taken only if there will be room for its result."""
        room = len(self._sequences_under_way) + len(self.sequence_results) < MOST_SEQUENCE_RESULTS
        if taken := room and self.queue_event(command):
            self._sequences_under_way.append(command)
        return taken

    def queue_with_data(self, command: ClientCommand, request: Message) -> bool:
        entry = Entry(command, request=request)
        if self.data_event is None and self._enqueue(entry):
            self.data_event = entry
        return self.data_event is entry

    def status(self) -> list[int]:
        """In the order of the tags in 4.3.4."""
        it = self.counters
        commands = it.command_requests, it.command_responses, it.command_errors
        messages = it.messages_sent, it.messages_received, it.errors_received, it.errors_sent
        return [signed(word) for word in (*commands, *messages, self.current_error, self.last_error)]

    def clear_status(self) -> None:
        self.counters.clear()
        self.current_error = self.last_error = NO_ERROR

    def _starting_bits(self, mode: Mode) -> int:
        bits = sum((it.enable != DISABLED) << index for index, it in enumerate(self.config.polling.commands))
        # The first command cannot be disabled (3.2.4). 6.2.3 says no such thing.
        return bits if mode.legacy or not self.commands.entries else bits | 1

    def _follow(self) -> None:
        polling, self._polling = self._polling, self._allowed and self.active
        if self._polling and not polling:
            self.start()
        elif polling and not self._polling:
            self.stop()
            self._queue.clear()
            self._sequences_under_way.clear()
            self.data_event = None

    def _make_list(self, clock: Scheduler, database: Database, settings: MasterSettings) -> CommandList:
        self.reader = CommandReader(self.reader.rules, settings.floats, database.user_size)
        return CommandList(clock, database, self.reader, self.data, self.slaves, settings.error_pointer)

    def _conclude(self, entry: Entry, outcome: Outcome, error: int) -> None:
        super()._conclude(entry, outcome, error)
        self._latest_failed = error != NO_ERROR
        if error != NO_ERROR:
            self.current_error, self.last_error = error, self.current_error
            self.commands.rest(entry, self._error_delay())
            if isinstance(entry.command, ClientCommand) and entry.command.enable in (WORD_OVERRIDE, FLOAT_OVERRIDE):
                self._override(entry.command)
        if entry is self.data_event:
            self.data_event, self.data_event_error = None, error
        if isinstance(entry.command, ClientCommand) and entry.command.sequence is not None:
            self._sequences_under_way.remove(entry.command)
            self.sequence_results.append((entry.command.sequence, error))

    def _error_delay(self) -> float:
        return self.config.error_delay

    def _override(self, command: ClientCommand) -> None:
        value, count = command.override, command.count
        if command.function in BIT_FUNCTIONS:
            self._database.write_bits(command.internal_address, count, ones(count) if value else 0)
            return
        if command.enable == FLOAT_OVERRIDE:
            # The low word comes first, as a COP to a REAL takes it (8.3).
            words = from_bytes(struct.pack("<f", value), "little")
        else:
            words = [signed(int(value)) if math.isfinite(value) else 0]
        self._database.write_what_fits(command.internal_address, words * count)
