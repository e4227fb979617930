"""The language file's tables of characters."""

from shengyun.native.kernel import Record, Table, u8


class Characters(Record):
    unused: Table[u8]
