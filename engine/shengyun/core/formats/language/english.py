"""The language file's tables of English: a dictionary, a network for other words, and lists."""

from shengyun.native.kernel import Record, Table, f32, i8, i32, u8, u16

# The lists of `data/text/english/lists.txt`, and those that are made from other files.
LISTS = (
    *("letter_names", "letter_stand_ins", "phones", "onsets", "written_onsets", "written_codas"),
    *("words_in_capitals", "endings", "clitics", "prefixes", "british", "short_parts", "common"),
    *("names", "surnames", "weak", "before_vowel", "at_the_start", "never_after_article"),
    *("as_noun", "as_verb", "by_sense", "grammar_words", "labels", "not_words", "products"),
    *("syllables", "chinese_signs"),
)
LETTER_NAMES, LETTER_STAND_INS, PHONE_SYMBOLS, ONSETS, WRITTEN_ONSETS, WRITTEN_CODAS = range(6)
WORDS_IN_CAPITALS, ENDINGS, CLITICS, PREFIXES, BRITISH, SHORT_PARTS, COMMON = range(6, 13)
NAMES, SURNAMES, WEAK, BEFORE_VOWEL, AT_THE_START, NEVER_AFTER_ARTICLE = range(13, 19)
AS_NOUN, AS_VERB, BY_SENSE, GRAMMAR_WORDS, LABELS, NOT_WORDS, PRODUCTS = range(19, 26)
SYLLABLES, CHINESE_SIGNS = range(26, 28)

# A graphone is one letter with the phones that it stands for. The dictionary's words are in
# alphabetical order, WORDS_PER_BLOCK to a block, in UTF-8: how many graphones a word shares with
# the one before, and then the rest of them.
WORDS_PER_BLOCK, LONGEST_WORD = 16, 34
FIRST_GRAPHONE = 16  # lower codes count shared graphones
BY_NAME = 255  # the phone of each letter of an acronym

# The network's weights are rows of WIDTH: the hidden layers, each with its bias row last; then a
# row for each output; then one for each feature.
WIDTH, HIDDEN_LAYERS, MAX_OUTPUTS = 288, 2, 192
OUTPUTS_AT = HIDDEN_LAYERS * (WIDTH + 1)
FEATURES_AT = OUTPUTS_AT + MAX_OUTPUTS
ALPHABET = "'abcdefghijklmnopqrstuvwxyz"


class Entry(Record):
    """An entry of a word list: where its key and its value start in `text`.

    The value ends where the next entry's key starts.
    """

    key: u16
    value: u16


class Accented(Record):
    """An accented Latin letter, with its plain spelling and its meaning in pinyin."""

    code: u16
    letter: u8  # the ASCII letter under the accents
    second: u8  # for ß and æ, or 0
    tone: u8  # the tone that it marks in pinyin, or NOT_PINYIN; plus UMLAUT if it has one


UMLAUT, NOT_PINYIN = 8, 7
# Flags of `in_names`: the syllable begins with a, o or e; it is in NAMES by itself.
BARE_VOWEL, LISTED_NAME = 8, 16


# A word's class is the parts of speech that it may be, or a group of grammar words.
NOUN, VERB, ADJECTIVE, ADVERB, PAST, PLURAL = 1, 2, 4, 8, 16, 32
FIRST_GROUP = 64


class English(Record):
    """The tables for English: word lists, the dictionary and the letter-to-sound network."""

    list_starts: Table[u16]  # where each list starts in `entries`
    entries: Table[Entry]  # each list is in the order of its keys
    text: Table[u8]  # letters, phones, or syllables of two bytes
    accented: Table[Accented]  # in the order of their codes
    in_names: Table[u8]  # for each body: its tone in names, with those flags; 0 if it is in none
    word_classes: Table[i32]  # as `hashed_value` reads them, by the CRC of a word in small letters
    homograph_weights: Table[i32]  # likewise, by the CRC of a feature; above 0 favours AS_VERB
    blocks: Table[i32]  # where each block of the dictionary starts in `words`
    words: Table[u8]
    letters: Table[u8]  # the letter of each graphone
    sound_starts: Table[u16]  # in `phones`: of each of the network's outputs, then each graphone
    phones: Table[u8]
    choice_starts: Table[u16]  # in `choices`, for each letter of ALPHABET
    choices: Table[u8]  # the outputs that a letter may have
    weights: Table[i8]
    scales: Table[f32]  # what each row of `weights` is multiplied by
    syllable_stand_ins: Table[u16]  # by consonant, glide, vowel and closing; 0 where there is none
    consonant_stand_ins: Table[u16]  # the Mandarin syllable for a consonant with no vowel
