"""The commands that take a finished pack: `inspect`, `shrink` and `install`."""

import argparse
import os
import shlex
from pathlib import Path

from shengyun import Voice
from shengyun.cli.running import complain, printable, tell
from shengyun.documents.input.decode import read_text
from shengyun.runtime.files import replacing
from shengyun.runtime.packs.locate import SUFFIX, find_voice, installed_voices, user_folder
from shengyun.runtime.packs.pack import Pack, open_pack
from shengyun_builder.errors import BuildError
from shengyun_builder.report import summary
from shengyun_builder.report.summary import how_to_hear, print_facts
from shengyun_builder.shrink import losses, shrinking


def inspect(arguments: argparse.Namespace) -> None:
    path = find_voice(arguments.pack)
    pack = open_pack(path)
    sections = ", ".join(f"{name} {size:,}" for name, size in summary.section_sizes(pack).items())
    sizes = {"size": f"{os.path.getsize(path):,} bytes", "sections": sections}
    print_facts(summary.describe_pack(pack) | sizes)


def _prompts(path: Path, encoding: str | None) -> list[str]:
    lines, spoken = read_text(path, encoding).splitlines(), []
    for number, line in enumerate(lines, 1):
        phrases = shrinking.read_lines([line])
        for skipped in (span for phrase in phrases for span in phrase.skipped):
            complain("voicebuilder", f"{path}, line {number}: cannot speak {skipped.text[:40]!r}")
        spoken += [line.strip()] * any(phrase.syllables for phrase in phrases)
    if not spoken:
        raise BuildError(f"{path} has no prompt to speak")
    return list(dict.fromkeys(spoken))


def shrink(arguments: argparse.Namespace) -> None:
    source, output = find_voice(arguments.voice), arguments.output
    inputs = filter(None, (source, arguments.prompts))
    if output.exists() and any(os.path.exists(p) and output.samefile(p) for p in inputs):
        raise BuildError(f"cannot write {output}: it is one of the inputs")
    prompts = _prompts(arguments.prompts, arguments.encoding) if arguments.prompts else []
    whole = open_pack(source)

    def show(size: int) -> None:
        tell(f"{size:>12,} bytes\r" if os.isatty(2) else "")

    with replacing(str(output)) as file:
        file.write(made := shrinking.shrink(whole, arguments.max_size, prompts, show))
    small = Pack(memoryview(made))
    facts = summary.describe_pack(small) | losses.describe_losses(whole, small, prompts)
    print_facts(facts | {"pack": f"{output}, {len(made):,} bytes"} | how_to_hear(output))


def install_pack(path: Path, name: str) -> Path:
    if not name or name.startswith((".", "-")) or not name.isprintable() or set(name) & set("/\\"):
        raise BuildError(f"{name!r} cannot be a voice's name; choose another")
    pack = open_pack(path)
    Voice(pack).synthesize("你好")  # which fails if nothing here decodes it
    os.makedirs(user_folder(), exist_ok=True)
    with replacing(target := os.path.join(user_folder(), name + SUFFIX)) as file:
        file.write(pack.whole)
    return Path(target)


def install(arguments: argparse.Namespace) -> None:
    name = arguments.pack.name.removesuffix(SUFFIX) if arguments.name is None else arguments.name
    before, target = name in installed_voices(), install_pack(arguments.pack, name)
    where = f"{target}, in the place of the voice that had this name" if before else str(target)
    print_facts({"installed": where, "to hear it": f"speak -v {shlex.quote(printable(name))} 你好"})
