"""Runs the Windows wheel and the DLL under Wine, with conda-forge's Python."""

import os
import shutil
import subprocess
import zipfile
from collections.abc import Iterator
from pathlib import Path

from shengyun import Voice
from tools.release.library.build import DIST, build_say
from tools.release.library.targets import WINDOWS
from tools.release.wheels.build import cross_compile, fetch_chardet, write_wheel

# ALSA writes what is played to a file.
_RECORDER = 'pcm.!default {{ type file; slave.pcm {{ type null }}; file "{}"; format raw }}'


def wine(work: Path) -> list[str]:
    settings = (f"WINEPREFIX={work / 'prefix'}", "WINEDEBUG=-all", "LC_ALL=C.UTF-8", f"HOME={work}")
    return ["env", "-u", "PYTHONPATH", *settings, WINDOWS.emulator]


def say_with_dll(work: Path) -> list[str]:
    build_say(WINDOWS, DIST / "windows/shengyun.lib", work / "say.exe")
    shutil.copy(DIST / "windows/shengyun.dll", work)
    return [*wine(work), str(work / "say.exe")]


def installed_speak(work: Path) -> list[str]:
    python = work / "python"
    if not (python / "python.exe").exists():
        create = ["micromamba", "create", "-y", "-q", "-p", str(python), "--platform", "win-64"]
        subprocess.run([*create, "-c", "conda-forge", "python=3.11"], check=True)
    site = python / "Lib/site-packages"
    shutil.rmtree(site / "shengyun", ignore_errors=True)
    with zipfile.ZipFile(write_wheel(cross_compile("win_amd64", work), "win_amd64", work)) as wheel:
        wheel.extractall(site)
    fetch_chardet(work)
    with zipfile.ZipFile(max(work.glob("chardet-*.whl"))) as wheel:
        wheel.extractall(site)
    return [*wine(work), str(python / "python.exe"), "-m", "shengyun"]


def habits(speak: list[str], work: Path) -> Iterator[tuple[str, bool]]:
    """What a Windows user does, and whether it works."""
    folder, voice = work / "语音 files", Voice.load()
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()

    def run(*words: str, text: bytes = b"") -> subprocess.CompletedProcess[bytes]:
        return subprocess.run([*speak, *words], input=text, capture_output=True, cwd=folder)

    def holds(name: str, text: str) -> bool:
        voice.synthesize(text).save(work / "expected.wav")
        path = folder / name
        return path.exists() and path.read_bytes() == (work / "expected.wav").read_bytes()

    for name, text in (("writes a file", "你好，欢迎使用"), ("overwrites it", "你好")):
        yield name, not run("-o", "问候.wav", text).returncode and holds("问候.wav", text)
    os.link(folder / "问候.wav", folder / "link.wav")
    yield "overwrites a linked one", not run("-o", "link.wav", "再见").returncode
    yield "and keeps its bytes", holds("link.wav", "再见")
    (folder / "文本.txt").write_bytes("银行开门了\r\n".encode("gbk"))
    run("-f", "文本.txt", "-o", "a.wav", "--subtitles", "字幕.srt")
    yield "reads GBK from a Chinese path", holds("a.wav", "银行开门了")
    yield "writes subtitles", "银行".encode() in (folder / "字幕.srt").read_bytes()
    shown = run("--show", "text", "--encoding=gbk", text="还有3个人在银行\r\n".encode("gbk")).stdout
    yield "reads and writes pipes", shown.decode().strip() == "还有三个人在银行"
    refused = run("-o", "没有/a.wav", "你好")
    yield "names a bad path", "没有" in refused.stderr.decode() and b"Trace" not in refused.stderr
    yield "leaves no draft", not list(folder.glob(".*"))
    yield (
        "says where opus.dll goes",
        b"on the PATH" in run("-v", "male", "-o", "a.wav", "好").stderr,
    )
    # Any library will do to show that the PATH is searched.
    (opus := work / "opus").mkdir(exist_ok=True)
    shutil.copy(DIST / "windows/shengyun.dll", opus / "opus.dll")
    source = "from shengyun.runtime.packs.opus import libopus; assert libopus()"
    on_path = ["env", f"WINEPATH=Z:{opus}", *speak[: speak.index("-m")], "-c", source]
    yield "finds it there", not subprocess.run(on_path, capture_output=True).returncode
    (work / ".asoundrc").write_text(_RECORDER.format(played := work / "played.raw"))
    played.unlink(missing_ok=True)
    status = run("你好，欢迎使用").returncode
    yield "plays", not status and played.exists() and any(played.read_bytes())
    (work / ".asoundrc").unlink()
