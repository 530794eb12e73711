"""The backplane driver: it sees new blocks arrive, and transfers fail."""

from collections.abc import Sequence

from rig.clock import Scheduler
from rig.emulator.modules.activity import Activity
from rig.emulator.modules.counters import BlockCounters
from rig.emulator.modules.mcm.blocks import Blocks
from rig.emulator.modules.mcm.config import CommonConfig

_LONGEST_PAUSE = 0.6
"""Without a block for this long, the backplane no longer counts as active."""


class Backplane:
    def __init__(self, clock: Scheduler, config: CommonConfig, blocks: Blocks, counters: BlockCounters) -> None:
        self.blocks = blocks
        self.failures = 0
        """How many transfers in a row have failed."""
        self.activity = Activity(clock, _LONGEST_PAUSE)
        self._clock = clock
        self._config = config
        self._counters = counters
        self._started = False
        self._last_id: int | None = None

    @property
    def allows_communication(self) -> bool:
        return not (self._failed_too_often() or self.blocks.initializing)

    def transfer(self, output: Sequence[int], running: bool) -> list[int] | None:
        """Take the output image, and return the new input image, without its spare words, if there is one."""
        if not (running and self._fits(output)):
            self.failures += 1
            return None
        self.failures = 0
        block_id = output[0]
        if not self._started:
            # What the output holds now was meant for the program that ran before.
            self._started = True
            return self._present(self.blocks.next_image(), block_id)
        if block_id == self._last_id:
            return None
        image = self.blocks.take(block_id, output[1:])
        return None if image is None else self._present(image, block_id)

    def _fits(self, output: Sequence[int]) -> bool:
        return len(output) == 1 + self._config.block_size

    def _failed_too_often(self) -> bool:
        return 0 < self._config.fail_count <= self.failures

    def _present(self, image: list[int], output_id: int) -> list[int]:
        # If the output already carries the ID that we ask for, its answer will show no change.
        self._last_id = None if output_id == image[1] else output_id
        self._counters.read += 1
        self.activity.note(self._clock.now())
        return image
