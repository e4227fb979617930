"""Makes the tables of `core/language/grammar.py`."""


def tables() -> dict[str, bytes]:
    return {"unused": b""}
