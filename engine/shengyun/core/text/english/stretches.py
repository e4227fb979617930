"""Finds where a text is English, and not Chinese with an English name or unit in it."""

from shengyun.core.language.file import Language
from shengyun.core.text.cells import DECLARED, ENGLISH, HAN, Block
from shengyun.native.kernel import kernel


@kernel
def mark_english(language: Language, block: Block) -> None:
    """Sets ENGLISH on the cells that English rules read, except where markup has DECLARED it."""
    for cell in block.cells[: block.count]:
        if cell.shape == HAN:
            return
    for cell in block.cells[block.first : block.count]:
        if not cell.flags & DECLARED:
            cell.flags |= ENGLISH * (cell.code == ord(" "))
