import pytest

from rig.clock import VirtualClock
from rig.emulator.modules.modbus.framing import Rtu
from rig.emulator.modules.modbus.protocol import Message
from rig.emulator.modules.modbus.receiver import Receiver
from rig.emulator.silences import SpacedSender
from rig.emulator.wires import cable
from rig.link import Line

MESSAGES = [Message(0, 6, b"\0\0\0\7"), Message(0, 16, bytes(200)), Message(1, 3, b"\0\0\0\1")]
FRAMES = [Rtu().encode(message) for message in MESSAGES]


def heard(writes):
    clock, messages = VirtualClock(), []
    near, far = cable(clock)
    far.on_data = Receiver(clock, far, Rtu(), messages.append).feed
    sender = SpacedSender(clock, near)
    for data in writes:
        sender.send(data)
    clock.wait(1)
    return messages


@pytest.mark.parametrize("writes", [FRAMES, [b"".join(FRAMES)]], ids=["one by one", "in one read"])
def test_frames_that_catch_up_with_each_other_arrive_apart(writes):
    assert heard(writes) == MESSAGES


def test_a_frame_that_comes_byte_by_byte_stays_whole():
    assert heard(bytes([byte]) for byte in FRAMES[1]) == [MESSAGES[1]]


def test_bytes_that_are_no_frame_wait_their_turn():
    assert heard([FRAMES[0], b"noise"]) == [MESSAGES[0], None]


def test_what_is_held_back_counts_towards_the_time_of_leaving():
    clock = VirtualClock()
    sender = SpacedSender(clock, cable(clock)[0])
    ends = [sender.send(FRAMES[0]) for _ in range(3)]
    assert ends == pytest.approx([n * len(FRAMES[0]) * Line().character_time for n in (1, 2, 3)])
