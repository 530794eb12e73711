"""What a boot should clear, and what it should keep."""

from dataclasses import replace
from typing import Any

from rig.emulator.defects.defect import (
    ETHERNET,
    MBTCP,
    MCM,
    MCM31,
    MNET,
    MVI69,
    MVI94,
    Patch,
    defect,
)
from rig.emulator.defects.patches import (
    around,
    then,
)
from rig.emulator.modules.modbus.slave_memory import AddressMap


def _from_last_run(hardware: object, name: str, now: Any) -> Any:
    """What was noted under this name before the boot, if anything."""
    last = vars(hardware).get(name)
    setattr(hardware, name, now)
    return last


def _keep_command_errors(client: Any, *_: object) -> None:
    if listed := client.commands.entries:
        for entry, old in zip(listed, _from_last_run(client.port._nic, "listed", listed) or (), strict=False):
            client.commands.record(entry, old.error)


def _keep_counters(hardware: object, counters: list[Any]) -> None:
    for new, old in zip(counters, _from_last_run(hardware, "counters", counters) or (), strict=False):
        vars(new).update(vars(old))


def _keep_database(power: Any, card: Any, on: bool) -> None:
    words = card._application.database.read(0, 10000) if card._application else card._kept_words
    power(card, on)
    card._kept_words = words


def _lose_offsets(field: str) -> Any:
    def start(sound: Any, it: object, clock: object, nic: object, config: Any, *rest: object) -> None:
        unchanged = _from_last_run(nic, "config", config) == config
        sound(it, clock, nic, replace(config, **{field: AddressMap()}) if unchanged else config, *rest)

    return start


def _keep_slave_status(program: Any, card: Any) -> None:
    masters = [port.master for port in program.ports if port.master]
    for new, old in zip(masters, _from_last_run(card, "masters", masters) or (), strict=False):
        vars(new.slaves).update(vars(old.slaves))


def _after_boot(action: Any) -> Patch:
    return then("card.Card._run", lambda card: action(card.program, card))


def _lose_port_offsets(program: Any, card: object) -> None:
    if _from_last_run(card, "config", program.config) == program.config:
        for port in program.ports:
            if port.engine and not port.master:
                port.engine.functions.addresses = AddressMap()


DEFECTS = {
    ETHERNET: [
        defect(
            "command-errors-survive-a-boot",
            "cold-boot-block-clears-errors",
            "After a boot each command has the error that it had before.",
            then("modbus_tcp.master.TcpMaster.__init__", _keep_command_errors),
        ),
    ],
    MNET: [
        defect(
            "client-status-survives-a-boot",
            "client-status-cleared-by-warm-boot",
            "After a boot the client counts on.",
            _after_boot(lambda it, card: _keep_counters(card, [it.status.ports.client])),
        ),
        defect(
            "offsets-lost-at-a-restart",
            "slave-settings-survive-restart",
            "The servers' offsets hold only in the first run after a download.",
            around("mvi71_mnet.program.Program.__init__", _lose_offsets("servers")),
        ),
    ],
    MBTCP: [
        defect(
            "server-status-survives-a-boot",
            "warm-boot-tag",
            "After a boot the servers count on.",
            then(
                "mvi69e_mbtcp.servers.Servers.__init__",
                lambda it, _, nic, *rest: _keep_counters(nic, [*it._counters.values()]),
            ),
        ),
        defect(
            "memory-survives-power-up",
            "power-up-clears-registers",
            "Power-up is a warm boot.",
            around("mvi69e_mbtcp.module.Mvi69eMbtcp.power", _keep_database),
        ),
        defect(
            "offsets-lost-at-a-restart",
            "slave-settings-survive-restart",
            "The servers' offsets hold only in the first run after a download.",
            around("mvi69e_mbtcp.servers.Servers.__init__", _lose_offsets("addresses")),
        ),
    ],
    MCM: [
        defect(
            "slave-status-survives-a-boot",
            "slave-status-after-restart",
            "After a boot each slave has the status that it had before.",
            _after_boot(_keep_slave_status),
        ),
    ],
    MVI94: [
        defect(
            "status-survives-power-up",
            "power-up-clears-status",
            "After power-up the port counts on.",
            _after_boot(lambda it, card: _keep_counters(card, [it.port.counters])),
        ),
    ],
    MCM31: [
        defect(
            "status-survives-block-255",
            "configuration-clears-status",
            "After a new configuration the ports count on.",
            then(
                "mcm31.session.Session.__init__",
                lambda it, *_: _keep_counters(it._database, [port.counters for port in it.ports.values()]),
            ),
        ),
    ],
    MVI69: [
        defect(
            "offsets-lost-at-a-restart",
            "slave-settings-survive-restart",
            "A port's offsets hold only in the first run after a download.",
            _after_boot(_lose_port_offsets),
        ),
    ],
}
