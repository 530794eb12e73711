"""What a bad cable does to Ymodem. Its rules are in the X/YMODEM Protocol Reference, under the receiving program."""

from rig.drivers import ymodem
from rig.drivers.ymodem import ACK, NAK, WANT_CRC, block

from .noise import PATIENCE, altered

receive = ymodem.receive

# The reference describes the cancel sequence, but leaves it out of what every program must have.
CANCEL_IS_REQUIRED = False
# The receiver has the last word.
SIGN_OFF = b""

_ANSWERS = {ACK: "ACK", NAK: "NAK", WANT_CRC: "NAK", b"": "no answer"}
_FAULTS = {
    "a block with a bad CRC": lambda it: altered(it, b"line", b"lime"),
    "a block with a damaged number": lambda it: it[:1] + bytes([it[1] ^ 0x40]) + it[2:],
    "a block with a damaged first byte": lambda it: b"!" + it[1:],
    "a block that lost a byte": lambda it: altered(it, b"line", b"lin"),
}


def refusable(_name, first, last):
    """The header is not refused: before the first ACK, a NAK asks for checksums in place of CRCs."""
    return [first, last]


def send(terminal, name, head, pieces):
    """Gives each fault with the module's answer, and the answers allowed."""

    def answer(packet):
        terminal.write(packet)
        first = ymodem.first_of(terminal, b"".join(_ANSWERS), PATIENCE)
        terminal.read_screen(terminal.quiet_time, PATIENCE)
        return _ANSWERS[first]

    ymodem.offer(terminal, name, len(head) + sum(map(len, pieces)))
    last = ymodem.send_blocks(terminal, head)
    blocks = [block(number, it.ljust(ymodem.SHORT, ymodem.PADDING)) for number, it in enumerate(pieces, last + 1)]
    answers = []
    for fault, spoil in _FAULTS.items():
        sound = blocks.pop(0)
        answers.append((fault, answer(spoil(sound)), ["NAK"]))
        ymodem.deliver(terminal, sound)
    answers.append(("the same block again", answer(sound), ["ACK"]))
    for sound in blocks:
        ymodem.deliver(terminal, sound)
    ymodem.finish(terminal)
    return answers
