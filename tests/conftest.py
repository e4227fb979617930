import os

import pytest

os.environ["OPENBLAS_NUM_THREADS"] = "1"


@pytest.fixture(scope="session")
def voice():
    from shengyun import Voice

    return Voice.load()


@pytest.fixture(scope="session")
def pack():
    from shengyun.voice.locate import find_voice
    from shengyun.voice.pack import open_pack

    return open_pack(find_voice(None))
