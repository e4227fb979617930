"""`voicebuilder distill`: builds a small voice from a large model's reading of the script."""

import argparse
from collections import Counter
from pathlib import Path

from shengyun.runtime.files import replacing
from shengyun.runtime.packs.pack import Pack
from shengyun_builder.cli import LARGEST_PACK
from shengyun_builder.commands.build import Outputs
from shengyun_builder.commands.check import warn
from shengyun_builder.commands.shrink import check_output, read_prompts, show_progress
from shengyun_builder.common.jobs import default_cache
from shengyun_builder.corpus import open_corpus
from shengyun_builder.corpus.causes import some_of
from shengyun_builder.distill.lines import (
    WEAK_SHARE,
    minutes_for,
    prompt_lines,
    script_lines,
    within,
)
from shengyun_builder.distill.program import SpeechProgram
from shengyun_builder.distill.reading import Reader
from shengyun_builder.distill.route import SpeechRoute
from shengyun_builder.distill.source import Source
from shengyun_builder.distill.weak_sounds import lines_for, sound_needs
from shengyun_builder.errors import BuildError, TooSmallError
from shengyun_builder.options import Options
from shengyun_builder.record.folder import TABLE, Folder
from shengyun_builder.shrink.shrinking import VoiceShrinker
from shengyun_builder.text.script import Line, seconds_for
from shengyun_builder.units.material import gather_material

VOICE_FILE = ".voice-name"
MIN_SIZE = 200_000  # bytes; one unit of each sound takes nearly this
MIN_BUILT_SIZE = (
    1_500_000  # A smaller pack is shrunk from one of this size, which cuts its tables too.
)


def _source(arguments: argparse.Namespace) -> Source:
    named = {name: value for name in ("model", "voice") if (value := getattr(arguments, name))}
    if arguments.url is not None:
        fields = named | dict(arguments.field)

        def route(**more: float) -> SpeechRoute:
            return SpeechRoute(arguments.url, fields | more, arguments.timeout)

        at_speed = None if "speed" in fields else lambda speed: route(speed=speed)
        return Source(route(), arguments.pcm_rate, at_speed)
    if named or arguments.field:
        raise BuildError("--model, --voice and --field go with --url; write them into --command")
    return Source(SpeechProgram(arguments.program, arguments.timeout), arguments.pcm_rate)


def _keep_one_voice(folder: Path, voice: str | None) -> None:
    """A corpus of two speakers would give a voice that changes at each join."""
    if not voice:
        return
    is_begun = (note := folder / VOICE_FILE).exists() and any(folder.glob("*.wav"))
    if is_begun and (earlier := note.read_text("utf-8", "replace")) != voice:
        raise BuildError(f"{folder} was read by the voice {earlier!r}; use a new folder")
    with replacing(str(note)) as file:
        file.write(voice.encode(errors="replace"))


def _ask_for_weak_sounds(
    reader: Reader, folder: Folder, script: list[Line], seconds: float, cache: Path
) -> None:
    """What an earlier run asked for beyond the script counts towards the `seconds`."""
    known = {line.text for line in script}
    had = sum(seconds_for(row.line) for row in folder.rows if row.line.text not in known)
    if had < 0.9 * seconds:  # A few lines are always misread, and no new draft is worth those.
        needs = sound_needs(gather_material(open_corpus(folder.path / TABLE), cache))
        lines = within(seconds - had, lines_for(needs))
        reader.read(Folder(folder.path, lines), "weak sounds")


def _counts(lines: Counter[str]) -> str:
    return ", ".join(f"{count} {fault}" for fault, count in lines.most_common()) or "none"


def _build(arguments: argparse.Namespace, outputs: Outputs, prompts: list[str]) -> None:
    given = {name: getattr(arguments, name) for name in ("licence", "credit", "codec", "borrow")}
    name = arguments.name or arguments.folder.resolve().name
    options = Options(arguments.max_size, name, distilled=True, **given)
    corpus = open_corpus(arguments.folder / TABLE)
    if not prompts and options.max_size >= MIN_BUILT_SIZE:
        return outputs.build(corpus, options)

    def shrunk(pack: bytes) -> bytes:
        return VoiceShrinker(Pack(memoryview(pack)), prompts).within(
            options.max_size, show_progress
        )

    # A build's own pruning knows no prompts, so with them it keeps all for the shrinking.
    outputs.build(
        corpus, options._replace(max_size=LARGEST_PACK if prompts else MIN_BUILT_SIZE), shrunk
    )


def distill(arguments: argparse.Namespace) -> None:
    source, path, cache = _source(arguments), arguments.folder, arguments.cache or default_cache()
    if arguments.max_size < MIN_SIZE:
        raise TooSmallError("a distilled voice", MIN_SIZE)
    check_output(arguments.output, arguments.prompts, path / TABLE)
    prompts = read_prompts(arguments.prompts, arguments.encoding)
    minutes = arguments.minutes or minutes_for(arguments.max_size)
    script = [*script_lines(minutes, arguments.english), *prompt_lines(prompts)]
    folder, reader = Folder(path, dict.fromkeys(script)), Reader(source)
    _keep_one_voice(path, arguments.voice)
    outputs = Outputs(arguments)
    with outputs.opened():
        reader.read(folder, "script")
        if not (path / TABLE).exists():
            raise BuildError("the source read no line as it is written")
        _ask_for_weak_sounds(reader, folder, script, 60 * minutes * WEAK_SHARE, cache)
        if reader.unsaid:
            warn([f"the source did not say {len(reader.unsaid)} lines: {some_of(reader.unsaid)}"])
        outputs.facts["asked again"] = _counts(reader.asked_again)
        outputs.facts["not mended"] = _counts(reader.unmended)
        _build(arguments, outputs, prompts)
