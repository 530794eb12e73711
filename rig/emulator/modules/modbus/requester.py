"""One request, and the wait for its response."""

from collections.abc import Callable
from dataclasses import dataclass

from rig.clock import Callback, Scheduler
from rig.emulator.modules.counters import PortCounters
from rig.emulator.modules.lifetime import Alarm
from rig.emulator.modules.modbus.protocol import BROADCAST, EXCEPTION_FLAG, WRITES, Message
from rig.emulator.modules.modbus.transport import Failure, Transport

BROADCAST_TURNAROUND = 0.02
"""Time for the slaves to act on a broadcast, since nothing says when they have."""


@dataclass(frozen=True)
class ExceptionResponse:
    code: int


Outcome = bytes | ExceptionResponse | Failure | None
"""Bytes are the data of a normal response. None follows a broadcast."""


@dataclass(frozen=True)
class _Pending:
    request: Message
    done: Callable[[Outcome], object]


class Requester:
    def __init__(self, clock: Scheduler, transport: Transport, timeout: float, counters: PortCounters) -> None:
        self._transport = transport
        self._timeout = timeout
        self._counters = counters
        self._alarm = Alarm(clock)
        self._awaited: _Pending | None = None

    def open(self) -> None:
        self._transport.open(self._on_message)

    def close(self) -> None:
        self._transport.close()
        self._alarm.cancel()
        self._awaited = None

    def request(self, request: Message, left: Callback, done: Callable[[Outcome], object]) -> None:
        """`left` is called when the transport has finished with the request, and `done` after that."""
        pending = _Pending(request, done)

        def sent(failure: Failure | None) -> None:
            left()
            if failure is None:
                self._counters.messages_sent += 1
                self._await(pending)
            else:
                done(failure)

        self._transport.send(request, sent)

    def _await(self, pending: _Pending) -> None:
        if self._expects_response(pending.request):
            self._awaited = pending
            self._alarm.after(self._response_timeout(), lambda: self._on_timeout(pending))
        else:
            self._alarm.after(BROADCAST_TURNAROUND, lambda: pending.done(None))

    def _expects_response(self, request: Message) -> bool:
        return request.node != BROADCAST or request.function not in WRITES

    def _response_timeout(self) -> float:
        return self._timeout

    def _on_timeout(self, pending: _Pending) -> None:
        # A response that began in time may finish, but a babbling line must not hold the port for ever.
        self._alarm.after(self._transport.time_to_finish, lambda: self._give_up(pending))

    def _give_up(self, pending: _Pending) -> None:
        self._awaited = None
        pending.done(Failure.NO_RESPONSE)

    def _on_message(self, response: Message | None) -> None:
        if response is not None:
            self._counters.messages_received += 1
        pending, self._awaited = self._awaited, None
        if pending is None:
            self._counters.errors_received += response is None
            return
        self._alarm.cancel()
        outcome = self._judge(pending.request, response)
        self._counters.command_responses += response is not None
        self._counters.errors_received += not isinstance(outcome, bytes)
        pending.done(outcome)

    def _judge(self, request: Message, response: Message | None) -> Outcome:
        if response is None:
            return self._corruption()
        if not self._same_slave(request, response):
            return Failure.WRONG_SLAVE
        if not self._same_function(request, response):
            return Failure.WRONG_FUNCTION
        if response.function & EXCEPTION_FLAG:
            return self._exception(response.data)
        return response.data

    def _corruption(self) -> Failure:
        return Failure.BAD_CHECKSUM

    def _same_slave(self, request: Message, response: Message) -> bool:
        return response.node == request.node

    def _same_function(self, request: Message, response: Message) -> bool:
        return response.function & ~EXCEPTION_FLAG == request.function

    def _exception(self, data: bytes) -> Outcome:
        return ExceptionResponse(data[0]) if len(data) == 1 and data[0] else Failure.MALFORMED
