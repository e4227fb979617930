"""Makes the tables of `core/language/phrasing.py`."""


def tables() -> dict[str, bytes]:
    return {"unused": b""}
