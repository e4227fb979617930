import re

import pytest
from support import ROOT

from shengyun.core.phonology.phones import syllables
from shengyun.core.phonology.sounds import names_of
from shengyun.core.text.lexicon.parse_errors import PINYIN
from shengyun.runtime.reading_syntax import parse_reading
from shengyun_builder.cli import main
from shengyun_builder.corpus import open_corpus
from shengyun_builder.corpus.coverage import sounds_of
from shengyun_builder.corpus.transcript import read_recording
from shengyun_builder.text.script import Line, best_lines, reading_lines, seconds_for

# The 3,755 characters of GB 2312's first level, and two that everyone knows.
COMMON = set("嗯幺").union(
    *(bytes([a, b]).decode("gb2312", "ignore") for a in range(176, 216) for b in range(161, 255))
)
# Interjections, dialect, and the names of letters.
UNWRITTEN = "biang cei chua den dia ei eng fai fiao hm hng kei kiu m n ng nou nun rua sei tei zhei"


def test_lines_are_sentences_in_common_characters():
    lines = reading_lines()
    assert len({line.text for line in lines}) == len(lines)
    for line in lines:
        assert set(line.text) - COMMON <= set("，。？！"), line
        assert re.fullmatch(r"\w.{3,24}[。？！]", line.text), line
        assert names_of(parse_reading(line.pinyin, PINYIN)) == tuple(line.pinyin.split())


def test_no_line_is_from_an_evaluation_list():
    lists = "".join(
        path.read_text("utf-8") for path in (ROOT / "tools/evaluate/lists").glob("*.tsv")
    )
    assert [line for line in reading_lines() if line.text[:-1] in lists] == []


def test_ten_minutes_hold_every_syllable_of_a_common_character():
    heard = {s[:-1] for line in best_lines(10) for s in line.pinyin.split()}
    assert syllables() - heard == set(UNWRITTEN.split())


def test_a_passage_does_not_cross_a_pause():
    found = {name for kind, name in sounds_of(Line("天安门，这儿好")) if kind == "passages"}
    assert found == {"ian an", "an m", "rr h"}


def test_english_is_optional_and_follows_ten_minutes_of_mandarin():
    assert list(best_lines(10, english=True)) == list(best_lines(10))
    english = [line for line in best_lines(20, english=True) if line.text.isascii()]
    assert sum(map(seconds_for, english)) == pytest.approx(300, abs=10)
    assert not any(line.text.isascii() for line in best_lines(100))


def test_the_printed_script_is_a_corpus_table(tmp_path, capsys):
    assert main(["script", "--minutes", "11", "--english"]) == 0
    table, advice = capsys.readouterr()
    assert "about 11 minutes of speech. Read each line" in advice
    (tmp_path / "metadata.tsv").write_text(table, "utf-8")
    lines = list(best_lines(11, english=True))
    for number in range(1, len(lines) + 1):
        (tmp_path / f"{number:04}.m4a").touch()
    for line, recording in zip(lines, open_corpus(tmp_path).recordings, strict=True):
        said = [
            s.surface for p in read_recording(recording) for s in p.syllables if s.english is None
        ]
        assert (recording.text, " ".join(said)) == line
