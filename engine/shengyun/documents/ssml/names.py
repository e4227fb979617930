"""say-as "name": the text begins with a surname."""

from shengyun.core.phonology.sounds import syllable_name
from shengyun.documents.items import Item, Reading, Text
from shengyun.documents.shapes import shapes
from shengyun.runtime.language import language
from shengyun.runtime.library import kernels

# These are surnames only where markup says so. The language file knows the rest.
_SINGLE = {"能": "nai4", "句": "gou1", "相": "xiang4"}
_DOUBLE = {
    **{"单于": ("chan2", "yu2"), "尉迟": ("yu4", "chi2"), "万俟": ("mo4", "qi2")},
    **{"长孙": ("zhang3", "sun1"), "澹台": ("tan2", "tai2"), "令狐": ("ling2", "hu2")},
}


def with_surname(text: str, start: int) -> list[Item]:
    """Empty unless `text`, which is at `start`, is a Chinese name whose surname needs telling."""
    name = text.strip()
    start += text.index(name)
    if not name or shapes(name).strip("H"):
        return []
    lead = int(name[0] in "小老阿" and len(name) == 2)
    surname = name[:2] if name[:2] in _DOUBLE else name[lead]
    listed = _DOUBLE.get(surname) or _SINGLE.get(surname, "").split()
    reading = " ".join(listed) or syllable_name(kernels.surname_sound(language(), ord(surname)))
    if not reading:
        return []
    first, last = start + lead, start + lead + len(surname)
    given = Reading(surname, reading, first, last)
    return [Text(name[:lead], start), given, Text(name[last - start :], last)]
