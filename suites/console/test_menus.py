"""The menus, and the ways between them."""

import re

import pytest

from rig.checks import case, clause, slave_port

from .menus import squeezed, unreadable


def scan_count(screen, manual):
    found = re.search(rf"{manual['console-version'].counter}\D*(\d+)", screen, re.IGNORECASE)
    if not found:
        raise unreadable("the scan counter", screen)
    return int(found[1])


@pytest.mark.parametrize(
    "key", [case(f"console-{name}-menu") for name in ("main", "database", "serial-port", "analyzer")]
)
def test_a_menu_lists_its_keys(key, module, console, menus, manual, record):
    """The menu has every line that the manual shows."""
    module.configure(slave_port())

    name = manual[key].menu
    path = menus.descend(name)

    text = menus.current().text
    if f"{name}-key" in manual.contradictions:
        record.reading(f"{name}-key", menus.key(path[-2], name))
    lines = manual[key].lines
    if directions := getattr(manual[key], "transfer_lines", ()):
        # A module whose R sends, as in the text, cannot say what the screen says of R and S.
        usual = console.transfer_keys().load == "R"
        lines = [*lines, *(directions if usual else ("R=", "S="))]
        assert usual or [it for it in directions if squeezed(it) in squeezed(text)] == [], "labels that are untrue"
    assert [line for line in lines if squeezed(line) not in squeezed(text)] == [], f"all in {text!r}"


@clause("console-menus-offer-their-keys")
def test_a_menu_offers_the_keys_of_the_text(module, menus, manual):
    """Each menu offers every key that the manual describes for it."""
    module.configure(slave_port())

    for name, keys in manual["console-menus-offer-their-keys"].offered.items():
        menu = menus.descend(name)[-1]
        if not menu.entries:
            raise unreadable("any key", menu.text)
        assert [key for key in keys if key not in menu.entries] == [], f"none missing from {menu.text!r}"


@clause("console-waits-for-a-key")
def test_the_console_is_silent_until_asked(module, master, console, menus):
    """A running module prints nothing by itself, but answers a key."""
    module.configure(slave_port())
    menus.open("main")

    master.read_holding(0, 1)

    assert console.listen(0.5) == ""
    assert menus.current().text != ""


@clause("console-ignores-case")
def test_letters_work_in_lower_case(module, menus):
    """Lower-case letters leave and open a menu as capitals do."""
    module.configure(slave_port())
    main, submenu = menus.descend("database")

    submenu.press(menus.keys["leave"].lower())
    assert menus.current().entries == main.entries

    main.press(menus.key(main, "database").lower())
    assert menus.current().entries == submenu.entries


@clause("console-repeats-submenus", "console-leaves-submenus")
def test_a_submenu_can_be_shown_again_and_left(module, menus, manual, record):
    """A submenu lists its keys on request. The key that leaves it leads to the main menu, or to the one above."""
    module.configure(slave_port())

    for name in manual["console-leaves-submenus"].menus:
        path = menus.descend(name)
        main, parent, menu = path[0], path[-2], menus.current()
        assert menu.text != "", f"the {name} menu"
        assert menu.entries != parent.entries, f"the {name} menu"

        menu.press(menus.keys["leave"])

        arrived = menus.current().entries
        assert arrived in [main.entries, parent.entries], f"on leaving the {name} menu"
        if parent is not main:
            record.reading("leaving-a-submenu", "main" if arrived == main.entries else "parent")


@clause("console-version")
def test_the_version_screen_shows_a_running_program(module, menus, manual, bench, record):
    """In each menu that has one, the version screen names the bench file's firmware, and its scan counter has moved."""
    module.configure(slave_port())
    screens = []

    for deepest in ("main", *manual["console-version"].deepest):
        for menu in menus.walk(deepest):
            key = menu.listed(*menus.keys["version"])
            if not screens and "version-key" in manual.contradictions:
                record.reading("version-key", key)
            screens.append(menu.press(key))

    assert "" not in screens
    counts = [scan_count(it, manual) for it in screens]
    assert [it for it in screens if bench.file.firmware not in it] == [], f"{bench.file.firmware} on each"
    assert len(set(counts)) == len(counts), f"different scan counts, not {counts}"
