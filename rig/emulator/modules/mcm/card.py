"""A card with an input image and a console."""

from abc import abstractmethod
from collections.abc import Sequence
from typing import TypeVar

from rig.clock import Scheduler
from rig.emulator.modules.card import TRANSMIT_TIMEOUTS, Card
from rig.emulator.modules.console.console import Console
from rig.emulator.modules.mcm.program import Program
from rig.emulator.modules.words import padded

P = TypeVar("P", bound=Program)


class McmCard(Card[P]):
    """A `rig.emulator.slot.BackplaneCard`."""

    def __init__(self, clock: Scheduler) -> None:
        super().__init__(clock)
        self.console: Console | None = None
        self._input_image: Sequence[int] = ()

    def power(self, on: bool) -> None:
        if not on:
            self._input_image = ()
        super().power(on)

    def exchange(self, output_image: Sequence[int], running: bool) -> Sequence[int]:
        if self.program is not None:
            self._input_image = self.program.exchange(output_image, running) or self._input_image
        size = self._input_words(output_image)
        if len(self._input_image) != size:
            self._input_image = padded(self._input_image, size)
        return self._input_image

    @abstractmethod
    def _input_words(self, output_image: Sequence[int]) -> int: ...

    def _apply_faults(self, program: P) -> None:
        for port, fault in zip(program.ports, TRANSMIT_TIMEOUTS, strict=False):
            port.serial.transmitter.stuck = fault in self._faults

    def _stop(self) -> None:
        super()._stop()
        if self.console is not None:
            self.console.terminal.close()
        self.console = None
