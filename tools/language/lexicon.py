"""Makes the tables of `core/language/lexicon.py`."""


def tables() -> dict[str, bytes]:
    return {"unused": b""}
