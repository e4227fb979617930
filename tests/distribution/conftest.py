import tomllib

import pytest
from hatchling.builders.wheel import WheelBuilder
from support import ROOT

from shengyun.runtime.library import PATH


@pytest.fixture(scope="session")
def wheel(tmp_path_factory):
    """It takes the checkout's kernels, since compiling them again would take a minute."""
    config = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    config["tool"]["hatch"]["build"]["targets"]["wheel"]["hooks"]["custom"]["library"] = PATH
    folder = str(tmp_path_factory.mktemp("wheel"))
    (path,) = WheelBuilder(str(ROOT), config=config).build(directory=folder, versions=["standard"])
    return path
