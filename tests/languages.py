"""The language file as a record, for tests that call kernels directly."""

from functools import cache

from shengyun.core.language.file import Language, open_language
from shengyun.native.kernel import array_of
from shengyun.resources import data_path

_KEPT = []  # the records point into these


def opened(file):
    _KEPT.append(file)
    records = array_of(Language, 1)
    assert open_language(file, records) == 0
    return records[0]


@cache
def full_language():
    with open(data_path("full.language"), "rb") as file:
        return opened(file.read())
