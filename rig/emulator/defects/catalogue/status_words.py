"""Single words of the status data, and where the Ethernet modules keep them."""

from dataclasses import replace
from typing import Any

from rig.emulator.defects.defect import (
    ETHERNET,
    EVERY,
    MBTCP,
    MCM,
    MCM31,
    MNET,
    MVI69,
    SERIAL,
    defect,
)
from rig.emulator.defects.patches import (
    around,
    given,
    instead,
    miscounts,
    result,
    returns,
    sets,
    skips,
    then,
    transposed,
)
from rig.emulator.modules.modbus.transport import Failure
from rig.emulator.modules.words import signed

_MNET = "mvi71_mnet.status.Status"
_GENERAL = "mvi69e_mbtcp.module_blocks.ModuleBlocks._general_status"
_SERVERS = "mvi69e_mbtcp.servers.Servers.status"
_CLIENT = "mvi69e_mbtcp.application.Application._client_status"
_RUN_NUMBER_AT = 8


def _scans_in_run_number(words: list[int]) -> list[int]:
    return [words[0] if at == _RUN_NUMBER_AT else word for at, word in enumerate(words)]


def _note_index(client: Any, entry: Any, *_: object) -> None:
    client.current_error = client._counters.current_error = entry.index or 0


def _flag_most_retries(client: Any) -> Any:
    return replace(client, invalid=client.invalid | 0x10) if client.retries == 10 else client


def _share_slave_status(program: Any) -> None:
    masters = [port.master for port in program.ports if port.master]
    for master in masters:
        master.slaves = masters[0].slaves


DEFECTS = {
    MCM + ETHERNET: [
        defect(
            "parsed-blocks-counted-twice",
            "status-parsed-blocks",
            "The count of parsed blocks skips.",
            miscounts("parsed", 2),
        ),
        defect(
            "block-errors-not-counted",
            "status-error-blocks",
            "The count of block errors stays 0.",
            miscounts("errors", 0),
        ),
        defect(
            "operating-system-undated",
            "status-operating-system",
            "The operating system reads 0000.",
            sets("identity.OPERATING_SYSTEM", "0000"),
        ),
    ],
    EVERY: [
        defect(
            "run-number-blank",
            "status-identity-is-text",
            "The identity lacks its last two fields.",
            sets("identity.OPERATING_SYSTEM", ""),
            sets("identity.RUN_NUMBER", ""),
        ),
    ],
    ETHERNET: [
        defect(
            "run-number-overwritten",
            "status-run-number",
            "The scan count also lands in the run number.",
            result(f"{_MNET}.database_words", _scans_in_run_number),
            result(_GENERAL, _scans_in_run_number),
        ),
        defect(
            "current-error-is-an-index",
            "client-status-error-codes",
            "A client's current error is the index of a command, as on an MVI69-MCM.",
            then("mvi71_mnet.client.Client._conclude", _note_index),
            then("mvi69e_mbtcp.client.Client._conclude", _note_index),
        ),
        defect(
            "client-status-at-zero-when-off",
            "status-pointers-off",
            "A client's status pointer of -1 works as 0.",
            given("mvi71_mnet.config.ClientConfig.__init__", status_pointer=instead({-1: 0})),
            given("mvi69e_mbtcp.config.ClientConfig.__init__", status_pointer=instead({-1: 0})),
        ),
    ],
    MNET: [
        defect(
            "scan-count-stuck", "status-scan-count", "The scan count stands still.", returns(f"{_MNET}.scan_count", 7)
        ),
        defect(
            "status-at-zero-when-off",
            "status-pointer-off",
            "A status pointer of -1 works as 0.",
            given("mvi71_mnet.config.Config.__init__", status_pointer=instead({-1: 0})),
        ),
        defect(
            "ten-retries-flagged",
            "configuration-error-word",
            "A Retry Count of 10 sets its error bit.",
            given("mvi71_mnet.config.Config.__init__", client=_flag_most_retries),
        ),
    ],
    MBTCP: [
        defect(
            "scan-count-stuck",
            "status-scan-count",
            "The scan count stands still.",
            result(_GENERAL, lambda words: [7, *words[1:]]),
        ),
        defect(
            "scan-count-runs-down",
            "general-status-tags",
            "The scan count falls.",
            result(_GENERAL, lambda words: [~words[0], *words[1:]]),
        ),
        defect(
            "server-status-exchanged",
            "status-mbap-server",
            "Each server's counters are in the other's words.",
            result(_SERVERS, lambda words: words[4:] + words[:4]),
        ),
        defect(
            "client-status-is-ten-words",
            "client-status-pointer",
            "A client's status runs on into the next registers.",
            result(_CLIENT, lambda words: [*words, 0, 0, 0]),
        ),
        defect(
            "client-status-words-exchanged",
            "client-status-words",
            "At a client's pointer, the counts of responses and errors change places.",
            result(_CLIENT, transposed(1, 2)),
        ),
        defect(
            "legacy-client-status-one-word-late",
            "legacy-status-pointers",
            "A client's status begins one register late.",
            result(_CLIENT, lambda words: [0, *words[:-1]]),
        ),
    ],
    MVI69: [
        defect(
            "slave-status-shared",
            "master-port-has-status-data",
            "The two ports keep one table of slave status.",
            then("mcm.program.Program.start", _share_slave_status),
        ),
        defect(
            "enabling-spares-a-suspension",
            "enable-forces-polled-status",
            "Block 3001 acts only on a disabled slave.",
            skips("modbus.master.Master.enable_slave", lambda it, node: it.slaves.is_suspended(node)),
        ),
        defect(
            "timeout-suspends-a-disabled-slave",
            "disabled-slave-stays-disabled",
            "A missed reply starts the countdown of a disabled slave.",
            around(
                "modbus.slave_status.SlaveStatus.suspend", lambda sound, it, node: (it.enable(node), sound(it, node))
            ),
        ),
    ],
    MCM31: [
        defect(
            "unsent-reply-leaves-no-status",
            "slave-status-no-cts",
            "A reply that CTS holds back sets no status.",
            skips("mcm31.slave.Slave._fail", lambda _, failure: failure is Failure.NO_CTS),
        ),
        defect(
            "slave-overflow-is-a-bad-checksum",
            "slave-status-buffer-overflow",
            "An overflow has the status of a bad checksum.",
            given("mcm31.slave.Slave._fail", failure=instead({Failure.OVERFLOW: Failure.BAD_CHECKSUM})),
        ),
        defect(
            "slave-table-has-a-master-tables-room",
            "slave-error-pointer-limit",
            "The slave error pointer may reach 3880.",
            given("mcm31.config._fits", length=120),
        ),
        defect(
            "slave-table-one-word-too-long",
            "status-table-pointer",
            "The slave error table clears the register after it.",
            then(
                "mcm31.session.Session.show_slave_table",
                lambda it: it._database.write_what_fits(it.config.slave_table + 20, [0]),
            ),
        ),
    ],
    SERIAL: [
        defect(
            "run-number-counts-up",
            "status-run-number",
            "The run number changes as the module runs.",
            result("mvi69_mcm.status.Status.words", _scans_in_run_number),
            result("mvi94_mcm.program.Status.words", _scans_in_run_number),
            then(
                "mcm31.session.Session.show_slave_table", lambda it: it._identity.append(signed(it._identity.pop() + 1))
            ),
        ),
    ],
}
