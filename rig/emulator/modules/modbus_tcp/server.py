"""A module's server on one service port."""

from collections import deque
from collections.abc import Callable

from rig.clock import Scheduler
from rig.emulator.modules.counters import PortCounters
from rig.emulator.modules.lifetime import Alarm
from rig.emulator.modules.modbus.protocol import BROADCAST, EXCEPTION_FLAG, WRITES, ExceptionCode, Message
from rig.emulator.modules.modbus.slave import Slave
from rig.emulator.modules.modbus.slave_functions import SlaveFunctions
from rig.emulator.modules.modbus.transport import Listener, Sent
from rig.emulator.modules.modbus_tcp.framing import Encapsulated, LostStepError, StreamFraming, framing_for
from rig.emulator.network import Nic
from rig.link import Connection

MOST_CONNECTIONS = 5

_MOST_BACKLOG = 4096
_REQUESTS_PER_TURN = 32
_BACKLOG_RECHECK = 0.02


class TcpSlave(Slave):
    """The slave engine on one connection. The IP address picks the device, so every unit ID is answered."""

    def __init__(
        self,
        clock: Scheduler,
        session: "Session",
        functions: SlaveFunctions,
        counters: PortCounters,
        response_delay: float = 0.0,
    ) -> None:
        super().__init__(clock, session, functions, counters, BROADCAST, response_delay)
        self._has_broadcasts = isinstance(session.framing, Encapsulated)

    def _is_addressed(self, request: Message) -> bool:
        return True

    def _on_broadcast(self, request: Message) -> None:
        """In an MBAP header, 0 is a unit ID like any other. In a serial frame it is for writes only."""
        if self._has_broadcasts and request.function not in WRITES:
            refusal = bytes([ExceptionCode.ILLEGAL_FUNCTION])
            self._respond(Message(request.node, request.function | EXCEPTION_FLAG, refusal))
        else:
            self._respond(self._execute(request))

    def _respond(self, response: Message) -> None:
        if self._response_delay():
            super()._respond(response)
        else:
            # In real time, a timer would cost a change of threads for each request.
            self._transport.send(response, lambda failure: None)
            self._counters.messages_sent += 1
            if response.function & EXCEPTION_FLAG:
                self._counters.errors_sent += 1


class Session:
    """A `Transport`: one client's connection. It hands over a request only when the last has been answered."""

    time_to_finish = 0.0

    def __init__(self, clock: Scheduler, connection: Connection, server: "Server") -> None:
        self.connection = connection
        self._clock = clock
        self._server = server
        self.framing = server.framing
        self._buffer = bytearray()
        self._listener: Listener | None = None
        self._transactions: deque[int] = deque()
        self._heard_at = clock.now()
        self._serving = self._paused = False
        self._idle, self._resume = Alarm(clock), Alarm(clock)

    def open(self, listener: Listener) -> None:
        self._listener = listener
        self.connection.on_data = self._on_data
        self.connection.on_close = lambda: self._server.drop(self)
        self._watch_idleness()

    def close(self) -> None:
        self._listener = None
        self._idle.cancel()
        self._resume.cancel()
        self.connection.close()

    def send(self, message: Message, sent: Sent) -> None:
        self.connection.send(self.framing.encode(message, self._transactions.popleft()))
        sent(None)
        if not self._serving:
            self._resume.after(0, self._serve)

    def _on_data(self, data: bytes) -> None:
        self._heard_at = self._clock.now()
        self._buffer += data
        self._serve()

    def _serve(self) -> None:
        """A client that floods the port, or reads no responses, waits its turn and holds nobody else up."""
        self._serving = True
        try:
            more = self._take_turn()
        except LostStepError:
            self._deliver(None)
            self._server.drop(self)
            return
        finally:
            self._serving = False
        if more != self._paused:
            self._paused = more
            self.connection.pause_reading(more)
        if more and not self._transactions:
            self._resume.after(_BACKLOG_RECHECK if self.connection.backlog > _MOST_BACKLOG else 0, self._serve)

    def _take_turn(self) -> bool:
        """Say whether requests may be left waiting."""
        for _ in range(_REQUESTS_PER_TURN):
            if not self._buffer or self._listener is None:
                return False
            if self._transactions or self.connection.backlog > _MOST_BACKLOG:
                return True
            packet = self.framing.take(self._buffer, True)
            if packet is None:
                return False
            if packet.message is not None:
                self._transactions.append(packet.transaction)
            self._deliver(packet.message)
        return True

    def _deliver(self, message: Message | None) -> None:
        if self._listener is not None:
            self._listener(message)

    def _watch_idleness(self) -> None:
        if timeout := self._server.idle_timeout:
            if self._clock.now() >= self._heard_at + timeout:
                self._server.on_idle(self)
            else:
                self._idle.at(self._heard_at + timeout, self._watch_idleness)


class Server:
    """`make_slave` builds the engine for each connection, usually a `TcpSlave` on the port's shared counters.

    The engine must answer every intact request, at once or later. A subclass can count in the `on_` methods.
    """

    def __init__(
        self,
        clock: Scheduler,
        nic: Nic,
        port: int,
        make_slave: Callable[[Session], Slave],
        *,
        most_connections: int = MOST_CONNECTIONS,
        idle_timeout: float | None = None,
        framing: StreamFraming | None = None,
    ) -> None:
        self.framing = framing or framing_for(port)
        self.idle_timeout = idle_timeout
        self.sessions: dict[Session, Slave] = {}
        self._clock = clock
        self._nic = nic
        self._port = port
        self._make_slave = make_slave
        self._most = most_connections

    def start(self) -> None:
        self._nic.listen(self._port, self._accept)

    def stop(self) -> None:
        self._nic.unlisten(self._port)
        for session in list(self.sessions):
            self.drop(session)

    def drop(self, session: Session) -> None:
        if slave := self.sessions.pop(session, None):
            slave.stop()
            self.on_closed(session)

    def on_opened(self, session: Session) -> None:
        """A client has connected."""

    def on_closed(self, session: Session) -> None:
        """Either side has ended a connection."""

    def on_idle(self, session: Session) -> None:
        self.drop(session)

    def on_surplus(self, connection: Connection) -> None:
        connection.close(reset=True)

    def _has_room(self) -> bool:
        return len(self.sessions) < self._most

    def _accept(self, connection: Connection) -> None:
        if not self._has_room():
            self.on_surplus(connection)
            return
        session = Session(self._clock, connection, self)
        self.sessions[session] = slave = self._make_slave(session)
        slave.start()
        self.on_opened(session)
