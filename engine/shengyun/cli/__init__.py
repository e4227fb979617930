"""The `speak` command."""

from __future__ import annotations

import os
import sys

from shengyun import __version__
from shengyun.cli.options import Arguments, read_arguments
from shengyun.cli.running import printable, run
from shengyun.cli.source import whole_text
from shengyun.cli.speaking import LONG_TEXT, speak
from shengyun.documents.formats import markup_of_file
from shengyun.errors import OutputError, TextError
from shengyun.runtime.files import STANDARD_OUTPUT
from shengyun.runtime.language import language
from shengyun.runtime.packs.locate import find_voice, installed_voices
from shengyun.runtime.packs.pack import open_pack

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from shengyun.lexicon import UserLexicon


def _lexicon(arguments: Arguments) -> UserLexicon | None:
    """A lexicon need not be saved as the text is, so --encoding only adds to what it may be."""
    if arguments.lexicon is None:
        return None
    from shengyun.documents.input.decode import CANDIDATES, UNICODE, codec_name, read_text  # 2 ms
    from shengyun.lexicon import UserLexicon  # 5 ms

    stated = codec_name(arguments.encoding or "utf-8")
    candidates = CANDIDATES if stated in UNICODE else (*UNICODE, stated)
    lines = read_text(arguments.lexicon, candidates=candidates)
    return UserLexicon._from_text(lines, arguments.lexicon)


def _identity(path: str) -> object:
    """The same for all of a file's names."""
    try:
        status = os.stat(path)
    except OSError:
        return os.path.realpath(path)
    return status.st_dev, status.st_ino


def _refuse_overwriting(arguments: Arguments) -> None:
    inputs = filter(None, (arguments.file, arguments.lexicon, arguments.voice))
    taken = {_identity(path) for path in inputs if os.path.isfile(path)}
    for path in filter(None, (arguments.output, arguments.subtitles)):
        if _identity(path) in taken:
            raise OutputError(f"cannot write {path}: another option names the same file")
        taken.add(_identity(path))


def _ends_soon(arguments: Arguments, text: str | None) -> bool:
    """A pipe, or a long text that is played, may go on for hours, while its files are replaced."""
    is_saved = arguments.output not in (None, STANDARD_OUTPUT)
    return text is not None and (is_saved or len(text) < LONG_TEXT)


def _command(arguments: Arguments) -> None:
    if arguments.version:
        print(f"shengyun {__version__}")
    elif arguments.list_voices:
        for name, path in installed_voices().items():
            print(f"{printable(name)}\t{printable(path)}")
    elif arguments.list_devices:
        from shengyun.output.playback import list_devices  # 20 ms

        print("\n".join(list_devices()))
    else:
        _refuse_overwriting(arguments)
        arguments.markup = arguments.markup or markup_of_file(arguments.file or "")
        text = whole_text(arguments)
        language(may_map := _ends_soon(arguments, text))
        lexicon = _lexicon(arguments)
        if text == "" or (text and text.isspace() and not arguments.show):
            raise TextError("the text is empty")
        if arguments.show:
            from shengyun.cli.show import show  # 20 ms

            show(arguments, lexicon, text)
        else:
            speak(arguments, open_pack(find_voice(arguments.voice), may_map), lexicon, text)


def main(words: Sequence[str] | None = None) -> int:
    return run("speak", lambda: _command(read_arguments(sys.argv[1:] if words is None else words)))
