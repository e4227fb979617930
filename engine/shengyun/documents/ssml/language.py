"""Where an SSML document says that it is English or Chinese."""

from bisect import bisect_right

from shengyun.core.api.controls import LANGUAGE_AUTO, LANGUAGE_CHINESE, LANGUAGE_ENGLISH
from shengyun.documents.shapes import HAN, shapes
from shengyun.documents.ssml import xml_events
from shengyun.documents.ssml.xml_events import Event


class Languages:
    """Clients write xml:lang by habit, so two declarations count for nothing: English on an
    element that holds Chinese characters, and Chinese on the root.
    """

    def __init__(self, events: list[Event]) -> None:
        self._offsets, self._declared = [0], [LANGUAGE_AUTO]
        holding_han, opened = set(), []
        for event in events:
            if event.kind == xml_events.OPEN:
                opened.append(event.start)
            elif event.kind == xml_events.CLOSE:
                if opened.pop() in holding_han and opened:
                    holding_han.add(opened[-1])
            elif opened and HAN in shapes(event.value):
                holding_han.add(opened[-1])
        nested = [LANGUAGE_AUTO]
        for event in events:
            if event.kind == xml_events.OPEN:
                nested.append(_declared(event, event.start in holding_han, nested[-1]))
            elif event.kind == xml_events.CLOSE:
                nested.pop()
            if nested[-1] != self._declared[-1]:
                self._offsets.append(event.start)
                self._declared.append(nested[-1])

    def declared(self, offset: int) -> int:
        """Gives the language at an offset, or LANGUAGE_AUTO if the text itself must show it."""
        return self._declared[bisect_right(self._offsets, offset) - 1]


def _declared(tag: Event, holds_han: bool, outer: int) -> int:
    written = tag.attributes.get("xml:lang") or tag.attributes.get("lang")
    if not written:
        return outer
    language = written.strip().lower().replace("_", "-").partition("-")[0]
    if language == "en" and not holds_han:
        return LANGUAGE_ENGLISH
    return (
        LANGUAGE_CHINESE
        if language in ("zh", "cmn") and not tag.value.endswith("speak")
        else LANGUAGE_AUTO
    )
