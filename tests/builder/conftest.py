import pytest

from shengyun_builder.common import jobs
from shengyun_builder.corpus import open_corpus
from shengyun_builder.text.script import best_lines
from shengyun_builder.units.material import gather_material


@pytest.fixture(scope="session", autouse=True)
def no_processes():
    """Other workers have the other cores, so starting more would only cost their imports."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(jobs, "MIN_FOR_PROCESSES", 10_000)
        yield


@pytest.fixture(scope="session")
def cache(tmp_path_factory):
    return tmp_path_factory.mktemp("cache")


@pytest.fixture(scope="session")
def corpus(tmp_path_factory, voice):
    """Four minutes of the script, as the default voice says it."""
    folder, rows = tmp_path_factory.mktemp("corpus"), ["file\ttext\tpinyin"]
    for number, line in enumerate(best_lines(4)):
        voice.synthesize(line.text).save(folder / f"{number}.wav")
        rows.append(f"{number}.wav\t{line.text}\t{line.pinyin}")
    (folder / "metadata.tsv").write_text("\n".join(rows), "utf-8")
    return folder


@pytest.fixture(scope="session")
def material(corpus, cache):
    return gather_material(open_corpus(corpus), cache)
