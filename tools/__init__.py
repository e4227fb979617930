"""The project's own tools. Run each from the top of the checkout: `python -m tools.NAME`."""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
