"""What the core's dictionary and its letter-to-sound network say of one word in small letters."""

from shengyun.core.formats.language.english import English
from shengyun.core.phonology.sounds import phone_name
from shengyun.core.text.english import dictionary, letter_to_sound
from shengyun.core.text.english.strings import String
from shengyun.native.kernel import array_of, u8


def _names(phones: String) -> list[str]:
    return list(map(phone_name, phones.items[: phones.count]))


def look_up(english: English, word: str) -> list[str] | None:
    """An acronym has no phones."""
    kind = dictionary.look_up(english, array_of(u8, word.encode()), phones := String())
    return None if kind == dictionary.MISSING else _names(phones)


def guess(english: English, word: str) -> list[str]:
    letters, phones = array_of(u8, word.encode()), String()
    letter_to_sound.predict_phones(english, letter_to_sound.G2pScratch(), letters, phones)
    return _names(phones)
