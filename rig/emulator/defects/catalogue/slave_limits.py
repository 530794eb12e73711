"""A slave at the ends of its ranges, and with requests that it should not obey."""

from functools import partial
from typing import Any

from rig.emulator.defects.defect import ETHERNET, EVERY, MCM, MCM31, MNET, MVI69, MVI94, SERIAL, defect
from rig.emulator.defects.patches import around, at_most, given, plus, result, skips, then
from rig.emulator.modules.modbus.protocol import EXCEPTION_FLAG, ExceptionCode, Function, Message, RefusedError

_FUNCTIONS = "modbus.slave_functions.SlaveFunctions"
_MAP = "modbus.slave_memory.AddressMap"
_MEMORY = "modbus.slave_memory.SlaveMemory"
_SLAVE = "modbus.slave.Slave"


def _store_then_check(write: Any, functions: Any, data: bytes) -> Any:
    functions._set_coil(int.from_bytes(data[:2]), any(data[2:]))
    return write(functions, data)


def _half_a_float(read: Any, functions: Any, data: bytes) -> Any:
    address, floats = int.from_bytes(data[:2]), functions.addresses.floats
    if floats.cover(address):
        return functions._read_registers(floats.database_address(address), int.from_bytes(data[2:]))
    return read(functions, data)


def _hold_back(_: object, writer: Any, start: int, words: list[int], floats: bool) -> None:
    vars(writer._database).setdefault("held_back", []).append((start, words))


def _store_what_was_held_back(blocks: Any, *_: object) -> None:
    for start, words in vars(blocks.paging._database).pop("held_back", ()):
        blocks.paging._database.write(start, words)


def _refuse_coils_from_1024(_: object, bit: int, count: int) -> None:
    if bit + count > 1024:
        raise RefusedError(ExceptionCode.ILLEGAL_ADDRESS)


def _padded_write(sound: Any, slave: Any, request: Message | None) -> None:
    frame = slave._transport.receiver.latest
    if request is None and len(frame) > 7 and frame[1] == Function.WRITE_REGISTERS:
        request = Message(frame[0], frame[1], frame[2:].ljust(5 + frame[6], b"\0")[: 5 + frame[6]])
    sound(slave, request)


_WRAPPING_BITS = (result(f"{_MAP}.coil", lambda bit: bit % 32768), result(f"{_MAP}.input_bit", lambda bit: bit % 32768))


def _poll(slave: Any) -> None:
    slave._transport.send(Message(5, Function.READ_HOLDING, bytes([0, 0, 0, 1])), lambda failure: None)
    slave._clock.call_later(0.5, partial(_poll, slave))


DEFECTS = {
    EVERY: [
        defect(
            "illegal-coil-value-stored",
            "illegal-coil-value-changes-nothing",
            "A coil is written before its value is checked.",
            around(f"{_FUNCTIONS}._write_coil", _store_then_check),
        ),
        defect(
            "bit-addresses-wrap",
            "refuses-missing-coil",
            "An offset that puts a bit past 32767 starts again at 0.",
            *_WRAPPING_BITS,
        ),
        defect(
            "user-data-one-register-short",
            "user-data-registers",
            "The last user register cannot be written.",
            given(f"{_MEMORY}.check_writable", count=plus(1)),
        ),
        defect(
            "polled-data-stored-once",
            "slave-serves-polled-data",
            "A read is stored only while its first register is 0.",
            skips(
                "modbus.command_data.CommandData._store_registers",
                lambda it, command, _: any(it._database.read(command.internal_address, 1)),
            ),
        ),
    ],
    MCM + ETHERNET: [
        defect(
            "writes-wait-for-the-processor",
            "slave-writes-at-once",
            "A write is stored when the next block comes from the processor.",
            around("modbus.slave_memory.DatabaseWriter.write_registers", _hold_back),
            then("mcm.blocks.Blocks.take", _store_what_was_held_back),
        ),
        defect(
            "float-offset-is-11-bits",
            "slave-float-ranges",
            "The top bits of Float Offset are lost.",
            given("modbus.protocol.Floats.__init__", offset=lambda offset: offset % 2048),
        ),
        defect(
            "input-register-is-half-a-float",
            "slave-float-input-registers",
            "Function 4 follows Float Offset, yet returns one register for each count.",
            around(f"{_FUNCTIONS}._read_input_registers", _half_a_float),
        ),
        defect(
            "coils-end-at-1023",
            "answers-example-existing-coil",
            "A read of a coil above 1023 is refused.",
            then(f"{_MEMORY}.read_bits", _refuse_coils_from_1024),
        ),
        defect(
            "loopback-bytes-exchanged",
            "answers-example-loopback",
            "The data of a loopback test comes back low byte first.",
            result(f"{_FUNCTIONS}._diagnostics", lambda data: data[:2] + data[:1:-1]),
        ),
    ],
    MNET: [
        defect(
            "bits-outlast-their-registers",
            "server-bits-end-with-registers",
            "An offset that puts a bit past 32767 starts again at 0.",
            *_WRAPPING_BITS,
        ),
    ],
    SERIAL: [
        defect(
            "broadcast-loopback-refused",
            "broadcast-loopback",
            "A loopback test to address 0 gets an exception.",
            then(
                f"{_SLAVE}._on_broadcast",
                lambda it, request: (
                    request.function == Function.DIAGNOSTICS
                    and it._respond(Message(0, request.function | EXCEPTION_FLAG, b"\x01"))
                ),
            ),
        ),
        defect(
            "partial-request-served",
            "silent-on-partial-request",
            "A write that lacks its end is filled up with zeros.",
            around(f"{_SLAVE}._on_message", _padded_write),
            around("mcm31.slave.Slave._on_message", _padded_write),
        ),
        defect(
            "slave-port-polls",
            "master-port-polls",
            "A slave port sends a read of its own twice a second.",
            then(f"{_SLAVE}.start", _poll),
        ),
        defect(
            "reply-sent-twice",
            "slave-port-only-answers",
            "A slave port repeats each reply after half a second.",
            around(
                f"{_SLAVE}._respond",
                lambda sound, it, reply: (sound(it, reply), it._clock.call_later(0.5, partial(sound, it, reply))),
            ),
        ),
    ],
    MCM: [
        defect(
            "addresses-end-at-240",
            "own-address-above-247",
            "A slave address above 240 is taken as 240.",
            given(f"{_SLAVE}.__init__", address=at_most(240)),
        ),
        defect(
            "any-function-can-be-broadcast",
            "ignores-other-broadcasts",
            "Functions 22 and 23 to address 0 are carried out.",
            around(f"{_SLAVE}._on_broadcast", lambda _, it, request: it._execute(request)),
        ),
    ],
    MVI94: [
        defect(
            "float-table-counts-registers",
            "slave-float-table",
            "Each float address is one register after the last.",
            around("modbus.protocol.Floats.database_address", lambda _, it, address: it.offset + address - it.start),
        ),
        defect(
            "reads-pass-maximum-register",
            "refuses-example-missing-coil",
            "A read is served whatever Maximum Register is.",
            given("mvi94_mcm.config.Config.__init__", maximum_register=3996),
        ),
    ],
    MVI69: [
        defect(
            "database-ends-at-6759",
            "database-extent",
            "No register above 6759 can be read.",
            then(
                f"{_MEMORY}.read_registers",
                lambda it, start, count: start > 6759 and it.check_readable(it._database.size, 1),
            ),
        ),
    ],
    MCM31: [
        defect(
            "last-register-unreadable",
            "slave-register-space",
            "A read of the last register is refused.",
            given(f"{_MEMORY}.check_readable", count=plus(1)),
        ),
        defect(
            "floats-count-from-6999",
            "slave-float-at-7000",
            "Each float is read from the place of the next.",
            result("modbus.protocol.Floats.database_address", plus(2)),
        ),
        defect(
            "single-write-one-register-late",
            "sample-slave-write",
            "Function 6 writes the register after the one that it names.",
            given(f"{_FUNCTIONS}._set_register", address=plus(1)),
        ),
        defect(
            "input-table-from-one",
            "slave-address-map",
            "Function 4 reads from one register too high.",
            result(f"{_MAP}.input_register", plus(1)),
        ),
        defect(
            "unknown-broadcast-refused",
            "ignores-other-broadcasts",
            "An unknown function to address 0 gets an exception.",
            then(
                f"{_SLAVE}._on_broadcast",
                lambda it, request: request.function in it.functions.handlers or it._respond(it._execute(request)),
            ),
        ),
    ],
}
