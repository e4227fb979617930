"""Finds the data files: inside the installed package, or at the top of a checkout."""

import os

PACKAGE = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
_INSTALLED = os.path.join(PACKAGE, "data")
_CHECKOUT = os.path.join(os.path.dirname(os.path.dirname(PACKAGE)), "data")


def data_path(*parts: str) -> str:
    return os.path.join(_INSTALLED if os.path.isdir(_INSTALLED) else _CHECKOUT, *parts)
