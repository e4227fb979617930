"""The compiled English dictionary, mapped and used in place."""

from bisect import bisect_right
from functools import cache, cached_property

from shengyun.resources import data_path
from shengyun.text.english import dictionary_format as df
from shengyun.text.mapped import map_sections


class Dictionary:
    def __init__(self, path: str) -> None:
        self.sections = map_sections(path, "dictionary", df.MAGIC, df.SECTIONS)
        self._letters = str(self.sections["letters"], "ascii")
        self._sounds = str(self.sections["sounds"], "ascii").split(",")
        self._blocks = self.sections["blocks"].cast("I")

    def look_up(self, word: str) -> list[str] | None:
        """The phones of a word in lower case. An acronym that is said by its letters has none."""
        block = bisect_right(range(len(self._blocks) - 1), word, key=self._first_word) - 1
        if block < 0:
            return None
        coded, at, current = self._block(block), 0, ""
        for rest in coded.translate(self._letters).split("\n")[1:]:
            current = current[: ord(coded[at])] + coded[at + 1 : at + 1 + len(rest)]
            at += 1 + len(rest)
            if len(current) == len(word) and current.translate(self._letters) == word:
                phones = " ".join(self._sounds[ord(code)] for code in current).split()
                return [] if phones[0] == df.BY_NAME else phones
        return None

    @cached_property
    def _common(self) -> str:
        return str(self.sections["common"], "ascii")

    def is_common(self, word: str) -> bool:
        return f" {word} " in self._common

    def _block(self, number: int) -> str:
        return str(self.sections["words"][self._blocks[number] : self._blocks[number + 1]], "utf-8")

    def _first_word(self, block: int) -> str:
        coded = self._block(block)[1 : 1 + df.LONGEST_WORD]
        return coded.translate(self._letters).partition("\n")[0]


@cache
def built_in() -> Dictionary:
    return Dictionary(data_path("text", "english.bin"))


def look_up(word: str) -> list[str] | None:
    return built_in().look_up(word)
