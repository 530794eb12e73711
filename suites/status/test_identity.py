"""The fields that say what the module is, and that it runs."""

import itertools
import re

import pytest

from rig.checks import case, clause, slave_port, varies

from .fields import BLOCK, REGISTERS, has_identity, in_both, spells, texts


def field(name, module, master, manual):
    module.configure(slave_port())
    if not has_identity(module, manual):
        pytest.skip(f"the module's status table has the manual's other layout, without {name}")
    places = in_both(module, master, manual)
    for place, fields in places.items():
        assert fields[name] == places[BLOCK][name], f"{name} {place}"
    return places[BLOCK][name]


@clause("status-scan-count")
@varies("interface")
def test_the_scan_count_keeps_moving(module, master, manual):
    """The scan count has moved on each time it is read."""
    module.configure(slave_port())

    readings = [in_both(module, master, manual) for _ in range(3)]

    for place in readings[0]:
        for earlier, later in itertools.pairwise(readings):
            assert later[place]["scan-count"] != earlier[place]["scan-count"], f"the scan count {place}"


@clause("status-registers", "status-product-code")
def test_the_status_data_has_fixed_registers(module, master, manual):
    """With no pointer set, a master finds the status data at its fixed registers."""
    module.configure(slave_port())

    words = in_both(module, master, manual)[REGISTERS]["product-code"]

    assert spells(words, manual["status-product-code"]), f"the product code in {texts(words)}"


@clause("status-product-code")
def test_the_product_code_names_the_product(module, master, manual):
    """The product code spells the product's short name."""
    code = manual["status-product-code"]

    words = field("product-code", module, master, manual)

    assert spells(words, code), f"{code.text} in {texts(words)}"


@clause("status-identity-is-text")
def test_the_identity_is_text(module, master, manual):
    """The fields that the manual calls ASCII hold printable characters, and are not blank."""
    for name in manual["status-identity-is-text"].fields:
        text = texts(field(name, module, master, manual))[0]

        assert re.fullmatch("[ -~]+", text.replace("\0", "").strip()), f"text in {name}, not {text!r}"


@clause("status-product-version")
@varies("firmware")
def test_the_product_version_is_the_firmwares(module, master, manual, bench):
    """The product version is the one in the bench file, as text or as numbers."""
    major, minor = bench.file.firmware.split(".")[:2]

    words = field("product-version", module, master, manual)

    as_text = [re.sub(r"\D", "", text).lstrip("0") for text in texts(words)]
    assert major + minor in [*as_text, f"{words[0]}{words[1]:02}"]


@clause("status-operating-system")
def test_the_operating_system_has_a_month_and_a_year(module, master, manual):
    """The operating system field holds a month and a year, as four digits or as two numbers."""
    words = field("operating-system", module, master, manual)

    dates = [(int(text[:2]), int(text[2:])) for text in texts(words) if re.fullmatch("[0-9]{4}", text)] or [words]

    assert any(1 <= part <= 12 for date in dates for part in date), f"a month in {dates}"


@pytest.mark.parametrize(
    ("key", "name"),
    [case("status-run-number", "run-number"), case("status-operating-system-number", "operating-system")],
)
def test_a_fixed_number_does_not_change(key, name, module, master, manual):
    """The number is the same in each place, and from one reading to the next."""
    first = field(name, module, master, manual)

    assert field(name, module, master, manual) == first
