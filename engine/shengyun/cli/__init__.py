"""The `speak` command."""

import os
import sys
from collections.abc import Sequence

from shengyun import __version__
from shengyun.api import Voice
from shengyun.cli.options import Arguments, read_arguments
from shengyun.cli.running import printable, run
from shengyun.cli.source import whole_text
from shengyun.cli.speaking import speak
from shengyun.errors import OutputError, TextError
from shengyun.lexicon import UserLexicon
from shengyun.library import compiled_library
from shengyun.voice.locate import installed_voices


def _version() -> str:
    if compiled_library():
        return f"shengyun {__version__}, kernels compiled ahead of time"
    return (
        f"shengyun {__version__}, kernels run by the JIT (slow start; reinstall with a C compiler)"
    )


def _lexicon(arguments: Arguments) -> UserLexicon | None:
    """--encoding is for the text first, which need not be saved as the lexicon was."""
    if arguments.lexicon is None:
        return None
    try:
        return UserLexicon.load(arguments.lexicon, arguments.encoding)
    except TextError:
        if arguments.encoding is None:
            raise
        return UserLexicon.load(arguments.lexicon)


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


def _command(arguments: Arguments) -> None:
    if arguments.version:
        print(_version())
    elif arguments.list_voices:
        for name, path in installed_voices().items():
            print(f"{printable(name)}\t{printable(path)}")
    elif arguments.list_devices:
        from shengyun.output.playback import list_devices

        print("\n".join(list_devices()))
    else:
        _refuse_overwriting(arguments)
        text = whole_text(arguments)
        lexicon = _lexicon(arguments)
        if text == "" or (text and text.isspace() and not arguments.show):
            raise TextError("the text is empty")
        if arguments.show:
            from shengyun.cli.show import show

            show(arguments, lexicon, text)
        else:
            speak(arguments, Voice.load(arguments.voice), lexicon, text)


def main(words: Sequence[str] | None = None) -> int:
    return run("speak", lambda: _command(read_arguments(sys.argv[1:] if words is None else words)))
