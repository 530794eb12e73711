"""The scratch addresses of one table, as the checks of writes use them."""

from dataclasses import dataclass

import pytest

from rig.certify import pdus
from rig.certify.points import BIT_TABLES
from rig.certify.session import Session
from rig.peer.memory import ILLEGAL_FUNCTION

from .judging import expect_answer

TIME_TO_APPLY = 0.5


@dataclass
class Pad:
    """The largest range of a table's scratch addresses, saved."""

    session: Session
    table: str
    addresses: range

    def held(self, count):
        values = self.session.keeper.fetch(self.table, self.addresses[:count])
        if values is None:
            pytest.skip(f"the {self.table} scratch addresses could not be read back")
        return values

    def fresh(self, count):
        """Values that differ from those held. No byte of a register's is the code of a writing function."""
        held = self.held(count)
        if self.table in BIT_TABLES:
            return [1 - held[0], *(int(n % 3 == 0 or n % 7 == 1) for n in range(1, count))]
        return [(0x0180 + n) ^ (0x0200 * (old == 0x0180 + n)) for n, old in enumerate(held)]

    def write(self, pdu):
        """The reply, if the device has the function and takes the write."""
        reply = self.session.device.ask(pdu)
        expect_answer(self.session.findings, reply)
        if reply.exception == ILLEGAL_FUNCTION:
            pytest.skip(f"the device lacks function {pdu[0]}")
        if not reply.ok:
            pytest.skip(
                f"the device refuses {pdus.described(pdu)} with {reply}. Name scratch addresses that take any value"
            )
        return reply

    def expect(self, values, cause, fault=""):
        if self.held(len(values)) != values:
            self.session.clock.wait(TIME_TO_APPLY)
            if (held := self.held(len(values))) != values:
                at = next(n for n, value in enumerate(values) if held[n] != value)
                self.session.findings.fail(f"{values[at]} at {self.table}:{self.addresses[at]}", held[at], cause, fault)

    def expect_stored(self, values):
        cause = "a write is acknowledged but not stored as sent, or the device itself changes this scratch address"
        self.expect(values, cause, fault="not stored")
