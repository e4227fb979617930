"""Says Latin letters and words with Mandarin syllables."""

_LETTER_NAMES = (
    "ei1,bi4,xi1,di4,yi4,ai2 fu5,ji4,ei2 chi5,ai4,zhei4,kei4,ai2 le5,ai2 mu5,en1,ou1,pi4,kiu1,"
    "a4 er5,ai2 si5,ti4,you1,wei1,da2 bu5 liu5,ai2 ke5 si5,wai4,zei4"
)
LETTERS: dict[str, tuple[str, ...]] = {
    chr(ord("A") + index): tuple(name.split())
    for index, name in enumerate(_LETTER_NAMES.split(","))
}


def spell(letters: str) -> tuple[str, ...]:
    return tuple(syllable for letter in letters.upper() for syllable in LETTERS[letter])
