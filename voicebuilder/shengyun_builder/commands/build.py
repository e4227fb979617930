"""The commands that work on recordings."""

import argparse
import json
import os
import sys
from pathlib import Path

from shengyun.cli.running import complain
from shengyun.runtime.files import replacing
from shengyun.runtime.packs.pack import Pack
from shengyun_builder.align.textgrid import write_textgrid
from shengyun_builder.analysis.store import fetch
from shengyun_builder.commands.check import given_corpus, tell_skipped, warn
from shengyun_builder.common.jobs import PROGRESS, SKIPPED, default_cache
from shengyun_builder.corpus.causes import summarise
from shengyun_builder.errors import BuildError
from shengyun_builder.options import Options
from shengyun_builder.pipeline import build as build_pack
from shengyun_builder.report import summary
from shengyun_builder.report.page import report_page
from shengyun_builder.text.script import HOW_TO_READ, TABLE_HEADER, best_lines, seconds_for
from shengyun_builder.units.material import Material, gather_material


def _material(arguments: argparse.Namespace) -> Material:
    corpus = given_corpus(arguments)
    warn(corpus.warnings)
    material = gather_material(corpus, arguments.cache or default_cache())
    tell_skipped(material.skipped)
    for skipped in material.skipped if PROGRESS in os.environ else ():
        print(SKIPPED, json.dumps(skipped), flush=True)
    warn(material.warnings)
    for line in summarise(material.ignored_textgrids):
        complain("voicebuilder", line)
    return material


def build(arguments: argparse.Namespace) -> None:
    output: Path = arguments.output
    report: Path = arguments.report or output.with_name(output.name + ".html")
    # Opened first, so that a path that cannot be written fails before the long work.
    with replacing(str(report)) as report_file, replacing(str(output)) as pack_file:
        if os.path.realpath(report) == os.path.realpath(output):
            raise BuildError("the pack and the report must be different files")
        material = _material(arguments)
        options = Options(*(getattr(arguments, name) for name in Options._fields))
        corpus = arguments.corpus.resolve()
        options = options._replace(
            name=options.name or (corpus if corpus.is_dir() else corpus.parent).name
        )
        built = build_pack(material, options, arguments.cache or default_cache())
        pack_file.write(built.pack)
        report_file.write(report_page(material, built))
    more = {
        "recordings": f"{len(material.corpus)} used, {len(material.skipped)} skipped",
        **({"cleaning": "noise and echo were reduced"} if material.room and options.clean else {}),
        "pack": f"{output}, {len(built.pack):,} bytes",
        "report": str(report),
    }
    described = summary.describe_pack(Pack(memoryview(built.pack)))
    summary.print_facts(described | more | summary.how_to_hear(output))


def align(arguments: argparse.Namespace) -> None:
    arguments.output.mkdir(parents=True, exist_ok=True)
    written = kept = 0
    for utterance, bounds, *_ in _material(arguments).corpus:
        if utterance.recording.label:  # a piece of a long take has no file to go with
            continue
        path = (arguments.output / utterance.name).with_suffix(".TextGrid")
        if path.exists():  # it may hold someone's corrections
            kept += 1
            continue
        path.parent.mkdir(parents=True, exist_ok=True)
        write_textgrid(
            path, utterance.phrases, bounds, len(fetch(utterance.analysis, "samples")[0])
        )
        written += 1
    print(f"wrote {written} TextGrids in {arguments.output}; left {kept} that were there")


def script(arguments: argparse.Namespace) -> None:
    lines = list(best_lines(arguments.minutes, arguments.english))
    print(TABLE_HEADER)
    for number, line in enumerate(lines, 1):
        print(f"{number:04}.wav\t{line.text}\t{line.pinyin}")
    minutes = sum(map(seconds_for, lines)) / 60
    print(
        f"{len(lines)} lines, about {minutes:.0f} minutes of speech. {HOW_TO_READ}", file=sys.stderr
    )
