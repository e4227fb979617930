"""Scores the front end, through `read`, on CPP and on case files.

A case file has a kind, an input and the accepted answers on each line, separated by tabs.
"""

import argparse
from collections import Counter
from collections.abc import Callable
from pathlib import Path

from shengyun.core.phonology.sounds import ERHUA, TAIL, syllable_code, syllable_name
from shengyun.runtime.analysis.phrases import read
from tools.data.lexicon import cpp

# Takes an input and its accepted answers; gives whether the output is one, and the output.
Check = Callable[[str, str], tuple[bool, str]]


def check_pinyin(text: str, accepted: str) -> tuple[bool, str]:
    """`accepted` is pinyin after sandhi, with `/` between the forms of a syllable."""
    said = [syllable.surface for phrase in read(text) for syllable in phrase.syllables]
    forms = [syllable.split("/") for syllable in accepted.split()]
    right = len(said) == len(forms) and all(s in f for s, f in zip(said, forms, strict=True))
    return right, " ".join(said)


def check_words(text: str, accepted: str) -> tuple[bool, str]:
    """`accepted` is whole readings with `|` between them. Punctuation is ignored."""
    said = "".join(phrase.text for phrase in read(text))
    return _letters(said) in map(_letters, accepted.split("|")), said


def check_marked(text: str, _: str) -> tuple[bool, str]:
    """Only the characters followed by pinyin are checked: `银行hang2在哪儿nar3`."""
    plain, wanted = "", dict[int, str]()
    for character in text:
        if character.isascii():
            wanted[len(plain)] = wanted.get(len(plain), "") + character
        else:
            plain += character
    said = {s.end: s.surface for phrase in read(plain) for s in phrase.syllables}
    wrong = [end for end, forms in wanted.items() if said.get(end) not in forms.split("/")]
    return not wrong, " ".join(plain[end - 1] + said.get(end, "-") for end in wrong)


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text)).lower()


def score_cases(path: Path, check: Check, show: bool) -> None:
    right, total = Counter[str](), Counter[str]()
    for line in path.read_text("utf-8").splitlines():
        if line.strip() and not line.startswith("#"):
            kind, text, accepted = [*line.split("\t"), ""][:3]
            for case in text.split() if check is check_marked else [text]:
                good, said = check(case, accepted)
                right[kind] += good
                total[kind] += 1
                if show and not good:
                    print(f"  {case}  ->  {said}  {accepted}")
    print(", ".join(f"{kind} {right[kind]}/{count}" for kind, count in total.items()))
    print(f"{path.name}: {right.total()}/{total.total()} = {right.total() / total.total():.1%}")


def cpp_reading(case: cpp.Case) -> str:
    for phrase in read(case.text):
        for syllable in phrase.syllables:
            if syllable.start <= case.place < syllable.end:
                if not syllable_code(syllable.pinyin) & ERHUA:
                    return syllable.pinyin
                stem = syllable.pinyin[:-2] + syllable.pinyin[-1]
                return stem if syllable.start == case.place else syllable_name(TAIL)
    return ""


def score_cpp(path: Path, show: bool) -> None:
    right, total = Counter[bool](), Counter[bool]()
    for case in cpp.cases(path):
        said, at = cpp_reading(case), case.place
        right[case.held_out] += said == case.reading
        total[case.held_out] += 1
        if show and said != case.reading and not case.held_out:
            around = (
                f"{case.text[max(at - 5, 0) : at]}[{case.text[at]}]{case.text[at + 1 : at + 5]}"
            )
            print(f"  {around} {said} for {case.reading}")
    for held_out, name in ((False, "tuning"), (True, "held-out")):
        share = right[held_out] / total[held_out]
        print(f"CPP {name} half: {right[held_out]}/{total[held_out]} = {share:.2%}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cpp", type=Path, help="CPP's dev set: label, tab, marked sentence")
    checks = {"pronounce": check_pinyin, "normalize": check_words, "marked": check_marked}
    for name, check in checks.items():
        parser.add_argument(f"--{name}", type=Path, nargs="+", default=[], help=check.__doc__)
    parser.add_argument("--show", action="store_true", help="list the errors")
    options = parser.parse_args()
    for name, check in checks.items():
        for path in getattr(options, name):
            score_cases(path, check, options.show)
    if options.cpp:
        score_cpp(options.cpp, options.show)


if __name__ == "__main__":
    main()
