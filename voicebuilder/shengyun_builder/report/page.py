"""One self-contained page that shows why a voice is good or bad."""

import base64
from collections import Counter
from collections.abc import Iterable, Sequence
from html import escape

from shengyun import Voice
from shengyun.core.formats.voice.layout import RATE
from shengyun.core.phonology.phones import PHONES
from shengyun.output.wav import wav_header
from shengyun.runtime.packs.pack import Pack
from shengyun_builder.align.corpus import SUSPECT, Aligned
from shengyun_builder.analysis.store import fetch
from shengyun_builder.borrow.lender import is_voiceless_initial
from shengyun_builder.bridge.columns import PHONE
from shengyun_builder.pack.tables import PARTS
from shengyun_builder.pipeline import Built
from shengyun_builder.report import summary
from shengyun_builder.report.plots import bar_plot, coverage_plot, template_plot
from shengyun_builder.units.material import Material

SAMPLES = (
    "你好，这是刚刚做好的声音。",
    "明天上午9点20分有一个会议，气温18到25度。",
    "请问去火车站应该怎么走？",
    "妈，麻，马，骂。",
)
MAX_SUSPECTS = 12
STYLE = """
body { font: 15px/1.5 system-ui, sans-serif; max-width: 920px; margin: 2em auto; padding: 0 1em }
table { border-collapse: collapse; width: 100% } img { max-width: 100% }
td { border-bottom: 1px solid #ddd; padding: .3em .6em; overflow-wrap: anywhere }
td:first-child { min-width: 9em } audio { height: 32px; vertical-align: middle }
"""


class Markup(str):
    """HTML that is ready. Any other string is text, and is escaped."""


def _embedded(kind: str, data: bytes) -> str:
    return f"data:{kind};base64,{base64.b64encode(data).decode()}"


def _image(png: bytes, description: str) -> str:
    return f'<img alt="{description}" src="{_embedded("image/png", png)}">'


def _player(pcm: bytes) -> Markup:
    source = _embedded("audio/wav", wav_header(RATE, len(pcm)) + pcm)
    return Markup(f'<audio controls preload="metadata" src="{source}"></audio>')


def _table(rows: Iterable[Sequence[str]]) -> str:
    def cell(value: str) -> str:
        return f"<td>{value if isinstance(value, Markup) else escape(value)}</td>"

    body = "".join(f"<tr>{''.join(map(cell, row))}</tr>" for row in rows)
    return f"<table>{body}</table>" if body else "<p>None.</p>"


def _suspect(aligned: Aligned) -> tuple[str, str, Markup]:
    utterance = aligned.utterance
    (samples,) = fetch(utterance.analysis, "samples")
    return utterance.name, utterance.recording.text, _player(samples[: 10 * RATE].tobytes())


def _stages(built: Built) -> dict[str, int]:
    """Each unit counts once, at the first stage that removed it."""
    left, removed = ~built.kept, {}
    stages = {
        "too short or long, or unused English": ~built.screening.storable,
        **built.screening.failures,
    }
    for name, phones in stages.items():
        failed = phones.repeat(PARTS)
        removed[name] = int((left & failed).sum())
        left = left & ~failed
    return {**removed, "pruned for size": int(left.sum()), "kept": int(built.kept.sum())}


def describe_build(material: Material, built: Built) -> dict[str, str]:
    facts = {"recordings": f"{len(material.recordings)} used, {len(material.skipped)} skipped"}
    if material.lender:
        phones = material.phones["context"][:, PHONE]
        kept = built.kept.reshape(-1, PARTS).any(axis=1) & is_voiceless_initial(phones)
        borrowed = Counter(PHONES[phone] for phone in phones[kept & material.borrowed()])
        facts["borrowed"] = (
            f"{borrowed.total():,} of {kept.sum():,} voiceless initials, from {material.lender}: "
            + ", ".join(f"{name} {count}" for name, count in borrowed.most_common())
        )
    return facts


def report_page(material: Material, built: Built) -> bytes:
    pack = Pack(memoryview(built.pack))
    voice, suspects = Voice(pack), sorted(material.recordings, key=lambda aligned: -aligned.doubt)
    facts = {
        **summary.describe_pack(pack),
        "size": f"{len(built.pack):,} bytes",
        **describe_build(material, built),
    }
    sections = {
        "Summary": _table(facts.items()),
        "Warnings": _table((warning,) for warning in material.warnings),
        "Samples": _table((text, _player(voice.synthesize(text).pcm)) for text in SAMPLES),
        "Coverage": "<p>Units of each final in each tone. A red one is made from another tone.</p>"
        + _image(coverage_plot(summary.finals_by_tone(pack)), "units by final and tone")
        + "<p>Syllables joined from parts of others: "
        + f"{' '.join(summary.unrecorded_syllables(pack)) or 'none'}.</p>",
        "What each stage removed": _image(bar_plot(_stages(built), "units"), "units by stage"),
        "Tone templates": "<p>Expect level, rising, low and falling. Other shapes mean wrong "
        "transcripts or a pitch that could not be tracked.</p>"
        + _image(template_plot(built.blueprint.templates, material.phones), "pitch by tone"),
        "Size": _image(bar_plot(summary.section_sizes(pack), "bytes"), "bytes by section"),
        "Suspect recordings": "<p>These were used, but fit their text worst.</p>"
        + _table(
            _suspect(aligned) for aligned in suspects[:MAX_SUSPECTS] if aligned.doubt > SUSPECT
        ),
        "Skipped recordings": _table(material.skipped),
        "TextGrids not used": _table(material.ignored_textgrids),
    }
    body = "\n".join(f"<h2>{title}</h2>{content}" for title, content in sections.items())
    title = escape(f"Voice report: {voice.name}")
    page = (
        '<!doctype html><html lang="en"><meta charset="utf-8">'
        f'<meta name="viewport" content="width=device-width"><title>{title}</title>'
        f"<style>{STYLE}</style><h1>{title}</h1>{body}</html>\n"
    )
    return page.encode("utf-8", "replace")
