"""A bad console cable, and a file that can cross it without harm."""

import re
from contextlib import contextmanager

from rig.errors import BenchError, MismatchError

PIECE = 128
"""Ymodem's shortest block."""
# Both specifications have a receiver time out after 10 s.
PATIENCE = 15

_TEXT_LINES = 20
_COMMENT = 28
# NUL and Ctrl-Z may end a text file, and the line ends are there anyway. A run of CAN within data cancels nothing.
_EVERY_BYTE = bytes(it for it in range(256) if it not in b"\0\x1a\r\n") + 8 * b"\x18"


def with_comments(file, mark):
    """The file, filled up to whole pieces, and pieces of comments to follow it. The first five are plain text.

    Only the comments meet faults, so the settings are whole even if a module stores a bad piece or gives up.
    """
    head = file.rstrip(b"\x1a") + b"\r\n"
    pairs, odd = divmod(-len(head) % PIECE, 2)
    comments = [f"mvi-rig {mark} line {it}".encode() for it in range(_TEXT_LINES)]
    comments += [_EVERY_BYTE[at : at + _COMMENT] for at in range(0, len(_EVERY_BYTE), _COMMENT)]
    tail = b"".join(b"# " + it.ljust(_COMMENT, b".") + b"\r\n" for it in comments)
    return head + b" " * odd + b"\r\n" * pairs, [tail[at : at + PIECE] for at in range(0, len(tail), PIECE)]


def altered(packet, old, new):
    assert old in packet
    return packet.replace(old, new, 1)


def landmarks(file):
    """Runs of text that occur once, each within one block of any size and with nothing to escape."""
    pieces = (file[at : at + PIECE] for at in range(0, len(file), PIECE))
    return [it for piece in pieces for it in re.findall(rb"[ -~]{16}", piece) if file.count(it) == 1]


class Garbling:
    """A terminal that spoils the last byte of each text in turn, and waits for that text to come again."""

    def __init__(self, terminal, texts):
        self.awaited = [(text, spoil) for text in texts for spoil in (True, False)]
        self._terminal = terminal
        self.heard = bytearray()

    def __getattr__(self, name):
        return getattr(self._terminal, name)

    def read(self, count, patience):
        return bytes(map(self._carry, self._terminal.read(count, patience)))

    def _carry(self, byte):
        self.heard.append(byte)
        if self.awaited and self.heard.endswith(self.awaited[0][0]):
            return byte ^ self.awaited.pop(0)[1]
        return byte


@contextmanager
def blaming_the_module():
    """For a transfer that follows a clean one, which has shown the cable to be good."""
    try:
        yield
    except BenchError as error:
        raise MismatchError("the transfer to recover", str(error).removesuffix(" Check the console cable.")) from None
