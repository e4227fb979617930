"""Pins the sound. `make reference` renews the hashes, after a change that is meant to be heard."""

import hashlib

from shengyun import Voice
from tools import ROOT

TEXTS = ROOT / "tests/reference/texts.txt"
HASHES = TEXTS.with_name("hashes.tsv")
VOICES = ("default", "female", "male")
JOINS = ("psola", "raw", "sinusoidal")
# Speed, pitch, volume and rate. Every other text has the defaults, and the rest take turns.
_SETTINGS = [(1.5, 0, 1, 16000), (0.7, -3, 4, 22050), (1, 4, 0.5, 8000), (4, 0, 1, 48000)]


def hashes(name: str, join: str) -> list[str]:
    """Gives a row for each text: the voice, the join, the text's line and its samples' hash."""
    voice, rows = Voice.load(name), []
    for line, text in enumerate(TEXTS.read_text("utf-8").splitlines(), 1):
        speed, pitch, volume, rate = (1, 0, 1, 16000) if line % 2 else _SETTINGS[line // 2 % 4]
        is_ssml = text.startswith("<speak")
        if join == "raw":  # It cannot change speed or pitch.
            speed, pitch, text = 1, 0, text.replace(' rate="slow" pitch="+2st"', "")
        audio = voice.synthesize(
            text,
            speed=speed,
            pitch=pitch,
            volume=volume,
            rate=rate,
            ssml=is_ssml,
            join=join,  # type: ignore[arg-type]
        )
        rows.append(f"{name}\t{join}\t{line}\t{hashlib.sha256(audio.pcm).hexdigest()[:16]}")
    return rows


if __name__ == "__main__":
    every = (row for name in VOICES for join in JOINS for row in hashes(name, join))
    HASHES.write_text("".join(f"{row}\n" for row in every), "utf-8")
