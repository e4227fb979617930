"""The language file's tables of phrasing."""

from shengyun.native.kernel import Record, Table, u8


class Phrasing(Record):
    unused: Table[u8]
