"""The database view: its pages and its formats."""

import re
import struct

import pytest

from rig.checks import case, clause, slave_port

from .menus import squeezed, unreadable

# A page that the PLC does not write.
DIGIT, START = "2", 2000


@pytest.fixture
def view(module, menus, manual):
    """The database view, in decimal."""
    module.configure(slave_port())
    menu = menus.open("database")
    menu.press(manual["database-view-decimal"].key)
    return menu


def page(screen, manual):
    """The first and last register in a page's heading, and the text below it."""
    facts = manual["database-view-thousands"]
    heading = re.search(facts.heading, screen, re.IGNORECASE)
    if screen and not (heading or facts.heading_is_shown):
        raise unreadable("the first and last register", screen)
    assert heading, f"the heading of a page, in {screen[:80]!r}"
    return (int(heading[1]), int(heading[2])), screen[heading.end() :]


def registers(screen, manual, base=10):
    """Signed or not: the manual does not say."""
    try:
        return [int(it, base) & 0xFFFF for it in page(screen, manual)[1].split()]
    except ValueError:
        raise unreadable(f"registers in base {base}", screen) from None


def verify_page(screen, first, mark, manual):
    size = manual["database-view-thousands"].page
    assert page(screen, manual)[0] == (first, first + size - 1)
    assert registers(screen, manual)[: len(mark)] == mark


@clause("database-view-thousands")
def test_a_digit_goes_to_its_thousand(view, master, manual, words):
    """Each digit shows the page that begins at that many thousands."""
    facts = manual["database-view-thousands"]

    for digit in facts.digits:
        first = int(digit) * facts.step
        if first < manual["user-data-registers"].size:
            master.write_registers(first, words(2))
        verify_page(view.press(digit), first, master.read_holding(first, 2), manual)


@pytest.mark.parametrize("key", [case(f"database-view-{it}") for it in ("next", "previous", "skip", "back")])
def test_a_key_turns_the_pages(key, view, master, manual, words):
    """The key moves the view by its number of registers."""
    first, mark = START + manual[key].moves, words(2)
    master.write_registers(first, mark)
    view.press(DIGIT)

    verify_page(view.press(manual[key].key), first, mark, manual)
    # Not only from a whole thousand.
    verify_page(view.press(manual[key].key), first + manual[key].moves, [], manual)


@clause("database-view-again")
def test_a_page_can_be_shown_again(view, master, manual, words):
    """Showing a page again gives the same registers, with their new values."""
    mark = words(2)
    view.press(DIGIT)

    master.write_registers(START, mark)

    verify_page(view.press(manual["database-view-again"].key), START, mark, manual)


@clause("database-view-decimal", "database-view-hexadecimal")
def test_a_page_is_shown_in_either_base(view, master, manual, words):
    """A page shows all its registers, in hexadecimal or in decimal as chosen."""
    extremes = [0, 1, 0x7FFF, 0x8000, 0xFFFF]
    values = extremes + words(manual["database-view-thousands"].page - len(extremes))
    half = len(values) // 2
    master.write_registers(START, values[:half])
    master.write_registers(START + half, values[half:])
    view.press(DIGIT)

    for facts in (manual["database-view-hexadecimal"], manual["database-view-decimal"]):
        assert registers(view.press(facts.key), manual, facts.base) == values


@clause("database-view-float")
def test_a_page_is_shown_as_floats(view, master, manual):
    """Floats at even registers are shown as such, in one word order or the other. One at an odd register is not."""
    high_first, low_first, odd_high_first, odd_low_first = 85.5, 22.25, 275.5, 32.75
    a, b, c, d = (
        struct.unpack(">2H", struct.pack(">f", it)) for it in (high_first, low_first, odd_high_first, odd_low_first)
    )
    master.write_registers(START, [*a, *b[::-1], 0x4000, *c, 0x4000, 0x4000, *d[::-1], 0x4000])
    view.press(DIGIT)

    text = page(view.press(manual["database-view-float"].key), manual)[1]

    shown = [float(it) for it in re.findall(r"-?\d+\.?\d*(?:[eE][-+]?\d+)?", text)]
    if len(shown) < 2:
        raise unreadable("floats", text)
    assert shown[0] == high_first or shown[1] == low_first, f"{high_first} first or {low_first} second, in {shown[:6]}"
    assert {odd_high_first, odd_low_first} & set(shown[:6]) == set()


@clause("database-view-text")
def test_a_page_is_shown_as_text(view, master, manual):
    """Registers that hold characters are shown as text, in one byte order or the other."""
    text = b"Modbus!~0z"
    master.write_registers(START, struct.unpack(">5H", text))
    view.press(DIGIT)

    shown = squeezed(page(view.press(manual["database-view-text"].key), manual)[1])

    swapped = struct.pack("<5H", *struct.unpack(">5H", text))
    assert shown[: len(text)] in [it.decode().lower() for it in (text, swapped)]
