"""The language file's tables of grammar."""

from shengyun.native.kernel import Record, Table, u8


class Grammar(Record):
    unused: Table[u8]
