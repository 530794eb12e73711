"""The processor's files that a side-connect module uses (MVI71-MNET 2.1)."""

import pytest

from rig.checks import Backplane, case, slave_port

KEYS = [case(f"side-connect-files-of-{it}-words") for it in (240, 1000)]


def ends(files, file_words):
    """The first and last word of each file: its offset in the area, and its place after the control file."""
    return {
        index * file_words + word: (number - 1) * file_words + word
        for index, (number, length) in enumerate(files)
        for word in (0, length - 1)
    }


@pytest.mark.parametrize("key", KEYS)
def test_the_areas_lie_in_consecutive_files(key, module, master, plc, manual, words, record):
    """Each file of the worked example holds its part of the read or the write area, from its first word to its last."""
    facts = manual[key]
    reads, writes = (sum(length for _, length in it) for it in (facts.read_files, facts.write_files))
    module.configure(slave_port(), backplane=Backplane(0, reads, facts.write_start, writes))
    read_ends, write_ends = (ends(it, facts.file_words) for it in (facts.read_files, facts.write_files))
    free = [it for it in read_ends if it < facts.write_start]
    values = words(writes + len(free))

    for address, value in zip(free, values[writes:], strict=True):
        master.write_register(address, value)
    module.write(facts.write_start, values[:writes])
    module.settle()

    # By side-connect, `read_data` reaches every file after the control file.
    for offset, place in write_ends.items():
        assert plc.read_data(place, 1) == [values[offset]], f"write word {offset}, in its file"
        assert master.read_holding(facts.write_start + offset, 1) == [values[offset]], f"write word {offset}"
    for address, place in read_ends.items():
        assert plc.read_data(place, 1) == master.read_holding(address, 1), f"read word {address}, in its file"
    record.reading("first-write-file", "the next file")
