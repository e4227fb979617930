"""What a stream's settings may be."""

from shengyun.native.kernel import Record

RANGES = {"speed": (0.5, 6), "pitch": (-12, 12), "volume": (0, 4), "rate": (8000, 48000)}
JOINS = ("psola", "raw", "sinusoidal")
PSOLA, RAW, SINUSOIDAL = range(len(JOINS))
FADES_IN_A_SECOND = 200  # A stop fades for 5 ms, which does not click and is not heard as a delay.


class CallerSettings(Record):
    """This is `shengyun_settings`."""

    speed: float
    pitch: float  # semitones
    volume: float
    rate: int  # of the output, in hertz
    offsets: int  # what they count: BYTES, CODE_POINTS or UTF_16


class Settings(Record):
    """These are the settings that the back end needs."""

    speed: float
    pitch: float  # semitones
    volume: float
    rate: int  # of the output, in hertz
    join: int  # PSOLA, RAW or SINUSOIDAL
