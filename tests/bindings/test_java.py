"""The Java class, on the desktop JVM."""

import shutil
import subprocess

import numpy as np
import pytest
from support import HAS_LINKER, ROOT, samples_of

import shengyun
from shengyun.core.api.functions import FUNCTIONS
from shengyun.native.compiler import host, object_code
from tools.release.library.build import BINDINGS


@pytest.mark.skipif(not (HAS_LINKER and shutil.which("javac")), reason="needs a JDK and cc")
def test_the_class_says_what_python_does_and_names_what_is_wrong(tmp_path, voice):
    def run(*words):
        return subprocess.run(words, cwd=tmp_path, check=True, stdout=subprocess.PIPE, text=True)

    (tmp_path / "core.o").write_bytes(object_code(FUNCTIONS, host(), described=False))
    glue = [BINDINGS / "java/jni.c", f"-I{BINDINGS / 'c'}"]
    run("cc", "-shared", "-fPIC", *glue, "core.o", "-o", "libshengyun_jni.so")
    sources = [ROOT / "examples/Say.java", ROOT / "tests/bindings/Checks.java"]
    run("javac", "-encoding", "UTF-8", "-d", ".", BINDINGS / "java/shengyun/Speaker.java", *sources)
    files = [ROOT / "data/full.language", ROOT / "data/default.voice"]
    told = run("java", "-Xcheck:jni", "-Djava.library.path=.", "Checks", *files).stdout

    lexicon = shengyun.UserLexicon({"银行": "yin2 xing2"})
    audio = voice.synthesize("😀银行9:30开门Ж", speed=1.5, pitch=2, rate=22050, lexicon=lexicon)
    words = (f"{w[1] + 1}-{w[2] + 1}@{round(w[3] * 22050)}" for w in audio.words)
    heard = f"{int(np.abs(samples_of(audio)).sum())} {' '.join(words)} !10"
    parts = ["settings", "line 2", "false", heard, "told !0", "closed", "kind of file", "direct"]
    for part, line in zip([*parts, shengyun.__version__], told.splitlines(), strict=True):
        assert part in line
