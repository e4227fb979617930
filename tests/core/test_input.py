"""Bytes become the same cells and blocks, however they arrive."""

from itertools import pairwise

import pytest
from blocks import blocks, new_buffer
from hypothesis import given, settings
from hypothesis import strategies as st

from shengyun.core.api import controls, input_options, status
from shengyun.core.text.input import cells
from shengyun.core.text.input.scanner import flush_input, scan_control, scan_text

SEEDED = settings(derandomize=True, deadline=None, database=None, max_examples=200)
ATOMS = [*"好门，。 1１,.aB\n😀\u200d\x1b[m㎡", "word. Then", "好" * 90, "7" * 130]


def cut(text, buffer=None):
    return [
        [(chr(cell.code), cell.start, cell.end) for cell in block.cells[block.first : block.count]]
        for block in blocks(text, buffer)
    ]


def texts(text):
    return ["".join(char for char, _, _ in block) for block in cut(text)]


@pytest.mark.parametrize(
    "marked",
    [
        "你好，|今天下雨。|带伞\n|好",
        "涨了3.5元,|共1，000元；|编号12，|到了",
        "见[1， 2]和a,b",
        "It rained today.| Ask Dr. Smith, or John F. Kennedy. Is it so?| Yes",
    ],
)
def test_blocks_end_where_no_pattern_could_span(marked):
    assert texts(marked.replace("|", "")) == marked.split("|")


@pytest.mark.parametrize(
    ("text", "folded"),
    [
        ("１２㎏−３㎡", "12kg-3m²"),
        ("１，０００和1，000和１，２", "1,000和1，000和1，2"),
        ("\ufeff重\u200b庆", "重庆"),
        ("\x1b[1;31m红\x1b[0m\x1b[色", "红[色"),
        ("1\ufe0f\u20e3👨\u200d👩", "1、👨"),
    ],
)
def test_variants_are_folded(text, folded):
    assert "".join(texts(text)) == folded


def test_shapes_and_simplified_forms():
    (block,) = blocks("門1é%、 😀ж\ufffc")
    found = block.cells[: block.count]
    assert [cell.shape for cell in found] == [*range(6), *range(5, 8)]
    assert chr(found[0].plain) == "门"


@pytest.mark.parametrize(
    ("unit", "ends"),
    [
        (input_options.BYTES, [1, 4, 8]),
        (input_options.CODE_POINTS, [1, 2, 3]),
        (input_options.UTF_16, [1, 2, 4]),
    ],
)
def test_offsets_count_what_the_caller_chose(unit, ends):
    assert [cell[1:] for cell in cut("a好𠀀", new_buffer(unit))[0]] == list(pairwise([0, *ends]))


def test_a_block_follows_its_history():
    for block in blocks("一二三，" * 20):
        assert block.count - block.first == 4
    assert "".join(chr(cell.code) for cell in block.cells[: block.first]) == "一二三，" * 8


def test_an_endless_text_is_cut_at_quiet_places_and_leaves_no_stub():
    assert all(text.count("1") % 5 == 0 for text in texts("有11111个人" * 200))
    assert all(text.endswith(" ") for text in texts("some words " * 200))
    assert min(map(len, texts("7" * 1000))) > 100


@SEEDED
@given(st.lists(st.sampled_from(ATOMS)).map("".join) | st.text(), st.integers(1, 9))
def test_the_pieces_do_not_matter(text, size):
    data = text.encode()
    whole = cut(text)
    assert cut([data[at : at + size] for at in range(0, len(data), size)]) == whole
    assert all(len(block) <= cells.MAX_BLOCK_CELLS for block in whole)


@SEEDED
@given(
    st.lists(st.sampled_from(b"a\x80\x8f\x90\x9f\xa0\xbf\xc0\xc2\xe0\xed\xf0\xf4\xf5"), max_size=5)
)
def test_exactly_what_is_not_utf_8_is_refused(values):
    data = bytes(values)
    if data.decode(errors="ignore").encode() == data:
        assert cut([data]) == cut(data.decode())
    else:
        with pytest.raises(ValueError):
            cut([data])


def test_text_goes_on_after_a_bad_byte():
    buffer = new_buffer()
    assert scan_text(buffer, b"a\xe5b") == 2
    assert [scan_text(buffer, b"b"), scan_text(buffer, b"b")] == [status.BAD_TEXT, 1]
    flush_input(buffer, True)
    assert buffer.block.count == 2


@pytest.mark.parametrize(
    ("kind", "number", "amount"),
    [
        (99, 0, 0),
        (controls.CONTROL_SAY_AS, 99, 0),
        (controls.CONTROL_LANGUAGE, 3, 0),
        (controls.CONTROL_PAUSE, 0, -1),
        (controls.CONTROL_SPEED, 0, float("nan")),
    ],
)
def test_a_bad_control_is_refused(kind, number, amount):
    assert scan_control(new_buffer(), controls.Control(kind, number, amount)) == status.BAD_ARGUMENT
