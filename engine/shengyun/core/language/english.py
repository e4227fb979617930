"""The language file's tables of english."""

from shengyun.native.kernel import Record, Table, u8


class English(Record):
    unused: Table[u8]
