"""The C interface, built for this machine with its own compiler."""

import os
import re
import shutil
import subprocess

import pytest
from support import HAS_LINKER, ROOT, speak

import shengyun
from library.build import BINDINGS, NAMES, copy_c_files
from library.check import plain_texts
from shengyun.core import events, interface, markers, status
from shengyun.native.compiler import host, object_code

pytestmark = pytest.mark.skipif(not HAS_LINKER, reason="needs a C compiler")
FILES = [ROOT / "data/full.language", ROOT / "data/default.voice"]
HEADER = (BINDINGS / "c/shengyun.h").read_text("utf-8")
CHECKS, SAY = ROOT / "tests/bindings/checks.c", ROOT / "examples/say.c"


def needs(*programs):
    missing = [program for program in programs if not shutil.which(program)]
    return pytest.mark.skipif(bool(missing), reason=f"needs {' '.join(missing)}")


def run(*words, text=b"", **options):
    return subprocess.run(list(map(str, words)), input=text, capture_output=True, **options)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("library")
    (folder / "core.o").write_bytes(object_code(interface.FUNCTIONS, host(), described=False))
    subprocess.run(["ar", "rcs", "libshengyun.a", "core.o"], cwd=folder, check=True)
    copy_c_files(folder)
    return folder


def compiled(folder, name, source, *options, compiler=("cc", "-std=gnu99")):
    strict = ("-Wall", "-Wextra", "-Werror", "-pedantic", "-g", "-pthread")
    paths = (f"-I{folder}", f"-I{ROOT / 'examples'}", f"-L{folder}", "-o", folder / name)
    done = run(*compiler, *strict, source, *paths, "-lshengyun", "-lm", *options)
    assert not done.returncode, done.stderr.decode()
    return folder / name


@pytest.fixture(scope="module")
def checks(folder):
    return compiled(folder, "checks", CHECKS)


@pytest.fixture(scope="module")
def say(folder):
    return compiled(folder, "say", SAY)


def test_the_header_agrees_with_the_core():
    assert re.findall(r"^\S.*\b(shengyun_\w+)\(", HEADER, re.M) == NAMES
    for name, value in re.findall(r"SHENGYUN_(\w+) = (-?\d+)", HEADER):
        assert getattr(status, name) == int(value)
    for module, first in ((events, "FULL"), (markers, "BYTES")):
        listed = re.findall(r"SHENGYUN_(\w+)", re.search(rf"SHENGYUN_{first},[^}}]*", HEADER)[0])
        assert [getattr(module, name) for name in listed] == list(range(len(listed)))
    sizes = [8 * int(count) for count in re.findall(r"opaque\[(\d+)\]", HEADER)]
    assert sizes == [interface.LANGUAGE_BYTES, interface.VOICE_BYTES]


def test_from_c(checks):
    done = run(checks, *FILES)
    assert done.stdout.decode().strip() == shengyun.__version__, done.stderr


@needs("c++")
def test_from_cpp(folder):
    done = run(compiled(folder, "checks++", CHECKS, compiler=("c++", "-xc++")), *FILES)
    assert done.stdout.decode().strip() == shengyun.__version__, done.stderr


def test_fuzzing_through_the_header(checks):
    done = run(checks, *FILES, 0, 300)
    assert not done.returncode and int(done.stdout) > 100, done.stderr[-300:]


@needs("valgrind")
@pytest.mark.parametrize("seeds", [(), (1000, 20)])
def test_under_valgrind(checks, seeds):
    done = run("valgrind", "-q", "--error-exitcode=9", checks, *FILES, *seeds)
    assert not done.returncode, done.stderr.decode()[-3000:]


def test_say_gives_speaks_samples(say, tmp_path):
    text = ("\ufeff" + "\r\n\n".join(plain_texts(30))).encode()
    said = run(say, *FILES, text=text)
    assert said.stdout == speak("--stdout", stdin=text).stdout and b"cannot speak" in said.stderr
    with open(tmp_path / "a.wav", "wb") as file:
        subprocess.run([say, *FILES], input="你好".encode(), stdout=file, check=True)
    speak("-o", tmp_path / "b.wav", "你好")
    assert (tmp_path / "a.wav").read_bytes() == (tmp_path / "b.wav").read_bytes()


@pytest.mark.parametrize(
    ("files", "text", "cause"),
    [
        (FILES[::-1], b"a", "not that kind of file"),
        ([FILES[0], "missing"], b"a", "No such file"),
        ([FILES[0], ROOT], b"a", "Is a directory"),
        ([FILES[0], ROOT / "data/male.voice"], b"a", "Opus"),
        ([FILES[0], ROOT / "tests/voice/version1.voice"], b"a", "voicebuilder shrink"),
        (FILES, "你好".encode("gbk"), "not UTF-8"),
        (FILES, b" \n", "nothing to speak"),
    ],
)
def test_say_names_the_cause(say, files, text, cause):
    done = run(say, *files, text=text)
    assert (done.returncode, done.stdout) == (1, b"") and cause in done.stderr.decode()


@pytest.mark.skipif(not os.path.exists("/usr/include/opus/opus.h"), reason="needs libopus-dev")
def test_say_with_libopus(folder):
    say = compiled(folder, "say-opus", SAY, "-DWITH_OPUS", "-I/usr/include/opus", "-lopus")
    for name in ("male", "default"):
        said = run(say, FILES[0], ROOT / f"data/{name}.voice", text="你好，世界".encode())
        assert said.stdout == speak("-v", name, "--stdout", "你好，世界").stdout


@needs("pkg-config", "cmake")
def test_build_systems_find_it(folder, tmp_path):
    found = run("pkg-config", f"--with-path={folder}", "--cflags", "--libs", "shengyun")
    assert not run("cc", SAY, "-o", tmp_path / "say", *found.stdout.decode().split()).returncode
    (tmp_path / "CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.13)\nproject(say C)\n"
        f"find_package(shengyun 0.1 CONFIG REQUIRED)\nadd_executable(say {SAY})\n"
        "target_link_libraries(say shengyun::shengyun)\n"
    )
    run("cmake", "-B", "out", f"-DCMAKE_PREFIX_PATH={folder}", cwd=tmp_path, check=True)
    run("cmake", "--build", "out", cwd=tmp_path, check=True)
    assert run(tmp_path / "out/say", *FILES, text=b"a").stdout.startswith(b"RIFF")
