"""Turns a request's bytes into text, judging their encoding as a file's is judged."""

from contextlib import suppress

from shengyun.documents.input.decode import decode
from shengyun.errors import TextError
from shengyun.servers.web.orders import Refusal

_CONTROLS = bytes(range(32))


def check_charset(charset: str) -> str:
    try:
        decode(b"", charset)
    except TextError:
        message = f"unknown charset {charset[:40]!r}; try utf-8, gbk, big5 or utf-16"
        raise Refusal(message, "charset") from None
    return charset


def decoded(data: bytes, name: str, charset: str | None = None) -> str:
    # UTF-8 keeps its line ends, which offsets count, and a stray control does not make it binary.
    with suppress(UnicodeDecodeError, TextError):
        text, printable = data.decode(), data.translate(None, _CONTROLS)
        if decode(printable, charset) == printable.decode():
            return text
    try:
        return decode(data, charset and check_charset(charset), name)
    except TextError as error:
        raise Refusal(str(error).replace("--encoding", "the charset field"), name) from None


def is_true_label(charset: str, data: bytes) -> bool:
    """Libraries label any form as UTF-8 or Latin-1, whatever was escaped in it."""
    try:
        return data.decode(charset) != data.decode("latin-1")
    except (LookupError, ValueError):
        return False
