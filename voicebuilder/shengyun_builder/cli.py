"""The `voicebuilder` command line."""

import argparse
import json
import os
import re
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from shengyun.cli.arguments import Parser
from shengyun.cli.running import run
from shengyun_builder.errors import BuildError
from shengyun_builder.options import CHOICES, Options

PREFIXES = {"": 0, "k": 1, "m": 2, "g": 3}
LARGEST_PACK = 2_000_000_000
COLUMNS = ("file", "text", "pinyin", "speaker")
# Each module of `commands/` is imported only when it is needed, since `build` takes seconds.
MODULES = {"check": "check", "record": "record", "distill": "distill"}
MODULES |= dict.fromkeys(("inspect", "install"), "packs")
MODULES |= dict.fromkeys(("shrink", "shrink-language", "fit"), "shrink")


def size(text: str) -> int:
    found = re.fullmatch(r"(\d+(?:\.\d+)?) *(?:([kmg])(i?))?b?", text.strip().lower())
    count = found and float(found[1]) * (1024 if found[3] else 1000) ** PREFIXES[found[2] or ""]
    if not count or count > LARGEST_PACK:
        raise argparse.ArgumentTypeError(f"{text!r} is not a size up to 2GB, such as 7MB or 900kB")
    return int(count + 0.5)


def positive(text: str) -> float:
    if not float(text) > 0:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number above 0")
    return min(float(text), 1e6)  # No time-out can be endless.


def sample_rate(text: str) -> int:
    if not (text.isdecimal() and 8000 <= int(text) <= 192_000):
        raise argparse.ArgumentTypeError(f"{text!r} is not a rate from 8000 to 192000")
    return int(text)


def field(text: str) -> tuple[str, object]:
    name, equals, value = text.partition("=")
    if not (name and equals):
        raise argparse.ArgumentTypeError(f"{text!r} is not NAME=VALUE")
    try:
        return name, json.loads(value)
    except ValueError:
        return name, value


def columns(text: str) -> list[str]:
    names = [name.strip() or "-" for name in re.split("[,，]", text.lower())]
    named = [name for name in names if name != "-"]
    if not {"file", "text"} <= set(named) <= set(COLUMNS) or len(set(named)) < len(named):
        raise argparse.ArgumentTypeError(
            "name file and text once each, pinyin and speaker if there are such, and any other "
            "column -, as in file,-,text"
        )
    return names


def _add_corpus_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "corpus",
        type=Path,
        metavar="CORPUS",
        help="a folder of recordings, or its transcript table",
    )
    add("--columns", type=columns, default=(), help="of a table, such as file,speaker,-,text")
    add("--speaker", metavar="NAME", help="use only this speaker's recordings")
    add("--encoding", help="of the transcripts, where it cannot be told")
    add("--textgrids", type=Path, metavar="FOLDER", help="boundaries kept outside the corpus")


def _add_work_options(parser: argparse.ArgumentParser, output: str) -> None:
    add = parser.add_argument
    add("-o", "--output", type=Path, required=True, metavar=output)
    add("--cache", type=Path, metavar="FOLDER", help="default: ~/.cache/shengyun/builder")


def _add_script_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--minutes", type=positive, default=30.0, help="of speech; default: 30")
    parser.add_argument("--english", action="store_true", help="add English after ten minutes")


def _add_prompt_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--for",
        dest="prompts",
        type=Path,
        metavar="PROMPTS",
        help="what a device says, a line each",
    )
    add("--encoding", help="of the prompts, where it cannot be told")


def _add_shrink_commands(commands: "argparse._SubParsersAction[Parser]") -> None:
    voice, language, both = (
        commands.add_parser(name, help=purpose, allow_abbrev=False)
        for name, purpose in (
            ("shrink", "make a pack smaller"),
            ("shrink-language", "make a smaller language file"),
            ("fit", "make a language file and a pack that fit one size together"),
        )
    )
    for parser in (voice, both):
        parser.add_argument("voice", metavar="VOICE", help="a pack, or an installed voice's name")
    for parser in (voice, language):
        parser.add_argument("-o", "--output", type=Path, required=True, metavar="OUT")
    both.add_argument(
        "-o", "--output", required=True, metavar="NAME", help="of NAME.language and NAME.voice"
    )
    voice.add_argument(
        "--max-size",
        type=size,
        default=LARGEST_PACK,
        metavar="SIZE",
        help="such as 1.5MB; without it, only the format is brought up to date",
    )
    voice.add_argument("--gsm", action="store_true", help="turn Opus into GSM, for every target")
    for parser in (language, both):
        parser.add_argument(
            "--max-size", type=size, required=True, metavar="SIZE", help="such as 700kB"
        )
    for parser in (voice, language, both):
        _add_prompt_options(parser)


def _add_pack_commands(commands: "argparse._SubParsersAction[Parser]") -> None:
    commands.add_parser("inspect", help="describe a pack").add_argument("pack", metavar="PACK")
    _add_shrink_commands(commands)
    add = commands.add_parser(
        "install", help="let `speak -v NAME` find a pack", allow_abbrev=False
    ).add_argument
    add("pack", type=Path, metavar="PACK")
    add("--name", help="default: the file's, without .voice")


def _add_pack_options(parser: argparse.ArgumentParser, max_size: str, *methods: str) -> None:
    add = parser.add_argument
    add("--max-size", type=size, default=max_size, metavar="SIZE", help="default: %(default)s")
    add("--report", type=Path, metavar="HTML", help="default: PACK.html")
    for name in ("name", "licence", "credit"):
        add(f"--{name}", default="", help="stored in the pack")
    for name in methods:
        choices = CHOICES[name]
        add(f"--{name}", choices=choices, default=choices[0], help="default: %(default)s")
    add("--no-borrow", dest="borrow", action="store_false", help="keep every consonant as it is")


def _add_distill_options(parser: argparse.ArgumentParser) -> None:
    add, source = parser.add_argument, parser.add_mutually_exclusive_group(required=True)
    add("folder", type=Path, metavar="FOLDER", help="for the recordings; resumed if it has some")
    _add_work_options(parser, "PACK")
    source.add_argument("--url", help="of OpenAI's speech API, such as http://127.0.0.1:8000/v1")
    source.add_argument(
        "--command", dest="program", metavar="COMMAND", help="such as 'tts {text} -o {wav}'"
    )
    add("--voice", help="the server's name for the voice")
    add("--model", default="", help="the server's name for the model")
    add(
        "--field", type=field, action="append", default=[], metavar="NAME=VALUE", help="to send too"
    )
    add("--pcm-rate", type=sample_rate, metavar="HZ", help="of 16-bit replies with no header")
    add("--timeout", type=positive, default=120, metavar="SECONDS", help="for a line; default: 120")
    add("--minutes", type=positive, help="of speech to ask for; default: what suits the size")
    add("--no-english", dest="english", action="store_false", help="ask only for Mandarin")
    _add_prompt_options(parser)
    _add_pack_options(parser, "3MB", "codec")


def _parser() -> argparse.ArgumentParser:
    parser = Parser(prog="voicebuilder", description="Build a voice pack from recordings.")
    commands = parser.add_subparsers(dest="command", required=True)
    _add_corpus_options(
        commands.add_parser("check", help="show how a corpus is understood", allow_abbrev=False)
    )
    build = commands.add_parser("build", help="build a pack and its report", allow_abbrev=False)
    _add_corpus_options(build)
    _add_work_options(build, "PACK")
    _add_pack_options(build, f"{Options().max_size // 10**6}MB", *CHOICES)
    build.add_argument(
        "--no-chunks", dest="chunks", action="store_false", help="search whole phrases"
    )
    build.add_argument(
        "--no-clean",
        dest="clean",
        action="store_false",
        help="leave noise, echo, vowels and melody as they are",
    )
    _add_pack_commands(commands)
    _add_distill_options(
        commands.add_parser("distill", help="build from a large model's speech", allow_abbrev=False)
    )
    align = commands.add_parser("align", help="export TextGrids", allow_abbrev=False)
    _add_corpus_options(align)
    _add_work_options(align, "FOLDER")
    _add_script_options(commands.add_parser("script", help="print what to record"))
    record = commands.add_parser("record", help="record in a browser", allow_abbrev=False)
    add = record.add_argument
    add("folder", type=Path, metavar="FOLDER", help="made if it is missing, resumed if not")
    _add_script_options(record)
    add("--port", type=int, help="default: the same each time for a folder, if it is free")
    add("--no-browser", dest="browser", action="store_false", help="only print the address")
    add("--cache", type=Path, metavar="FOLDER", help="as for build")
    return parser


def _command(words: Sequence[str] | None) -> None:
    # The builder runs a thread on each core itself. BLAS reads this as NumPy is imported.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    arguments = _parser().parse_args(words)
    try:
        module = import_module(
            f"shengyun_builder.commands.{MODULES.get(arguments.command, 'build')}"
        )
        getattr(module, arguments.command.replace("-", "_"))(arguments)
    except ModuleNotFoundError as error:
        raise BuildError(
            f"{error.name} is missing; install shengyun with its [builder] extra"
        ) from None


def main(words: Sequence[str] | None = None) -> int:
    return run("voicebuilder", lambda: _command(words))
