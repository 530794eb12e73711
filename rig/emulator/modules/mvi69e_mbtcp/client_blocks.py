"""The blocks that work the clients (8.4.1 to 8.4.8). Data begins at word 1 of a block, and an answer at word 2."""

import struct
from collections.abc import Callable, Sequence
from functools import partial

from rig.emulator.modules.counters import BlockCounters
from rig.emulator.modules.modbus.protocol import (
    COIL_OFF,
    COIL_ON,
    SINGLE_WRITES,
    WRITES,
    Function,
    Message,
    counted,
    pack_bits,
)
from rig.emulator.modules.mvi69e_mbtcp.client import Client
from rig.emulator.modules.mvi69e_mbtcp.config import ClientCommand
from rig.emulator.modules.mvi69e_mbtcp.model import COMMANDS, ENABLED
from rig.emulator.modules.words import WORD_BITS, ones, padded, to_bits, to_bytes, unsigned

_EVENT, _STATUS, _SEQUENCE, _SEQUENCE_STATUS, _EVENT_WITH_DATA = 2000, 3000, 4000, 4100, 8000
_COUNTS, _COMMAND_CONTROL, _DATA_EVENT_STATUS = 4200, 5000, 8100

_NOT_RUNNING, _NO_SUCH_CLIENT = -1, -2
_ACCEPTED, _NOT_ENABLED, _NOT_ACTIVE, _BUSY, _BAD_COMMAND, _BAD_COUNT = 0, -1, -3, -4, -5, -6
_STATUS_WORDS = 10
_DATA_WORDS = 50
_BYTE = 0xFF


def _command(data: Sequence[int], fields: Sequence[int], sequence: int | None = None) -> ClientCommand:
    """`data` begins with the server. `fields` are the internal address, count, swap, function and address."""
    internal, count, swap, function, address = fields
    host, port, node = ".".join(map(str, data[:4])), unsigned(data[4]), data[5]
    return ClientCommand(
        ENABLED, unsigned(internal), 0, count, swap, node, function, unsigned(address), host, port, sequence=sequence
    )


class ClientBlocks:
    def __init__(self, clients: Sequence[Client], counters: BlockCounters) -> None:
        self._clients = clients
        self._counters = counters
        for_each_client = {
            _EVENT: self._event,
            _STATUS: self._status,
            _SEQUENCE: self._sequence,
            _SEQUENCE_STATUS: self._sequence_status,
            _EVENT_WITH_DATA: self._event_with_data,
        }
        self._handlers: dict[int, Callable[[Sequence[int]], list[int]]] = {
            _COUNTS: lambda _: self._counts(),
            _DATA_EVENT_STATUS: lambda _: self._data_event_status(),
        }
        for first, handle in for_each_client.items():
            for block_id, client in enumerate(clients, first):
                self._handlers[block_id] = partial(handle, client)

    def answer(self, block_id: int, data: Sequence[int]) -> list[int] | None:
        if 0 < (count := block_id - _COMMAND_CONTROL) <= COMMANDS:
            number, *indexes = data
            return self._command_control(number, indexes[:count])
        return self._handlers[block_id](data) if block_id in self._handlers else None

    def _event(self, client: Client, data: Sequence[int]) -> list[int]:
        self._counters.events += 1
        result = int(client.queue_event(_command(data, data[6:11]))) if client.active else _NOT_RUNNING
        return [result, client.queued]

    def _status(self, client: Client, data: Sequence[int]) -> list[int]:
        return padded(client.status(), _STATUS_WORDS) + [entry.error for entry in client.commands.entries]

    def _sequence(self, client: Client, data: Sequence[int]) -> list[int]:
        self._counters.events += 1
        result = int(client.queue_sequence(_command(data, data[6:11], data[11]))) if client.active else _NOT_RUNNING
        return [result, client.queued]

    def _sequence_status(self, client: Client, data: Sequence[int]) -> list[int]:
        results, client.sequence_results = client.sequence_results, []
        return [len(results), *(word for result in results for word in result)]

    def _counts(self) -> list[int]:
        """The queue is in the high byte, as in 8.4.5. 4.3.4 names it second."""
        return [client.queued << 8 | len(client.sequence_results) for client in self._clients]

    def _command_control(self, number: int, indexes: Sequence[int]) -> list[int]:
        self._counters.commands += 1
        if not 0 <= number < len(self._clients):
            return [number, _NO_SUCH_CLIENT]
        client = self._clients[number]
        added = sum(map(client.queue_listed, indexes)) if client.active else _NOT_RUNNING
        return [number, added, client.queued]

    def _event_with_data(self, client: Client, data: Sequence[int]) -> list[int]:
        self._counters.events += 1
        function, address, count = data[6:9]
        command = _command(data, (0, 1 if function in SINGLE_WRITES else count, 0, function, address))
        if not client.active:
            return [_NOT_ACTIVE if client.config.enabled else _NOT_ENABLED]
        if function not in WRITES or not 0 <= command.node <= _BYTE:
            return [_BAD_COMMAND]
        words = command.count * (2 if client.reader.writes_floats(command) else 1)
        # 8.4.7 allows 2000 coils, but has room for 800.
        if not 0 < words <= _DATA_WORDS * (WORD_BITS if function == Function.WRITE_COILS else 1):
            return [_BAD_COUNT]
        request = _request(command, words, data[9:])
        return [_ACCEPTED if client.queue_with_data(command, request) else _BUSY]

    def _data_event_status(self) -> list[int]:
        errors = (client.data_event_error for client in self._clients)
        records = [(number, error) for number, error in enumerate(errors) if error is not None]
        return [len(records), *(word for record in records for word in record)]


def _request(command: ClientCommand, length: int, values: Sequence[int]) -> Message:
    if command.function == Function.WRITE_COIL:
        payload = struct.pack(">H", COIL_ON if values[0] else COIL_OFF)
    elif command.function == Function.WRITE_COILS:
        payload = pack_bits(to_bits(values) & ones(length), length)
    else:
        payload = to_bytes(values[:length])
    if command.function not in SINGLE_WRITES:
        payload = struct.pack(">H", command.count) + counted(payload)
    return Message(command.node, command.function, struct.pack(">H", command.device_address) + payload)
