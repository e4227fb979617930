"""Makes the tables of `core/language/english.py`."""


def tables() -> dict[str, bytes]:
    return {"unused": b""}
