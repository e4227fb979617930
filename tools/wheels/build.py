"""Writes a wheel for each processor to dist/: `python -m wheels.build [MACHINE...]`."""

import sys
import tempfile
import tomllib
from pathlib import Path

from hatchling.builders.wheel import WheelBuilder

from wheels.kernels import cross_compile
from wheels.targets import TARGETS, wheel_tag

ROOT = Path(__file__).parent.parent.parent
LARGEST_WHEEL = 22_000_000


def write_wheel(library: Path, machine: str, folder: Path) -> Path:
    """What a source install depends on is left to the extras."""
    config = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    config["project"]["dependencies"] = []
    hook = config["tool"]["hatch"]["build"]["targets"]["wheel"]["hooks"]["custom"]
    hook |= {"library": str(library), "tag": wheel_tag(machine)}
    builder = WheelBuilder(str(ROOT), config=config)
    (wheel,) = map(Path, builder.build(directory=str(folder), versions=["standard"]))
    if (size := wheel.stat().st_size) > LARGEST_WHEEL:
        wheel.unlink()
        raise SystemExit(f"{wheel.name} would have {size:,} bytes; the limit is {LARGEST_WHEEL:,}")
    return wheel


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        library = Path(folder, "kernels.so")
        for machine in sys.argv[1:] or TARGETS:
            cross_compile(TARGETS[machine], library)
            wheel = write_wheel(library, machine, ROOT / "dist")
            print(f"{wheel.relative_to(ROOT)}: {wheel.stat().st_size / 1e6:.1f} MB", flush=True)


if __name__ == "__main__":
    main()
