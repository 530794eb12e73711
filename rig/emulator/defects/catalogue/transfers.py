"""Ymodem and Zmodem on a noisy console cable."""

from rig.emulator.defects.defect import MCM, MNET, MVI94, defect
from rig.emulator.defects.patches import around, sets, skips, then
from rig.emulator.modules.console import ymodem, zmodem

_YMODEM_RECEIVER = "console.ymodem_receiver.YmodemReceiver"

DEFECTS = {
    MCM: [
        defect(
            "ymodem-crc-unchecked",
            "download-survives-noise",
            "A block is stored whatever its CRC.",
            around(
                "console.ymodem.decode",
                lambda sound, it: sound(ymodem.encode(it[1], it[3:-2])) if it[1] ^ it[2] == 0xFF else None,
            ),
        ),
        defect(
            "ymodem-repeat-stored-twice",
            "download-survives-noise",
            "A block that comes again is stored again.",
            around(
                f"{_YMODEM_RECEIVER}._on_data",
                lambda sound, it, block: (it._file.extend(block.data * (block.number == it._blocks)), sound(it, block)),
            ),
        ),
        defect(
            "ymodem-refused-block-skipped",
            "upload-survives-noise",
            "After a NAK the next block is sent.",
            around(
                "console.ymodem_sender.YmodemSender._on_character",
                lambda sound, it, key: sound(
                    it, ymodem.ACK if key == ymodem.NAK and it._steps[0].packet != ymodem.EOT else key
                ),
            ),
        ),
    ],
    MVI94 + MNET: [
        defect(
            "zmodem-position-unchecked",
            "download-survives-noise",
            "Data is added to the file whatever the position in its header.",
            then(
                "console.zmodem_receiver.ZmodemReceiver._on_header",
                lambda it, header: setattr(it, "_in_step", it._in_step or header.frame == zmodem.Frame.ZDATA),
            ),
        ),
        defect(
            "zmodem-sender-never-goes-back",
            "upload-survives-noise",
            "Once data is flowing, ZRPOS is ignored.",
            skips(
                "console.zmodem_sender.ZmodemSender._on_progress",
                lambda it, header: header.frame == zmodem.Frame.ZRPOS and it._stage.name == "DATA",
            ),
        ),
        defect(
            "zmodem-never-signs-off",
            "upload-survives-noise",
            "The receiver's ZFIN gets no answer.",
            sets("console.zmodem.OVER_AND_OUT", b""),
        ),
        defect(
            "zmodem-cancel-needs-ten",
            "transfer-can-be-cancelled",
            "It takes ten CAN characters to end a transfer.",
            sets("console.zmodem._CANCEL_RUN", 10),
        ),
    ],
}
