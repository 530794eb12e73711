"""The connections of one of a module's clients."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import partial
from ipaddress import IPv4Address

from rig.clock import Scheduler
from rig.emulator.modules.lifetime import Alarm
from rig.emulator.modules.modbus.protocol import Message
from rig.emulator.modules.modbus.transport import Failure, Listener, Sent
from rig.emulator.modules.modbus_tcp.framing import LostStepError, Packet, StreamFraming, framing_for
from rig.emulator.modules.words import unsigned
from rig.emulator.network import Nic
from rig.link import Address, Connection

ARP_TIMEOUT = 5.0
CONNECT_TIMEOUT = 2.0

_FAILING_TIME = 0.01
"""What an attempt costs that fails without a packet, so that a list of such commands does not spin."""
_TRANSMIT_TIMEOUT = 0.25
_LOCALLY_ADMINISTERED = b"\x02\x00"


def mac_of(host: str) -> bytes:
    """The emulated network has no frames, so a host's hardware address is made from its IP address."""
    return _LOCALLY_ADMINISTERED + IPv4Address(host).packed


class LinkFailure(Enum):
    """What a `Failure` came to, where the network is to blame. Each model has its own numbers for these."""

    OFF_SUBNET = auto()
    NO_ARP_REPLY = auto()
    NO_CONNECTION = auto()
    ENDED_EARLY = auto()


@dataclass
class _Stream:
    connection: Connection
    framing: StreamFraming
    buffer: bytearray = field(default_factory=bytearray)


class ClientPort:
    """A `Transport` that connects to `destination` on demand, and keeps one connection to each."""

    time_to_finish = 0.0

    def __init__(
        self,
        clock: Scheduler,
        nic: Nic,
        *,
        arp_timeout: float = ARP_TIMEOUT,
        framing: Callable[[int], StreamFraming] = framing_for,
    ) -> None:
        self.destination = Address("0.0.0.0", 0)
        self.failure: LinkFailure | None = None
        """Of the latest request."""
        self.stuck = False
        """An injected fault: nothing can be transmitted."""
        self._nic = nic
        self._arp_timeout = arp_timeout
        self._framing = framing
        self._alarm = Alarm(clock)
        self._listener: Listener | None = None
        self._streams: dict[Address, _Stream] = {}
        self._awaited: _Stream | None = None
        self._connecting: object = None
        self._transaction = 0

    def open(self, listener: Listener) -> None:
        self._listener = listener

    def close(self) -> None:
        self._listener = self._awaited = self._connecting = None
        self._alarm.cancel()
        for address in list(self._streams):
            self._hang_up(address)

    def send(self, message: Message, sent: Sent) -> None:
        self.failure = self._awaited = None
        if self.stuck:
            self._alarm.after(_TRANSMIT_TIMEOUT, partial(sent, Failure.TRANSMIT_TIMEOUT))
        else:
            self._alarm.after(0, partial(self._reach, message, sent))

    def give_up(self) -> None:
        """Hang up on a server that did not answer, so that a late response cannot pass for the next."""
        self._awaited = None
        self._hang_up(self.destination)

    def _reach(self, message: Message, sent: Sent) -> None:
        if self.destination in self._streams:
            self._transmit(message, sent)
        elif not self._nic.on_subnet(self.destination.host):
            self._fail(LinkFailure.OFF_SUBNET, _FAILING_TIME, sent)
        elif (problem := self._resolve(self.destination.host)) is not None:
            self._fail(problem, self._arp_timeout if problem is LinkFailure.NO_ARP_REPLY else CONNECT_TIMEOUT, sent)
        else:
            self._connect(message, sent)

    def _resolve(self, host: str) -> LinkFailure | None:
        """A model with a static ARP table consults it here."""
        return None if self._nic.answers_arp(host) else LinkFailure.NO_ARP_REPLY

    def _connect(self, message: Message, sent: Sent) -> None:
        address = self.destination
        attempt = self._connecting = object()

        def on_result(result: Connection | OSError) -> None:
            if isinstance(result, OSError):
                if attempt is self._connecting:
                    self._fail(LinkFailure.NO_CONNECTION, _FAILING_TIME, sent)
            elif attempt is not self._connecting:
                result.close()
            else:
                self._alarm.cancel()
                stream = self._streams[address] = _Stream(result, self._framing(address.port))
                result.on_data = partial(self._on_data, address, stream)
                result.on_close = partial(self._on_close, address, stream)
                self._transmit(message, sent)

        self._fail(LinkFailure.NO_CONNECTION, CONNECT_TIMEOUT, sent)
        self._nic.connect(address, on_result)

    def _fail(self, failure: LinkFailure, after: float, sent: Sent) -> None:
        def report() -> None:
            self.failure, self._connecting = failure, None
            sent(Failure.NO_RESPONSE)

        self._alarm.after(after, report)

    def _transmit(self, message: Message, sent: Sent) -> None:
        stream = self._awaited = self._streams[self.destination]
        stream.buffer.clear()
        self._transaction = self._next_transaction()
        stream.connection.send(stream.framing.encode(message, self._transaction))
        sent(None)

    def _next_transaction(self) -> int:
        return unsigned(self._transaction + 1)

    def _on_data(self, address: Address, stream: _Stream, data: bytes) -> None:
        if stream is not self._awaited:
            return
        stream.buffer += data
        try:
            while packet := stream.framing.take(stream.buffer, False):
                if self._answers(stream.framing, packet):
                    self._deliver(packet.message)
                    return
        except LostStepError:
            self._hang_up(address)
            self._deliver(None)

    def _answers(self, framing: StreamFraming, packet: Packet) -> bool:
        return not framing.numbered or packet.transaction == self._transaction

    def _on_close(self, address: Address, stream: _Stream) -> None:
        self._hang_up(address)
        if stream is self._awaited:
            self.failure = LinkFailure.ENDED_EARLY
            self._deliver(None)

    def _deliver(self, message: Message | None) -> None:
        self._awaited = None
        if self._listener is not None:
            self._listener(message)

    def _hang_up(self, address: Address) -> None:
        if stream := self._streams.pop(address, None):
            stream.connection.close()
