"""Diagnostic counters."""

from dataclasses import dataclass, fields

from rig.emulator.modules.words import WORD_MASK


@dataclass
class Counters:
    """Subclasses list their counters as fields. Each wraps at 16 bits."""

    def __setattr__(self, name: str, value: int) -> None:
        self.__dict__[name] = value & WORD_MASK

    def clear(self) -> None:
        for field in fields(self):
            setattr(self, field.name, 0)


@dataclass
class PortCounters(Counters):
    command_requests: int = 0
    command_responses: int = 0
    command_errors: int = 0
    messages_sent: int = 0
    messages_received: int = 0
    errors_sent: int = 0
    errors_received: int = 0
    current_error: int = 0
    """A slave's latest exception code, or the index of a master's current command."""
    last_error: int = 0
    """A slave's last exception code other than 0, or the index of a master's last failed command."""


@dataclass
class BlockCounters(Counters):
    read: int = 0
    written: int = 0
    parsed: int = 0
    events: int = 0
    commands: int = 0
    errors: int = 0
