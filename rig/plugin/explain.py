"""Finds what was expected and what was seen in a check's failure."""

import traceback

from rig.errors import MismatchError
from rig.plugin.check import Check

Comparison = tuple[str, object, object]
"""The operator, what was seen, and what was expected."""

_LONGEST_VALUE = 600


def expected_and_seen(raised: BaseException, comparison: Comparison | None) -> tuple[str, str]:
    expected, seen = _explained(raised, comparison)
    return _shortened(expected), _shortened(seen)


def _explained(raised: BaseException, comparison: Comparison | None) -> tuple[str, str]:
    if isinstance(raised, MismatchError):
        return raised.expected, raised.seen
    message, _, explanation = f"\n{raised}".partition("\nassert ")
    message = message.strip()
    if comparison is None:
        return message or "the assertion below to hold", _seen_in(explanation, message)
    op, left, right = comparison
    if op in ("in", "not in") and isinstance(right, str):
        return f"a text with{'out' if op == 'not in' else ''} {left!r}", _shown(right)
    expected = _shown(right) if op in ("==", "is") else f"{op} {_shown(right)}"
    return expected + (f" ({message})" if message else ""), _first_difference(op, left, right) + _shown(left)


def _seen_in(explanation: str, message: str) -> str:
    """pytest explains a value by a chain of `where` lines, of which only the first tells an engineer anything."""
    value, *origins = explanation.split("\n")
    if "<generator" in explanation or (message and value == "False"):
        return "otherwise"
    return origins[0].strip(" +").removeprefix("where ") if origins else value or message


def _shown(value: object) -> str:
    if isinstance(value, bytes):
        return value.hex(" ").upper() or "no bytes"
    return value if isinstance(value, str) and "\n" in value else repr(value)


def _first_difference(op: str, left: object, right: object) -> str:
    if op == "==" and isinstance(left, list | tuple) and isinstance(right, list | tuple) and len(left) > 8:
        for index, (seen, expected) in enumerate(zip(left, right, strict=False)):
            if seen != expected:
                return f"{seen!r} for {expected!r} at index {index}, in "
    return ""


def _shortened(text: str) -> str:
    return text if len(text) <= _LONGEST_VALUE else f"{text[:_LONGEST_VALUE]}..."


def failing_line(check: Check, raised: BaseException) -> str:
    frames = [it for it in traceback.extract_tb(raised.__traceback__) if it.filename == str(check.item.path)]
    return f"{check.name}, line {frames[-1].lineno}: {frames[-1].line}" if frames else check.name
