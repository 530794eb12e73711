"""Modbus on a serial line."""

from rig.clock import Scheduler
from rig.emulator.modules.modbus.framing import Framing
from rig.emulator.modules.modbus.monitor import Monitor
from rig.emulator.modules.modbus.protocol import Message
from rig.emulator.modules.modbus.receiver import Receiver
from rig.emulator.modules.modbus.transmitter import Handshake, Transmitter
from rig.emulator.modules.modbus.transport import Listener, Sent
from rig.emulator.wires import WireEnd
from rig.link import Burst, Line


class SerialPort:
    """A `Transport`. It is deaf and mute until it is opened."""

    def __init__(self, clock: Scheduler, wire: WireEnd, line: Line, framing: Framing, handshake: Handshake) -> None:
        wire.configure(line)
        self.framing = framing
        self.monitor = Monitor(clock)
        self.receiver = Receiver(clock, wire, framing, self._deliver)
        self.transmitter = Transmitter(clock, wire, handshake, framing.gap(line), self.monitor)
        self._longest_message_time = framing.longest * line.character_time + framing.patience(line)
        self._clock = clock
        self._wire = wire
        self._listener: Listener | None = None
        self._opened_at = 0.0

    @property
    def time_to_finish(self) -> float:
        return self._longest_message_time if self._wire.receiving or self.receiver.in_frame else 0.0

    @property
    def active(self) -> bool:
        return self.hearing or self.monitor.transmission.recent

    @property
    def hearing(self) -> bool:
        return self.monitor.reception.recent or (self._listener is not None and self._wire.receiving)

    def open(self, listener: Listener) -> None:
        self._listener = listener
        self._opened_at = self._clock.now()
        self._wire.on_data = self._on_data
        self._wire.on_cts = self.transmitter.on_cts

    def close(self) -> None:
        self._listener = None
        self._wire.close()
        self.receiver.reset()
        self.transmitter.reset()

    def send(self, message: Message, sent: Sent) -> None:
        self.transmitter.send(self.framing.encode(message), sent)

    def _on_data(self, burst: Burst) -> None:
        if burst.start >= self._opened_at:
            self.monitor.received(burst.data, burst.end)
            self.receiver.feed(burst)

    def _deliver(self, message: Message | None) -> None:
        if self._listener is not None:
            self._listener(message)
