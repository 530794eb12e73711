"""Sends one file."""

from rig.drivers.terminal import Terminal
from rig.drivers.zmodem import frames
from rig.drivers.zmodem.channel import FAREWELL, TRIES, Channel
from rig.drivers.zmodem.frames import Encoder, Kind, hex_header

_SUBPACKET = 1024


def send(terminal: Terminal, name: str, data: bytes) -> None:
    """Each subpacket waits for its acknowledgement, since a console cable may have no flow control."""
    channel = Channel(terminal)
    encoder = greet(channel)
    deliver(channel, encoder, data, offer(channel, encoder, name, len(data)))
    finish(channel)


def greet(channel: Channel) -> Encoder:
    return Encoder(channel.ask(hex_header(Kind.ZRQINIT), {Kind.ZRINIT}).value)


def offer(channel: Channel, encoder: Encoder, name: str, size: int) -> int:
    """Gives the position from which the receiver wants the file."""
    details = f"{name}\0{size}\0".encode("latin-1", "replace")
    frame = encoder.header(Kind.ZFILE, frames.ZCBIN | frames.ZMCLOB) + encoder.subpacket(details)
    answer = channel.ask(frame, {Kind.ZRPOS, Kind.ZSKIP})
    if answer.kind == Kind.ZSKIP:
        raise channel.abandon(f"the module refused {name}")
    return answer.value


def deliver(channel: Channel, encoder: Encoder, data: bytes, position: int, *, whole: bool = True) -> None:
    """The file is left open if `data` is not the `whole` of it."""
    size = min(encoder.flags & frames.BUFFER_SIZE or _SUBPACKET, _SUBPACKET)
    furthest, failures = position, 0
    while failures < TRIES:
        if position > len(data):
            raise channel.abandon(f"the module asked for byte {position} of {len(data)}")
        if piece := data[position : position + size]:
            packet, success = encoder.header(Kind.ZDATA, position) + encoder.subpacket(piece), Kind.ZACK
        elif whole:
            packet, success = encoder.header(Kind.ZEOF, position), Kind.ZRINIT
        else:
            return
        answer = channel.ask(packet, {success, Kind.ZRPOS, Kind.ZSKIP})
        if answer.kind == Kind.ZRINIT:
            return
        if answer.kind == Kind.ZSKIP:
            raise channel.abandon("the module dropped the file")
        if answer.kind == Kind.ZACK:
            position += len(piece)
        else:
            position, failures = answer.value, failures + 1
            channel.settle()
        if position > furthest:
            furthest, failures = position, 0
    raise channel.abandon("the module kept asking for the same data")


def finish(channel: Channel) -> None:
    """The file is complete, and a module that restarts at once may never answer. Its menu must get no keys."""
    for _ in range(TRIES):
        channel.write(hex_header(Kind.ZFIN))
        answer = channel.header({Kind.ZFIN, Kind.ZRINIT, Kind.ZNAK}, FAREWELL)
        if answer is None:
            return
        if answer.kind == Kind.ZFIN:
            channel.write(b"OO")
            return
