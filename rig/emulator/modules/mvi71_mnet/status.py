"""The status data, in its three layouts."""

from dataclasses import dataclass, field

from rig.clock import Scheduler
from rig.emulator.modules.counters import BlockCounters, PortCounters
from rig.emulator.modules.identity import Revision, identity_words
from rig.emulator.modules.mcm.model import SCAN_TIME
from rig.emulator.modules.mvi71_mnet.model import PRODUCT_CODE
from rig.emulator.modules.words import signed, unsigned

_UNUSED_WORDS = 10


@dataclass
class Ports:
    client: PortCounters = field(default_factory=PortCounters)
    encapsulated: PortCounters = field(default_factory=PortCounters)
    mbap: PortCounters = field(default_factory=PortCounters)


class Status:
    def __init__(self, clock: Scheduler, revision: Revision, configuration_errors: int) -> None:
        self.blocks = BlockCounters()
        self.ports = Ports()
        self.configuration_errors = configuration_errors
        self._clock = clock
        self._started = clock.now()
        self._identity = identity_words(PRODUCT_CODE, revision, "little")

    def scan_count(self) -> int:
        return unsigned(int((self._clock.now() - self._started) / SCAN_TIME))

    def side_connect_words(self) -> list[int]:
        """5.4"""
        return _signed([self.scan_count(), *self._traffic(), *self.client_words()])

    def database_words(self) -> list[int]:
        """5.5. 4.1 gives it the 47 words of 5.4, but the limit of the pointer in 2.7.3 agrees with 45."""
        return _signed([self.scan_count(), *self._identity, *self._traffic()])

    def client_words(self) -> list[int]:
        """The last ten words of 5.4, since 5.6 gives the client no layout of its own."""
        client = self.ports.client
        return _port_words(client, client.messages_sent, client.messages_received, self.configuration_errors)

    def server_words(self) -> list[int]:
        """5.6.1 and 5.6.2"""
        servers = self.ports.encapsulated, self.ports.mbap
        return [word for it in servers for word in _port_words(it, it.messages_received, it.messages_sent, 0)]

    def clear(self) -> None:
        """4.1.3 has key U reset the client's and the servers' counters only."""
        for counters in vars(self.ports).values():
            counters.clear()

    def _traffic(self) -> list[int]:
        """5.2.1 gives each server ten words. The two that 5.4 and 5.5 name lie as in 5.6.1."""
        return [*vars(self.blocks).values(), *[0] * _UNUSED_WORDS, *self.server_words()]


def _port_words(port: PortCounters, requests: int, responses: int, configuration_errors: int) -> list[int]:
    commands = port.command_requests, port.command_responses, port.command_errors
    errors = port.errors_sent, port.errors_received, configuration_errors, port.current_error, port.last_error
    return _signed([*commands, requests, responses, *errors])


def _signed(values: list[int]) -> list[int]:
    return [signed(value) for value in values]
