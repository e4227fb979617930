"""The language file's tables of lexicon."""

from shengyun.native.kernel import Record, Table, u8


class Lexicon(Record):
    unused: Table[u8]
