"""Inline readings: [[chong2 qing4]] and [[HH AH0 L OW1]]."""

from shengyun.core import markers
from shengyun.core.faults import ARPABET
from shengyun.documents.marked import Item, Marker
from shengyun.documents.passage import SETTLED, Edit, Passage, pattern
from shengyun.documents.shapes import BOUNDARY
from shengyun.errors import TextError
from shengyun.readings import as_items, looks_like_arpabet, parse_reading


def take_inline_readings(passage: Passage) -> list[Item]:
    """Other things in double brackets, such as wiki links and matrices, stay ordinary text."""
    taken: list[Item] = []
    edits: list[Edit] = []
    for found in pattern(r"\[\[([^][]+)\]\]").finditer(passage.text):
        written, span = found[1].strip(), passage.span(*found.span())
        try:
            taken += as_items(written, _parse(written), *span)
            edits.append((*found.span(), SETTLED))
        except TextError:
            phones = looks_like_arpabet(written) and pattern(r"[A-Z]{2}[012]\b").search(written)
            if phones or pattern(r"(?:[A-Za-z:]++\d ?)+").fullmatch(written):  # mistyped
                taken.append(Marker(markers.SKIPPED, *span))
                edits.append((*found.span(), BOUNDARY))
    passage.rewrite(edits)
    return taken


def _parse(written: str) -> list[int]:
    if looks_like_arpabet(written) and pattern(r"\bAA[012]|\b[MNR]\b").search(written):
        try:  # M AA1 M would also pass for a row of interjections
            return parse_reading(written, ARPABET)
        except TextError:
            pass
    return parse_reading(written)
