"""The language file's tables of polyphones."""

from shengyun.native.kernel import Record, Table, u8


class Polyphones(Record):
    unused: Table[u8]
