"""What a build can be asked for."""

from typing import NamedTuple

from shengyun_builder.bridge import columns

CHOICES = {
    "pruning": ("usage", "isodata", "three-level"),
    "features": ("mfcc", "fbank"),
    "relax": ("position", "context"),
    "durations": ("z-score", "raw"),
    "codec": (columns.GSM, columns.OPUS),
}


class Options(NamedTuple):
    max_size: int = 7_000_000
    name: str = ""
    licence: str = ""
    credit: str = ""
    pruning: str = CHOICES["pruning"][0]
    features: str = CHOICES["features"][0]
    relax: str = CHOICES["relax"][0]
    durations: str = CHOICES["durations"][0]
    codec: str = CHOICES["codec"][0]
    chunks: bool = True
    clean: bool = True
    borrow: bool = True
    distilled: bool = False  # It is true of speech that `distill` had a model read.
