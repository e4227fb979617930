"""The Mandarin syllables that come nearest to an English word's phones."""

from functools import lru_cache

from shengyun.core.phones import syllables
from shengyun.text.english.arpabet import BREAK, LETTER_NAMES, is_vowel

MOST_STAND_INS = 10  # the longest word that phrasing keeps whole


def _table(listed: str) -> dict[str, list[str]]:
    return {row.split()[0]: row.split()[1:] for row in listed.split(",")}


# The letters as Chinese speakers name them.
_LETTERS = (
    "ei1,bi4,xi1,di4,yi4,ai2 fu5,ji4,ei2 chi5,ai4,zhei4,kei4,ai2 le5,ai2 mu5,en1,ou1,pi4,kiu1,"
    "a4 er5,ai2 si5,ti4,you1,wei1,da2 bu5 liu5,ai2 ke5 si5,wai4,zei4"
)
LETTERS = dict(zip(LETTER_NAMES, map(tuple, map(str.split, _LETTERS.split(","))), strict=True))
_BY_NAME = {LETTER_NAMES[letter]: said for letter, said in LETTERS.items()}
# The choices for each sound, best first; the first pair that is a syllable is taken.
_INITIALS = _table(
    "B b,P p,M m,F f,V w,D d,T t,N n,L l,G g,K k,HH h,JH j zh,CH q ch,SH x sh,ZH r j,S s x,"
    "Z z j,TH s x,DH z d,R r l,W w,Y y,TR ch,DR zh,TS c q,DZ z j"
)
_OPEN = _table(
    "AA a ia,AE ai a ia,AH a ia e,AX e o a ue,AO o ao iao uo,AW ao iao a,AY ai a,EH ai ei ie e,"
    "ER e o er ue,EY ei ie ui ai,IH i ei ui,IY i ei ui,OW ou o iu uo,OY o uo ao,UH u ou,UW u iu ou"
)
_BEFORE_N = _table(
    "AA ang an,AE an ian,AH ang an,AX en un in,AO ang ong,AW ang,EH en an ian,ER en un,"
    "EY en an in,IH in ing en,IY in ing en,OW ong eng,UH un ong en,UW un ong en"
)
_BEFORE_NG = _table("AA ang,AE ang,AH ang,AO ang ong,EH eng,IH ing in eng,IY ing in eng")
_BEFORE_L = _table("AX ou o iu,AO ao o,OW ou o,UH u,UW u")  # these swallow the L
_ALONE = _table(
    "B bu,P pu,M mu,F fu,V fu,D de,T te,N en,NG en,L ou,G ge,K ke,HH he,JH ji,CH qi,SH shi,ZH ri,"
    "S si,Z zi,TH si,DH zi,R er,W wu,Y yi,TS ci,DZ zi,TR chu,DR zhu"
)
_BARE = _table("i yi,in yin,ing ying,u wu,un wen")
_CUSTOMARY = _table("Y+u you,R+i rui,R+ei rui,Z+i zei,DH+i zei,TR+ai chuai,DR+ai zhuai")
_FUSED = {("T", "R"): "TR", ("D", "R"): "DR", ("T", "S"): "TS", ("D", "Z"): "DZ"}
_UNASPIRATED = {"P": "B", "T": "D", "K": "G", "TR": "DR"}  # as they are after S
_RARE = ("o", "lo", "yo")  # interjections, which a voice may lack
_HISSED = ("zi", "ci", "si", "zhi", "chi", "shi", "ri")  # their i is not the vowel of "see"


def lay_out(reading: tuple[str, ...]) -> tuple[tuple[str, ...], dict[int, str], list[int]]:
    """A token's pinyin, its `Syllable.english` by position, and where it may be cut."""
    pinyin: list[str] = []
    english, cuts = {}, [0]
    for item in reading:
        run = stand_ins(item) if item.isupper() else (item,)
        at = len(pinyin)
        if at + len(run) - cuts[-1] > MOST_STAND_INS:
            cuts.append(at)
        if item.isupper():
            english.update(dict.fromkeys(range(at, at + len(run)), "") | {at: item})
        pinyin += run
    return tuple(pinyin), english, cuts


@lru_cache(maxsize=2048)
def stand_ins(word: str) -> tuple[str, ...]:
    """Level tones up to a fall on the last vowel, which sounds like an English word said alone.

    None has the third tone, and the first is never neutral, so none sets off third-tone sandhi.
    """
    if named := _BY_NAME.get(word.replace("2", "1")):
        return named
    found: list[tuple[str, bool]] = []  # each with whether it stands for a vowel
    parts = [syllable.split() for syllable in word.split(BREAK)]
    for phones, following in zip(parts, [*parts[1:], [""]], strict=True):
        found += _syllable(phones, following[0], not found)
    for at in range(len(found) - 1, -1, -1):
        if len(found) > MOST_STAND_INS and not found[at][1]:
            del found[at]
    found = found[:MOST_STAND_INS]
    last = max(at for at, (_, full) in enumerate(found) if full) if "1" in word else -1
    return tuple(
        body + ("4" if at == last else "1" if full or not at else "5")
        for at, (body, full) in enumerate(found)
    )


def _syllable(phones: list[str], following: str, is_first: bool) -> list[tuple[str, bool]]:
    at = next(at for at, phone in enumerate(phones) if is_vowel(phone))
    onset, coda = _fused(phones[:at]), _fused(phones[at + 1 :])
    vowel = "AX" if phones[at] == "AH0" else phones[at][:2]
    if vowel == "AX" and not (coda or following or is_first):
        vowel = "AH"  # the end of "data"
    if onset[:1] == ["S"] and len(onset) > 1:
        onset[1] = _UNASPIRATED.get(onset[1], onset[1])
    closing = coda[0] if coda else ""
    closed: list[str] = []
    if closing == "NG":
        closed = _BEFORE_NG.get(vowel) or _BEFORE_N.get(vowel, [])
    elif closing == "N" or (closing == "M" and (*coda, following)[1] in ("B", "P")):
        closed = _BEFORE_N.get(vowel, [])
    elif closing == "L":
        closed = _BEFORE_L.get(vowel, [])
    elif closing == "R" and vowel in ("AA", "AO"):
        closed = _OPEN[vowel]
    if body := _fit(onset, closed):
        coda = coda[1:]
    elif vowel == "ER" and not onset:
        body = "er"
    else:
        body = _fit(onset, [*_OPEN[vowel], "a", "i"])
    if vowel == "OY":
        coda = ["Y", *coda]
    alone = [(_ALONE[phone][0], False) for phone in onset[:-1] + coda]
    before = max(len(onset) - 1, 0)
    return [*alone[:before], (body, True), *alone[before:]]


def _fit(onset: list[str], finals: list[str]) -> str:
    """The best syllable for the end of `onset`. A glide that it takes in is removed."""
    if len(onset) > 1 and onset[-1] in ("W", "Y"):
        medial = "u" if onset[-1] == "W" else "i"
        glided = [medial + {"ei": "i", "en": "n", "o": "o"}.get(final, final) for final in finals]
        if body := _fit(onset[-2:-1], glided[:2]):
            onset.pop()
            return body
    heads = _INITIALS.get(onset[-1], ["g"]) if onset else [""]
    if onset and finals and (customary := _CUSTOMARY.get(f"{onset[-1]}+{finals[0]}")):
        return customary[0]
    for final in finals:
        for head in heads:
            body = head + final if head else _BARE.get(final, [final])[0]
            rounded = head in ("j", "q", "x", "y") and final.startswith(("u", "ong"))  # has ü
            if body in syllables() and body not in _HISSED + _RARE and not rounded:
                return body
    return ""


def _fused(phones: list[str]) -> list[str]:
    fused: list[str] = []
    for phone in phones:
        if fused and (fused[-1], phone) in _FUSED:
            fused[-1] = _FUSED[fused[-1], phone]
        else:
            fused.append(phone)
    return fused
