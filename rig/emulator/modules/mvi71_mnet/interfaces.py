"""The two ways to the processor (5.2.1): block transfers, and the side connector."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from typing import Protocol

from rig.clock import Callback, Scheduler
from rig.emulator.modules.activity import Activity
from rig.emulator.modules.counters import BlockCounters
from rig.emulator.modules.database import Database
from rig.emulator.modules.mcm.blocks import COLD_BOOT, WARM_BOOT, AnsweredBlocks, PassThroughSource
from rig.emulator.modules.mcm.config import CommonConfig
from rig.emulator.modules.mvi71_mnet.config import Config
from rig.emulator.modules.mvi71_mnet.model import IMAGE_WORDS
from rig.emulator.modules.mvi71_mnet.paging import Blocks
from rig.emulator.modules.words import padded

_LONGEST_PAUSE = 0.6
_CONTROL_WORDS, _FILE_WORDS = 200, 1000  # 2.1
_BLOCK_AT = 50


class DataFiles(Protocol):
    def read(self, file: int, element: int, count: int) -> list[int]: ...

    def write(self, file: int, element: int, words: Sequence[int]) -> None: ...


class Interface(ABC):
    """Each scan for which the processor is not in RUN counts as a failed transfer (2.7.3)."""

    def __init__(self, clock: Scheduler, config: CommonConfig, counters: BlockCounters) -> None:
        self.failures = 0
        self.activity = Activity(clock, _LONGEST_PAUSE)
        self._clock = clock
        self._fail_count = config.fail_count
        self._counters = counters

    @property
    @abstractmethod
    def initializing(self) -> bool:
        """The network must wait for the output data."""

    @property
    def allows_communication(self) -> bool:
        return not (0 < self._fail_count <= self.failures or self.initializing)

    def scan(self, running: bool) -> None:
        self.failures = 0 if running else self.failures + 1

    def block_read(self) -> list[int] | None:
        return None

    def block_write(self, words: Sequence[int]) -> bool:
        return False

    def side_connect(self, files: DataFiles) -> None:  # noqa: B027 (block transfer leaves the connector alone)
        pass

    def _note_read(self) -> None:
        self._counters.read += 1
        self.activity.note(self._clock.now())


class BlockTransfer(Interface):
    """It offers a BTR, and then waits for one BTW."""

    def __init__(self, clock: Scheduler, config: Config, counters: BlockCounters, blocks: Blocks) -> None:
        super().__init__(clock, config, counters)
        self.blocks = blocks
        self._offered: list[int] | None = blocks.next_image()

    @property
    def initializing(self) -> bool:
        return self.blocks.initializing

    def block_read(self) -> list[int] | None:
        image, self._offered = self._offered, None
        if image is None:
            return None
        self._note_read()
        return padded(image, IMAGE_WORDS)

    def block_write(self, words: Sequence[int]) -> bool:
        if self._offered is not None:
            return False
        block_id, *data = padded(words, IMAGE_WORDS)
        self._offered = self.blocks.take(block_id, data)
        return True


class SideConnect(Interface):
    """It moves all of the data before each scan, and that counts as one block each way."""

    def __init__(
        self,
        clock: Scheduler,
        config: Config,
        counters: BlockCounters,
        first_file: int,
        database: Database,
        status: Callable[[], Sequence[int]],
        client: AnsweredBlocks,
        pass_through: PassThroughSource,
        restart: Callback,
    ) -> None:
        super().__init__(clock, config, counters)
        self._control = first_file
        first_read = first_file + 1
        self._reads = list(_files(first_read, config.read_start, config.read_count))
        # 2.1 reserves a file that is not needed, so the write files never begin at the second.
        first_write = first_read + max(1, len(self._reads))
        self._writes = list(_files(first_write, config.write_start, config.write_count))
        self._database = database
        self._status = status
        self._client = client
        self._pass_through = pass_through
        self._restart = restart
        self._initializing = config.initialize_output
        self._awaiting = False

    @property
    def initializing(self) -> bool:
        return self._initializing

    def side_connect(self, files: DataFiles) -> None:
        control = files.read(self._control, 0, _CONTROL_WORDS)
        # Data goes first, so that a command in the control file finds what was written before it.
        self._move_data(files)
        files.write(self._control, 0, self._status())
        block_id, *data = control[_BLOCK_AT:]
        if block_id:
            self._awaiting = False
            files.write(self._control, _BLOCK_AT, padded([0, *self._take(block_id, data)], IMAGE_WORDS))
        elif self._pass_through.waiting and not self._awaiting:
            self._awaiting = True
            files.write(self._control, _BLOCK_AT, padded([0, *self._pass_through.offer(0)[1:]], IMAGE_WORDS))

    def _move_data(self, files: DataFiles) -> None:
        for file, registers in self._writes:
            self._database.write(registers.start, files.read(file, 0, len(registers)))
        for file, registers in self._reads:
            files.write(file, 0, self._database.read(registers.start, len(registers)))
        self._initializing = False
        self._note_read()
        self._counters.written += 1
        self._counters.parsed += 1

    def _take(self, block_id: int, data: Sequence[int]) -> list[int]:
        """The answer from word 51 on. No write block is ever asked for, so its ID is 0."""
        if block_id in (WARM_BOOT, COLD_BOOT):
            self._restart()
        elif block_id in self._pass_through.block_ids:
            self._pass_through.acknowledge(block_id)
        elif (answer := self._client.answer(block_id, data)) is not None:
            return [block_id, 0, *answer]
        else:
            self._counters.errors += 1
        return []


def _files(first: int, start: int, count: int) -> Iterator[tuple[int, range]]:
    area = range(start, start + count)
    return enumerate((area[at : at + _FILE_WORDS] for at in range(0, count, _FILE_WORDS)), first)
