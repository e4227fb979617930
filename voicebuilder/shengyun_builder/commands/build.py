"""The commands that work on recordings."""

import argparse
import json
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from shengyun.cli.running import complain
from shengyun.runtime.files import replacing
from shengyun.runtime.packs.pack import Pack
from shengyun_builder.align.textgrid import write_textgrid
from shengyun_builder.analysis.store import fetch
from shengyun_builder.commands.check import given_corpus, tell_skipped, warn
from shengyun_builder.common.jobs import PROGRESS, SKIPPED, default_cache
from shengyun_builder.corpus.causes import summarise
from shengyun_builder.corpus.recording import Corpus
from shengyun_builder.errors import BuildError
from shengyun_builder.options import Options
from shengyun_builder.pipeline import build as build_pack
from shengyun_builder.report import summary
from shengyun_builder.report.page import describe_build, report_page
from shengyun_builder.text.script import HOW_TO_READ, TABLE_HEADER, best_lines, seconds_for
from shengyun_builder.units.material import Material, gather_material


def _material(
    corpus: Corpus, cache: Path, clean: bool = False, borrow: bool = False, distilled: bool = False
) -> Material:
    warn(corpus.warnings)
    material = gather_material(corpus, cache, clean, borrow, distilled)
    tell_skipped(material.skipped)
    for skipped in material.skipped if PROGRESS in os.environ else ():
        print(SKIPPED, json.dumps(skipped), flush=True)
    warn(material.warnings)
    for line in summarise(material.ignored_textgrids):
        complain("voicebuilder", line)
    return material


class Outputs:
    """The pack and its report, which replace any older ones only once both are complete."""

    def __init__(self, arguments: argparse.Namespace) -> None:
        self._pack: Path = arguments.output
        self._report: Path = arguments.report or Path(f"{self._pack}.html")
        self._cache: Path = arguments.cache or default_cache()
        self.facts: dict[str, str] = {}  # They are printed at the end.

    @contextmanager
    def opened(self) -> Iterator[None]:
        """It comes before the long work, so that a path that cannot be written fails at once."""
        with (
            replacing(str(self._report)) as self._report_file,
            replacing(str(self._pack)) as self._pack_file,
        ):
            if os.path.realpath(self._report) == os.path.realpath(self._pack):
                raise BuildError("the pack and the report must be different files")
            yield
        summary.print_facts(self.facts | summary.how_to_hear(self._pack))

    def build(
        self, corpus: Corpus, options: Options, finish: Callable[[bytes], bytes] = bytes
    ) -> None:
        """`finish` may change the pack before it is written."""
        material = _material(corpus, self._cache, options.clean, options.borrow, options.distilled)
        built = build_pack(material, options, self._cache)
        built = built._replace(pack=finish(built.pack))
        self._pack_file.write(built.pack)
        self._report_file.write(report_page(material, built))
        self.facts |= summary.describe_pack(Pack(memoryview(built.pack)))
        self.facts |= describe_build(material, built)
        if material.restoration.room:
            self.facts["cleaning"] = "noise and echo were reduced, and vowels were made clearer"
        elif material.restoration.articulation:
            self.facts["cleaning"] = "vowels were made clearer"
        if material.takes_default_prosody:
            self.facts["melody"] = "the default voice's, at the speaker's own pitch"
        self.facts["pack"] = f"{self._pack}, {len(built.pack):,} bytes"
        self.facts["report"] = str(self._report)


def build(arguments: argparse.Namespace) -> None:
    outputs, corpus = Outputs(arguments), arguments.corpus.resolve()
    options = Options(**{k: v for k, v in vars(arguments).items() if k in Options._fields})
    name = options.name or (corpus if corpus.is_dir() else corpus.parent).name
    with outputs.opened():
        outputs.build(given_corpus(arguments), options._replace(name=name))


def align(arguments: argparse.Namespace) -> None:
    arguments.output.mkdir(parents=True, exist_ok=True)
    written = kept = 0
    material = _material(given_corpus(arguments), arguments.cache or default_cache())
    for utterance, bounds, *_ in material.corpus:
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
