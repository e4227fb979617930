"""The order in which a block loses its markup. A step is loaded only when its marks turn up."""

from shengyun.text.normalize.characters import EMOJI, HAN, shapes
from shengyun.text.normalize.cleaning import fold_variants
from shengyun.text.normalize.passage import Passage

TYPE_CHECKING = False
if TYPE_CHECKING:
    from shengyun.text.normalize.overrides import UserWords

_MARKDOWN = frozenset("*_`#>|~[\\=")
_BULLETS = tuple("+-•·:")
_BRACKETS = frozenset("[【〔\ue200")
_SIGNS = frozenset("→←⇒√×✕⟶⟵⟹⟷⟺")
_FACE_MARKS = frozenset("^_<﹏ʕ")
_BARE_FACES = (
    *":) :-) :( :-( :'( :D :-D :P :-P :p ;) ;-) =.= =。= =w= =ω= =v= =3= -.- -。- XD xD".split(),
    *"QAQ QwQ QWQ QvQ TAT TvT ToT TOT T.T OwO owo uwu UwU orz Orz OTL OTZ O.O O.o o.O".split(),
)


def strip_markup(passage: Passage, previous: str, user_words: "UserWords | None") -> None:
    text = passage.text
    if "[[" in text:
        from shengyun.text.markup.inline import find_inline_readings

        passage.settle(find_inline_readings(text))
    if "&" in text:
        from shengyun.text.markup.html import read_entities

        read_entities(passage)
    if "[" in text or "<" in text or "\\" in text or "-->" in text:
        from shengyun.text.markup.subtitles import drop_stamps

        drop_stamps(passage)
    if "](" in text:
        from shengyun.text.markup.markdown import drop_targets

        drop_targets(passage)
    _drop_faces(passage)
    # Signs go before the variants are folded, since that silences all emoji.
    text, shape = passage.text, shapes(passage.text)
    if EMOJI in shape or "->" in text or "=>" in text or not _SIGNS.isdisjoint(text):
        from shengyun.text.normalize.signs import read_signs

        read_signs(passage, previous, _is_english(text, previous))
    fold_variants(passage)
    if user_words:
        passage.settle(user_words.find(passage.text))
    text = passage.text
    if text.count("$") > 1 or "\\" in text or "{" in text:
        from shengyun.text.markup.latex import read_formulas

        read_formulas(passage, _is_english(text, previous))
    if not _BRACKETS.isdisjoint(passage.text):
        from shengyun.text.markup.citations import drop_citations

        drop_citations(passage)
    if not _MARKDOWN.isdisjoint(passage.text) or passage.text.lstrip().startswith(_BULLETS):
        from shengyun.text.markup.markdown import drop_marks

        drop_marks(passage)


def _drop_faces(passage: Passage) -> None:
    text, shape = passage.text, shapes(passage.text)
    asides = text.replace("（", "(").split("(")[1:]
    bracketed = any(shapes(aside[:1]) not in "HD" for aside in asides)
    bare = not _FACE_MARKS.isdisjoint(text)
    if not bare and ("L" in shape or "YY" in shape or "YP" in shape):
        bare = any(map(text.__contains__, _BARE_FACES))
    coded = "[" in text or (text.count(":") > 1 and ("YL" in shape or "1:" in text or "0:" in text))
    if bracketed or bare or coded:
        from shengyun.text.markup import emoticons

        emoticons.drop_codes(passage)
        emoticons.drop_faces(passage, bracketed, bare)


def _is_english(text: str, previous: str) -> bool:
    if HAN in shapes(text):
        return False
    from shengyun.text.normalize.english.stretches import find_english

    return any(find_english(text, previous))
