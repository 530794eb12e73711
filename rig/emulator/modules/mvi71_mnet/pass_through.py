"""Pass-through (5.2.1): the servers' writes, on their way to the ladder logic."""

from collections import deque
from collections.abc import Collection
from enum import IntEnum

from rig.emulator.modules.modbus.protocol import ExceptionCode, Function, Message, RefusedError
from rig.emulator.modules.mvi71_mnet.model import BLOCK_WORDS
from rig.emulator.modules.words import WORD_BITS, WORD_MASK, from_bytes, masked_words, padded, signed, swap_bytes

_QUEUE_SIZE = 100
_COIL_WORDS = 30


class Block(IntEnum):
    REGISTERS = 9956
    FLOATS = 9957
    COIL = 9958
    COILS = 9959
    MASK_WRITE = 9960
    READ_WRITE = 9961
    FUNCTION_99 = 9970
    UNFORMATTED = 9996


class PassThroughQueue:
    """The blocks of both servers, each kept until the ladder logic acknowledges it."""

    block_ids: Collection[int] = frozenset(Block)

    def __init__(self) -> None:
        self._images: deque[list[int]] = deque()

    @property
    def waiting(self) -> bool:
        return bool(self._images)

    def add(self, block: Block, length: int, address: int, data: list[int]) -> None:
        if len(data) > BLOCK_WORDS:
            raise RefusedError(ExceptionCode.ILLEGAL_VALUE)
        if len(self._images) >= _QUEUE_SIZE:
            raise RefusedError(ExceptionCode.BUSY)
        self._images.append([block.value, block.value, length, signed(address), *data])

    def add_unformatted(self, request: Message) -> None:
        """The message has neither header nor checksum, and its first byte is the low one, as in the identity texts."""
        message = bytes([request.node, request.function]) + request.data
        self.add(Block.UNFORMATTED, len(message), 0, from_bytes(message + bytes(len(message) % 2), "little"))

    def offer(self, next_write_id: int) -> list[int]:
        return self._images[0]

    def acknowledge(self, block_id: int) -> None:
        if self._images and self._images[0][0] == block_id:
            self._images.popleft()


class FormattedWriter:
    """A server's `Writer` in modes 2 and 3. Addresses are the database's, so with the server's offset added."""

    def __init__(self, queue: PassThroughQueue, swap: bool) -> None:
        self.function = 0
        """That of the request being served."""
        self._queue = queue
        self._swap = swap

    def write_coil(self, bit: int, on: bool) -> None:
        if bit > WORD_MASK:
            raise RefusedError(ExceptionCode.ILLEGAL_ADDRESS)
        self._add(Block.COIL, 1, bit, [int(on)])

    def write_coils(self, bit: int, count: int, bits: int) -> None:
        data, mask = masked_words(bit, count, bits)
        # A mask of more than 30 words overfills the block, so such a write is refused.
        self._add(Block.COILS, len(data), bit // WORD_BITS, padded(data, _COIL_WORDS) + mask)

    def write_registers(self, start: int, words: list[int], floats: bool) -> None:
        plain = Block.READ_WRITE if self.function == Function.READ_WRITE else Block.REGISTERS
        self._add(Block.FLOATS if floats else plain, len(words), start, words)

    def mask_register(self, start: int, keep: int, force: int) -> None:
        """The manual does not say what this block's data set is. Here it is the request's two masks."""
        self._add(Block.MASK_WRITE, 2, start, [signed(keep), signed(force)])

    def indicate_function_99(self) -> None:
        self._add(Block.FUNCTION_99, 1, 0, [])

    def _add(self, block: Block, length: int, address: int, data: list[int]) -> None:
        # The swap applies to every kind of write, so to coils and their mask too.
        self._queue.add(block, length, address, self._ordered(data))

    def _ordered(self, data: list[int]) -> list[int]:
        return swap_bytes(data) if self._swap else data


class NoWriter:
    """In mode 1 a write is checked as usual, and then passed on whole."""

    def write_coil(self, bit: int, on: bool) -> None:
        pass

    def write_coils(self, bit: int, count: int, bits: int) -> None:
        pass

    def write_registers(self, start: int, words: list[int], floats: bool) -> None:
        pass
