"""What a stream's settings may be."""

from shengyun.native.kernel import Record

RANGES = {"speed": (0.5, 6), "pitch": (-12, 12), "volume": (0, 4), "rate": (8000, 48000)}
JOINS = ("psola", "raw", "sinusoidal")
PSOLA, RAW, SINUSOIDAL = range(len(JOINS))


class Settings(Record):
    speed: float
    pitch: float  # semitones
    volume: float
    rate: int  # of the output, in hertz
    join: int  # PSOLA, RAW or SINUSOIDAL
