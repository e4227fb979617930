"""The report's figures, as PNG bytes."""

import io

import numpy as np
from matplotlib.figure import Figure

from shengyun.core.formats.voice.layout import BASE_HERTZ, POINTS
from shengyun.core.phonology.phones import ERHUA_TAIL, FIRST_FINAL, PHONES
from shengyun_builder.bridge.columns import TONE, TONE_BEFORE
from shengyun_builder.common.arrays import Array
from shengyun_builder.common.context_rows import is_vowel
from shengyun_builder.train.templates import apply_templates

TONE_NAMES = ("tone 1", "tone 2", "tone 3", "tone 4", "neutral")


def _figure(height: float) -> Figure:
    return Figure((10, height), dpi=90, layout="constrained")


def _png(figure: Figure) -> bytes:
    image = io.BytesIO()
    figure.savefig(image, format="png", metadata={"Software": None})
    return image.getvalue()


def coverage_plot(counts: Array) -> bytes:
    figure = _figure(2.4)
    axes = figure.subplots()
    shades = np.ma.masked_where(counts == 0, np.log1p(counts)).T
    axes.set_facecolor("#f4b6b0")
    axes.imshow(shades, cmap="Blues", vmin=0, vmax=1.6 * np.log1p(counts.max()), aspect="auto")
    for (final, tone), count in np.ndenumerate(counts):
        axes.text(final, tone, str(count), ha="center", va="center", size=7)
    axes.set_xticks(range(len(counts)), PHONES[FIRST_FINAL:ERHUA_TAIL], rotation=90)
    axes.set_yticks(range(len(TONE_NAMES)), TONE_NAMES)
    return _png(figure)


def template_plot(templates: Array, units: Array) -> bytes:
    rows = units["context"][is_vowel(units["context"])]
    hertz = BASE_HERTZ * 2 ** (apply_templates(templates, rows)[:, :POINTS] / 12)
    figure = _figure(2.8)
    panels = figure.subplots(1, len(TONE_NAMES), sharey=True)
    for tone, axes in enumerate(panels, 1):
        for before, name in enumerate(("a pause", *TONE_NAMES)):
            own = hertz[(rows[:, TONE] == tone) & (rows[:, TONE_BEFORE] == before)]
            contour = own.mean(axis=0) if len(own) else np.full(POINTS, np.nan)
            axes.plot(contour, label=f"after {name}" if tone == 1 else None)
        axes.set(title=TONE_NAMES[tone - 1], xticks=[], ylabel="Hz" if tone == 1 else "")
    figure.legend(loc="outside right center", frameon=False)
    return _png(figure)


def bar_plot(values: dict[str, int], unit: str) -> bytes:
    figure = _figure(0.7 + 0.25 * len(values))
    axes = figure.subplots()
    bars = axes.barh(list(values), list(values.values()), color="#3b76af")
    axes.bar_label(bars, [f" {value:,}" for value in values.values()])
    axes.set(xlabel=unit, xlim=(0, 1.15 * max(values.values())))
    axes.ticklabel_format(axis="x", style="plain")
    axes.invert_yaxis()
    return _png(figure)
