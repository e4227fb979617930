"""The source speakers of the bundled voices, each a blend of Kokoro's styles."""

from typing import NamedTuple


class Speaker(NamedTuple):
    timbre: tuple[str, ...]
    manner: tuple[str, ...]  # the styles that durations and energy come from
    hertz: float  # the middle of the range
    deepest: float  # semitones below that; the model creaks further down
    speed: float


SPEAKERS = {
    "female": Speaker(
        ("zf_xiaobei", "zf_xiaoyi", "af_heart"), ("zf_xiaobei", "zf_xiaoyi"), 255, 9, 0.95
    ),
    "male": Speaker(
        ("zm_yunjian", "zm_yunyang", "zm_yunxi", "am_fenrir", "am_michael", "zm_yunjian"),
        ("zm_yunjian", "zf_xiaoyi"),
        150,
        8,
        0.9,
    ),
}
