"""Makes the tables of `core/language/characters.py`."""


def tables() -> dict[str, bytes]:
    return {"unused": b""}
