"""Mandarin's initials and finals, English's phones, their classes, and how pinyin is spelled.

Format 1 packs store these numbers, so the list may grow only at the end.
"""

from functools import cache

INITIALS = "b d g p t k z zh j c ch q f s sh x h r m n l".split()
FINALS = (
    "a o e ai ei ao ou an en ang eng er iz izh i ia ie iao iou ian in iang ing "
    "u ua uo uai uei uan uen uang ueng ong v ve van vn iong rr"
).split()  # iz and izh are the vowels of zi and zhi; rr is the tail of erhua
# ARPAbet, and AX for an unstressed AH. Each maps to the Mandarin phones that are most like its
# start and its end, from which it takes its classes.
ENGLISH_LIKE = {
    name: (like[0], like[-1])
    for name, *like in (
        entry.split(":")
        for entry in (
            "B:b D:d G:g P:p T:t K:k JH:zh CH:ch F:f V:f TH:s DH:d S:s Z:s SH:sh ZH:sh HH:h "
            "M:m N:n NG:g:eng L:l R:r W:u Y:i AA:a AE:ai:a AH:a AO:o AW:ao AX:e AY:ai EH:ei:ie "
            "ER:e:er EY:ei IH:ei IY:i OW:ou OY:o:ei UH:u UW:u"
        ).split()
    )
}
PHONES = ["sil", *INITIALS, *FINALS, *ENGLISH_LIKE]
PHONE_ID = {name: number for number, name in enumerate(PHONES)}
SILENCE = 0
FIRST_FINAL = PHONE_ID["a"]
ERHUA_TAIL = PHONE_ID["rr"]
FIRST_ENGLISH = ERHUA_TAIL + 1
# After Mandarin's tones come English's stresses, and a mark for a consonant after its vowel.
NEUTRAL_TONE, TAIL_TONE, UNSTRESSED, SECONDARY, PRIMARY, CODA = range(5, 11)


def classify(*groups: str, rest: int = 0, side: int = 0) -> tuple[int, ...]:
    """Returns a class for each phone: the index of the group that names it, or else `rest`.

    An English phone that no group names takes the class of the Mandarin phone that is most like its
    start (`side` 0) or its end (`side` 1).
    """
    found = {name: number for number, group in enumerate(groups) for name in group.split()}
    like = {name: found.get(sides[side], rest) for name, sides in ENGLISH_LIKE.items()}
    return tuple(found.get(name, like.get(name, rest)) for name in PHONES)


SILENT, STOP, FRICATIVE, SONORANT, VOWEL = range(5)  # STOP includes the affricates
SORT = classify("sil", "b d g p t k z zh j c ch q", "f s sh x h DH", "r m n l NG W Y", rest=VOWEL)
# Nine classes of initial, by manner of articulation, as the context of a final. The last is none.
NO_INITIAL = 8
MANNER = classify(
    *("b d g", "p t k", "z zh j", "c ch q", "f s sh x h", "r W Y V DH Z ZH", "m n NG", "l"),
    rest=NO_INITIAL,
)
# Four classes of final, by medial, as the context of an initial: open, spread, round, pursed.
MEDIAL = classify(
    "",
    "i ia ie iao iou ian in iang ing",
    "u ua uo uai uei uan uen uang ueng ong o",
    "v ve van vn iong",
)
# ONSET and OFFSET class a phone by its place of articulation as it begins, and as it ends.
_ARTICULATION_PLACES = ("sil", "b p f m", "d t n l", "z c s", "zh ch sh r", "j q x", "g k h")
ONSET = classify(
    *_ARTICULATION_PLACES,
    "a ai ao an ang er",
    "e ei en eng ou iz izh rr",
    "i ia ie iao iou ian in iang ing",
    "u ua uo uai uei uan uen uang ueng ong o",
    "v ve van vn iong",
)
OFFSET = classify(
    *_ARTICULATION_PLACES,
    "a ia ua",
    "e ie ve o uo",
    "i ai ei uai uei v",
    "u ao ou iao iou",
    "iz izh er rr",
    "an en ian in uan uen van vn",
    "ang eng iang ing uang ueng ong iong",
    side=1,
)
# The five classes of each phone, as a pack's `traits` section stores them.
PHONE_TRAITS = b"".join(map(bytes, zip(SORT, MANNER, MEDIAL, ONSET, OFFSET, strict=True)))

_FINALS_AFTER = {
    "": "a o e ai ei ao ou an en ang eng er yi ya yo ye yao you yan yin yang ying "
    "wu wa wo wai wei wan wen wang weng yu yue yuan yun yong",
    "b": "a o ai ei ao an en ang eng i ie iao ian in iang ing u",
    "p": "a o ai ei ao ou an en ang eng i ie iao ian in ing u",
    "m": "a o e ai ei ao ou an en ang eng i ie iao iu ian in ing u",
    "f": "a o ei ou an en ang eng iao u",
    "d": "a e ai ei ao ou an en ang eng i ia ie iao iu ian ing u uo ui uan un ong",
    "t": "a e ai ei ao ou an ang eng i ie iao ian ing u uo ui uan un ong",
    "n": "a e ai ei ao ou an en ang eng i ie iao iu ian in iang ing u uo uan un ong v ve",
    "l": "a o e ai ei ao ou an ang eng i ia ie iao iu ian in iang ing u uo uan un ong v ve",
    **dict.fromkeys(
        ("g", "k", "h"), "a e ai ei ao ou an en ang eng u ua uo uai ui uan un uang ong"
    ),
    **dict.fromkeys(("j", "q", "x"), "i ia ie iao iu ian in iang ing u ue uan un iong"),
    "zh": "a e i ai ei ao ou an en ang eng u ua uo uai ui uan un uang ong",
    "ch": "a e i ai ao ou an en ang eng u ua uo uai ui uan un uang ong",
    "sh": "a e i ai ei ao ou an en ang eng u ua uo uai ui uan un uang",
    "r": "e i ao ou an en ang eng u ua uo ui uan un ong",
    **dict.fromkeys(("z", "c", "s"), "a e i ai ei ao ou an en ang eng u uo ui uan un ong"),
}
_RESPELLED = {"iu": "iou", "ui": "uei", "un": "uen", "io": "iou"}
# Syllabic nasals, which no corpus has enough of, are said with a vowel.
_NASALS = {"m": "en", "n": "en", "ng": "en", "hm": "hen", "hng": "heng"}
# What a final is reduced to before the r of erhua.
_ERHUA_REDUCTIONS = {
    **{"ai": "a", "an": "a", "ian": "ia", "uai": "ua", "uan": "ua", "van": "ve"},
    **{"ei": "e", "en": "e", "in": "i", "vn": "v", "uei": "uo", "uen": "uo", "iz": "e", "izh": "e"},
}


@cache
def syllables() -> frozenset[str]:
    """Returns every legal toneless syllable, with `kiu` and `fai` for the letter Q and for WiFi."""
    spelled = {head + tail for head, tails in _FINALS_AFTER.items() for tail in tails.split()}
    return frozenset({*spelled, *_NASALS, "kiu", "fai"})


def is_pinyin(text: str) -> bool:
    """Returns whether `text` is one syllable with a tone number, such as `lv4` or `nar3`."""
    body, known = text[:-1], syllables()
    toned = text[-1:] in ("1", "2", "3", "4", "5")
    return toned and (body in known or (body.endswith("r") and body[:-1] in known))


def split_syllable(body: str) -> tuple[str, str]:
    """Returns the initial (or "") and the final of a toneless syllable, as PHONES names them."""
    body = _NASALS.get(body, body)
    if body.startswith("y"):
        body = "v" + body[2:] if body[1] == "u" else "i" + body[1:].removeprefix("i")
    elif body.startswith("w"):
        body = "u" + body[1:].removeprefix("u")
    initial = next((head for head in (body[:2], body[:1]) if head in INITIALS), "")
    final = body[len(initial) :]
    if initial in ("j", "q", "x") and final.startswith("u"):
        final = "v" + final[1:]
    elif final == "i" and initial in ("z", "c", "s"):
        final = "iz"
    elif final == "i" and initial in ("zh", "ch", "sh", "r"):
        final = "izh"
    elif final == "o" and initial:
        final = "uo"
    return initial, _RESPELLED.get(final, final)


@cache
def parse(pinyin: str) -> tuple[int, int, int, bool]:
    """Splits a syllable with a tone number into its initial, final, tone and whether it has erhua.

    The initial and the final are phone numbers. A missing initial is SILENCE.
    """
    body = pinyin[:-1]
    erhua = body not in syllables()
    initial, final = split_syllable(body[:-1] if erhua else body)
    if erhua:
        final = _ERHUA_REDUCTIONS.get(final, final)
    return PHONE_ID.get(initial, SILENCE), PHONE_ID[final], int(pinyin[-1]), erhua
