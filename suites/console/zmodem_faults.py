"""What a bad cable does to Zmodem. Its rules are in chapters 7 and 8 of its specification (Forsberg, 1988)."""

from rig.drivers import zmodem
from rig.drivers.zmodem import sending
from rig.drivers.zmodem.channel import Channel
from rig.drivers.zmodem.frames import CANFC32, CANOVIO, ZCRCG, ZDLE, Encoder, Kind, hex_header

from .noise import PATIENCE, altered

receive = zmodem.receive

CANCEL_IS_REQUIRED = True
# The sender's answer to the receiver's ZFIN (8.3).
SIGN_OFF = b"OO"

_FLOW_CONTROL = b"\x13\x11\x93\x91"
_SILENCE = 0.5
_NOTHING = "no answer"


def refusable(name, first, last):
    return [name.encode("latin-1"), first, last]


def send(terminal, name, head, pieces):
    """Gives each fault with the module's answer, and the answers allowed."""
    channel, data, answers = Channel(terminal), head + b"".join(pieces), []

    def expect(what, packet, *allowed):
        channel.write(packet)
        header = channel.header(set(Kind), _SILENCE if _NOTHING in allowed else PATIENCE)
        channel.settle()
        answers.append((what, _named(header), allowed))

    encoder = sending.greet(channel)
    # Data after a hexadecimal header has the short CRC, whatever the receiver can check.
    channel.ask(hex_header(Kind.ZSINIT) + Encoder(encoder.flags & ~CANFC32).subpacket(b"\0"), {Kind.ZACK})
    sending.deliver(channel, encoder, head, sending.offer(channel, encoder, name, len(data)), whole=False)

    at, (first, second, third) = len(head), pieces[:3]
    header, body = encoder.header(Kind.ZDATA, at), encoder.subpacket(first)
    expect("a subpacket with a bad CRC", header + altered(body, b"line", b"lime"), f"ZRPOS {at}")
    expect("a header with a bad CRC", header[:-1] + bytes([header[-1] ^ 1]) + body, f"ZRPOS {at}", "ZNAK")
    expect("XON and XOFF within data", header + altered(body, b"line", b"li" + _FLOW_CONTROL + b"ne"), _ack(at, first))
    at += len(first)
    expect("the same subpacket again", header + body, f"ZRPOS {at}")
    expect("ZEOF before the last data", encoder.header(Kind.ZEOF, len(data)), _NOTHING, f"ZRPOS {at}")

    header, body = encoder.header(Kind.ZDATA, at), encoder.subpacket(second)
    expect("a subpacket that lost its end", header + body[: len(second) // 2], f"ZRPOS {at}")
    if encoder.flags & CANOVIO:
        stream = encoder.subpacket(second, ZCRCG) + altered(encoder.subpacket(third), b"line", b"lime")
        at += len(second)
        expect("a bad CRC after a good subpacket of the same frame", header + stream, f"ZRPOS {at}")

    for piece in pieces[(at - len(head)) // len(first) :]:
        body = encoder.subpacket(piece).replace(b"\x7f", ZDLE + b"l").replace(b"\xff", ZDLE + b"m")
        expect("a good subpacket", encoder.header(Kind.ZDATA, at) + body, _ack(at, piece))
        at += len(piece)
    sending.deliver(channel, encoder, data, at)
    sending.finish(channel)
    return answers


def _ack(at, piece):
    return f"ZACK {at + len(piece)}"


def _named(header):
    if header is None:
        return _NOTHING
    name = Kind(header.kind).name
    return f"{name} {header.value}" if header.kind in (Kind.ZRPOS, Kind.ZACK) else name
