"""All that the polling and slave engines know of a port."""

from collections.abc import Callable
from enum import Enum, auto
from typing import Protocol

from rig.emulator.modules.modbus.protocol import Message


class Failure(Enum):
    """Why a request came to nothing. Each model has its own numbers for these."""

    NO_CTS = auto()
    TRANSMIT_TIMEOUT = auto()
    NO_RESPONSE = auto()
    WRONG_SLAVE = auto()
    WRONG_FUNCTION = auto()
    BAD_CHECKSUM = auto()
    MALFORMED = auto()
    INCOMPLETE = auto()
    OVERFLOW = auto()


Listener = Callable[[Message | None], object]
"""Takes each message that arrives, or None for one that was corrupt."""

Sent = Callable[[Failure | None], object]


class Transport(Protocol):
    @property
    def time_to_finish(self) -> float:
        """The longest that a message which is now arriving may take to end. 0 if none is."""

    def open(self, listener: Listener) -> None: ...

    def close(self) -> None:
        """Stop listening, and forget what has not been sent."""

    def send(self, message: Message, sent: Sent) -> None:
        """`sent` is called later, when the message has left or has failed to."""
