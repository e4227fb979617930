import io

import pytest

from shengyun.documents.input.decode import MAX_LINE, decode, decode_batches, read_text
from shengyun.errors import TextError

SIMPLIFIED = "明天有雨，请带伞。\n\n温度20度\n"
TRADITIONAL = "明天有雨，請帶傘。\n\n溫度20度\n"
SAVED = [
    *((SIMPLIFIED, codec) for codec in "utf-8 utf-8-sig gbk utf-16 utf-32".split()),
    *((SIMPLIFIED, codec) for codec in "utf-16-le utf-16-be".split()),
    *((TRADITIONAL, codec) for codec in "big5 gbk".split()),
    (SIMPLIFIED + "𠮷\n", "gb18030"),
    ("ascii\n" * 20_000 + SIMPLIFIED, "gbk"),
]


class Pipe(io.RawIOBase):
    def __init__(self, chunks):
        self.chunks = list(chunks)

    def read(self, size):
        return self.chunks.pop(0) if self.chunks else b""


def decode_lines(stream, encoding=None):
    return (line for batch in decode_batches(stream, encoding) for line in batch)


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(("text", "codec"), SAVED, ids=[codec for _, codec in SAVED])
def test_as_users_save_it(text, codec, line_end):
    data = text.replace("\n", line_end).encode(codec)
    assert decode(data) == text
    assert list(decode_lines(io.BytesIO(data))) == text.splitlines()


@pytest.mark.parametrize("codec", ["utf-8", "utf-8-sig", "gbk", "utf-16", "utf-16-le", "utf-16-be"])
def test_a_byte_at_a_time(codec):
    data = SIMPLIFIED.replace("\n", "\r\n").encode(codec)
    assert list(decode_lines(Pipe(bytes([byte]) for byte in data))) == SIMPLIFIED.splitlines()


@pytest.mark.parametrize("declared", [False, True])
@pytest.mark.parametrize("codec", ["utf-8", "gbk", "utf-16-le"])
def test_cut_characters(codec, declared):
    data, encoding = "明天有雨，请带伞".encode(codec), codec if declared else None
    for cut, text in [
        (data[1:], "\ufffd天有雨，请带伞"),
        (data[:-1], "明天有雨，请带\ufffd"),
        (data[1:-1], "\ufffd天有雨，请带\ufffd"),
    ]:
        assert decode(cut, encoding) == text
        assert list(decode_lines(io.BytesIO(cut), encoding)) == [text]


def test_lines_do_not_wait_for_the_next():
    pipe = Pipe([b"a\n", "你好\r".encode("gbk"), "\n再见\n".encode("gbk"), b"end"])
    lines = decode_lines(pipe)
    assert [(line, len(pipe.chunks)) for line in lines] == [
        ("a", 3),
        ("你好", 2),
        ("再见", 1),
        ("end", 0),
    ]


@pytest.mark.parametrize("char", ["a", "好"])
def test_an_endless_line_is_refused(char):
    stream = io.BytesIO(char.encode() * MAX_LINE * 3)
    with pytest.raises(TextError, match="longer than"):
        list(decode_lines(stream))
    assert stream.read(1)


def test_gbk_that_is_valid_utf8_by_accident():
    assert decode("实习".encode("gbk")) == "实习"
    assert decode("café 25°".encode()) == "café 25°"


def test_the_ambiguous_needs_an_encoding():
    with pytest.raises(TextError, match="--encoding"):
        decode("café crème".encode("cp1252"))
    assert decode("café crème".encode("cp1252"), "cp1252") == "café crème"
    with pytest.raises(TextError, match=r"could be .*--encoding"):
        decode("仇\tqiu2".encode("gbk"))


def test_errors_name_the_cause(tmp_path):
    (tmp_path / "binary").write_bytes(bytes(range(256)) * 8)
    (tmp_path / "gbk").write_bytes(SIMPLIFIED.encode("gbk"))
    for name, encoding, cause in [
        ("missing", None, "no such file"),
        (".", None, "directory"),
        ("binary", None, "binary"),
        ("gbk", "klingon", "unknown encoding"),
        ("gbk", "base64", "unknown encoding"),
        ("gbk", "utf8", "not utf-8"),
    ]:
        with pytest.raises(TextError, match=cause):
            read_text(tmp_path / name, encoding)
    assert read_text(tmp_path / "gbk") == SIMPLIFIED
