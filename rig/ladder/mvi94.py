"""The MVI94-MCM's part of the bench program. Block IDs and layouts are those of 5.3.3 in its manual."""

from rig.ladder import pass_through
from rig.ladder.model import Member, Rung
from rig.ladder.paging import Paging

SLOTS = range(8)
WRITE_STARTS = range(3996)  # 3.1

_PAGES = 666
_REGISTER, _COIL, _MASKED = 9956, 9958, 9960
_AND_MASK, _OR_MASK = 3, 4
_LAST_DATA = 4

_WRITE_ID_FIRST = Member("WriteIdFirst", "DINT", "Not 0: a data block has the write ID in word 0, the read ID in 1")

_CLASSIFY = (
    Rung(
        "A data block's IDs may come as in step 2 of 5.3.3. Put them in the order of steps 3 and 9.",
        f"NEQ(Rig.{_WRITE_ID_FIRST.name},0)LIM(0,Word0,{_PAGES})LIM(0,Word1,{_PAGES})"
        "MOV(Word1,ReadId)MOV(Word0,WriteId)MOV(ReadId,Image[0])MOV(WriteId,Image[1])",
    ),
    Rung(
        "Word 0 marks a pass-through block (5.3.3).",
        f"[LIM({_REGISTER},ReadId,{_COIL}) ,EQU(ReadId,{_MASKED}) ]OTE(IsPassThrough)",
    ),
    Rung("Block 0 is ordinary paging too, but has no data.", f"LIM(0,ReadId,{_PAGES})OTE(IsData)"),
)

_ACKNOWLEDGE = Rung(
    "Word 1 of a pass-through block is a length, and asks for no page. Acknowledge with the block's ID.",
    "XIC(IsPassThrough)MOV(ReadId,Reply[0])MOV(-1,Page)",
)

_DECODE = (
    Rung("The layout of 5.3.3.", pass_through.layout(length=1, address=2, data=3)),
    Rung(
        "Function 22 takes from the OR mask the bits that are 0 in the AND mask. -1 minus a word is its inverse.",
        f"EQU(ReadId,{_MASKED})SUB(-1,Image[{_AND_MASK}],WordMask)MOV({_OR_MASK},DataAt)MOV(1,Remaining)",
    ),
)

PAGING = Paging(
    model="mvi94-mcm",
    block_size=6,
    pages=_PAGES,
    classify=_CLASSIFY,
    address_reply=(_ACKNOWLEDGE,),
    apply=pass_through.apply(_DECODE, f"EQU(ReadId,{_COIL})", _LAST_DATA),
    settings=(_WRITE_ID_FIRST,),
)
