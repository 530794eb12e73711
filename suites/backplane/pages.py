"""Looks at both ends of the backplane: the database through a slave port, and the blocks in the PLC's log."""

_CHUNK = 60  # The lowest limit that a manual puts on one write.
_MOST_EDGES = 84


def store(master, address, values):
    for offset in range(0, len(values), _CHUNK):
        master.write_registers(address + offset, values[offset : offset + _CHUNK])


def fetch(master, address, count):
    chunks = (master.read_holding(address + offset, min(_CHUNK, count - offset)) for offset in range(0, count, _CHUNK))
    return [word for chunk in chunks for word in chunk]


def going_round(cycle, first, count):
    """That many IDs of a cycle, from `first` if it is among them."""
    start = cycle.index(first) if first in cycle else 0
    return [cycle[(start + step) % len(cycle)] for step in range(count)]


class Pages:
    def __init__(self, module, plc, watch, manual):
        facts = manual.tables["paging"]
        self.size = module.block_size
        self.fewest = facts["fewest-registers"]
        """The size of the smallest area."""
        self._fixed = facts["fixed-pages"]
        self._first_id = 0 if self._fixed else 1
        self._module = module
        self._plc = plc
        self._watch = watch

    def area(self, start, count):
        """The nearest start and count that the model can be set to."""
        step = self.size if self._fixed else 1
        return start - start % step, max(count + -count % step, self.fewest)

    def ids_for(self, start, count):
        first = start // self.size if self._fixed else self._first_id
        whole, remainder = divmod(count, self.size)
        return list(range(first, first + whole + bool(remainder)))

    def data_ids(self, ids):
        return sorted({it for it in ids if it >= self._first_id})

    def wanted(self, blocks):
        """Their write IDs, less the command block that a module adds if its IDs go one beyond each count."""
        extra = getattr(self._module, "extra_command_block", None)
        return [it.write for it in blocks if it.write != extra]

    def edges(self, count):
        """As (offset, length): an area's ends, and the words on either side of its page boundaries, or of a sample."""
        boundaries = range(self.size, count, self.size)
        sample = boundaries[:: 1 + len(boundaries) // _MOST_EDGES]
        return [(0, 1), *((edge - 1, 2) for edge in sample), (count - 1, 1)]

    def next_blocks(self, count):
        """The IDs of that many blocks in a row, all from now on."""
        last = self._blocks() + count
        self._watch.until(self._blocks, lambda seen: seen >= last, f"{count} blocks", within=5 + count / 10)
        return self._plc.recent_blocks()[-count:]

    def ids_in_use(self, count):
        """The read and the write data IDs in a round of `count` blocks, which may be more than the log holds."""
        first, reads, writes = self._blocks(), set(), set()

        def look():
            passed = self._blocks() - first
            blocks = self._plc.recent_blocks()[::-1][:passed]
            reads.update(it.read for it in blocks)
            writes.update(self.wanted(blocks))
            return passed

        # What a slow look misses comes again in a later round.
        def complete(passed):
            return passed > 4 * count + 4 or (passed > count + 4 and max(len(reads), len(writes)) >= count)

        self._watch.until(look, complete, f"a round of {count} blocks", within=5 + count / 2)
        return self.data_ids(reads), self.data_ids(writes)

    def _blocks(self):
        return self._plc.progress().blocks
