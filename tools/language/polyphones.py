"""Makes the tables of `core/language/polyphones.py`."""


def tables() -> dict[str, bytes]:
    return {"unused": b""}
