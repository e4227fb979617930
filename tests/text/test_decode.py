import io

import pytest

from shengyun.documents.input.decode import MAX_LINE, decode, decode_batches, decode_file, read_text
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
def test_as_users_save_it(text, codec, line_end, tmp_path):
    (tmp_path / "a").write_bytes(data := text.replace("\n", line_end).encode(codec))
    assert read_text(tmp_path / "a") == text
    assert list(decode_lines(io.BytesIO(data), codec)) == text.splitlines()


@pytest.mark.parametrize("codec", ["utf-8", "utf-8-sig", "gbk", "utf-16", "utf-16-le", "utf-16-be"])
def test_a_byte_at_a_time(codec):
    data = SIMPLIFIED.replace("\n", "\r\n").encode(codec)
    lines = decode_lines(Pipe(bytes([byte]) for byte in data), None if "8" in codec else codec)
    assert list(lines) == SIMPLIFIED.splitlines()


@pytest.mark.parametrize("codec", ["gbk", "big5", "utf-16"])
def test_a_pipe_or_an_argument_is_utf8_unless_stated(codec):
    data = TRADITIONAL.encode(codec)
    for read in (lambda: decode(data, None, "it"), lambda: list(decode_lines(io.BytesIO(data)))):
        with pytest.raises(TextError, match=r"is not UTF-8.*--encoding"):
            read()


@pytest.mark.parametrize("declared", [False, True])
@pytest.mark.parametrize("codec", ["utf-8", "gbk", "utf-16-le"])
def test_a_character_cut_at_the_end_is_marked(codec, declared):
    data, text = (SIMPLIFIED * 2 + "伞").encode(codec)[:-1], SIMPLIFIED * 2 + "\ufffd"
    assert decode_file(data, codec if declared else None, "it") == text
    assert list(decode_lines(io.BytesIO(data), codec)) == text.split("\n")


def test_a_utf8_file_may_begin_inside_a_character():
    assert decode_file(SIMPLIFIED.encode()[1:], None, "it") == "\ufffd" + SIMPLIFIED[1:]


def test_lines_do_not_wait_for_the_next():
    pipe = Pipe([b"a\n", "你好\r".encode(), "\n再见\n".encode(), b"end"])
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


@pytest.mark.parametrize("text", ["Wonʼt", "café 25°", "ǎ", "ʵϰ", "好", "a", ""])
def test_valid_utf8_is_never_taken_for_another_encoding(text):
    assert decode_file(text.encode(), None, "it") == text


def test_an_encoding_that_is_no_candidate_must_be_named():
    with pytest.raises(TextError, match="--encoding"):
        decode_file("café crème".encode("cp1252"), None, "it")
    assert decode_file("café crème".encode("cp1252"), "cp1252", "it") == "café crème"


def test_errors_name_the_cause(tmp_path):
    (tmp_path / "binary").write_bytes(bytes(range(256)) * 8)
    (tmp_path / "gbk").write_bytes(SIMPLIFIED.encode("gbk"))
    for name, encoding, cause in [
        ("missing", None, "no such file"),
        (".", None, "directory"),
        ("binary", None, "binary"),
        ("gbk", "klingon", "unknown encoding"),
        ("gbk", "base64", "unknown encoding"),
        ("gbk", "utf8", "not utf8"),
    ]:
        with pytest.raises(TextError, match=cause):
            read_text(tmp_path / name, encoding)
    assert read_text(tmp_path / "gbk") == SIMPLIFIED
