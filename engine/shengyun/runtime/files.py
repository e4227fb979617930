"""Writes a file whole or not at all, and reads one whole."""

from __future__ import annotations

import mmap
import os
import signal
import stat
from contextlib import contextmanager, suppress

from shengyun.errors import OutputError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from io import BufferedReader
    from typing import BinaryIO

STANDARD_OUTPUT = "/dev/stdout"
DESCRIPTORS = "/proc/self/fd"
MAX_LINKS = 40
COPIED_BLOCK = 1 << 18
BINARY = getattr(os, "O_BINARY", 0)  # or Windows changes line ends


@contextmanager
def signals_deferred() -> Iterator[None]:
    """Python's signal handlers, which may raise anywhere, wait until the block ends."""
    arrived, handlers = list[int](), {}
    try:
        with suppress(ValueError):  # only the main thread runs handlers, or may set them
            for number in range(1, 32):
                if callable(signal.getsignal(number)):
                    handlers[number] = signal.signal(
                        number, lambda number, _: arrived.append(number)
                    )
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        for number in arrived:
            signal.raise_signal(number)


def _descriptor(path: str) -> int | None:
    """The open file that a name such as /dev/stdout stands for."""
    if path == STANDARD_OUTPUT:  # even on a system without that name
        return 1
    for _ in range(MAX_LINKS):
        folder, name = os.path.split(path)
        if name.isdecimal() and os.path.realpath(folder) == os.path.realpath("/dev/fd"):
            return int(name) if os.path.lexists(path) else None
        if not os.path.islink(path):
            break
        path = os.path.join(folder, os.readlink(path))
    return None


def _nameless_file(folder: str) -> BinaryIO | None:
    """It vanishes however the process ends. Only Linux has these, and not on every disk."""
    if hasattr(os, "O_TMPFILE") and os.path.isdir(DESCRIPTORS):
        with suppress(OSError):
            return open(os.open(folder, os.O_TMPFILE | os.O_RDWR, 0o666), "wb+")
    return None


def _pass_for(file: BinaryIO, target: str) -> bool:
    """Gives `file` the target's owner and permissions. False if it cannot take its place."""
    try:
        old, new = os.stat(target), os.fstat(file.fileno())
    except FileNotFoundError:
        return True
    alike = old.st_nlink == 1
    if (old.st_uid, old.st_gid) != (new.st_uid, new.st_gid):
        try:
            os.chown(file.fileno(), old.st_uid, old.st_gid)
        except OSError:
            alike = False
    with suppress(PermissionError, TypeError):  # some disks keep none, nor does Windows
        os.chmod(file.fileno(), stat.S_IMODE(old.st_mode))
    with suppress(OSError, AttributeError):
        for name in os.listxattr(target):  # access lists are among these
            with suppress(OSError):
                os.setxattr(file.fileno(), name, os.getxattr(target, name))
    return alike


def _copy_over(file: BinaryIO, target: str) -> None:
    """The end goes first, so that a full disk is met while the old contents are still whole."""
    size = file.seek(0, os.SEEK_END)
    with signals_deferred(), open(os.open(target, os.O_WRONLY | BINARY), "wb", 0) as old:
        old_size = old.seek(0, os.SEEK_END)
        try:
            for start, end in ((old_size, size), (0, min(old_size, size))):
                while start < end:
                    old.seek(file.seek(start))
                    start += old.write(file.read(min(COPIED_BLOCK, end - start)))
        except OSError:
            old.truncate(old_size)
            raise
        old.truncate(size)
        os.fsync(old.fileno())


def rename_durably(source: str | os.PathLike[str], target: str | os.PathLike[str]) -> None:
    """Renames a file, so that the change outlasts a power cut."""
    os.replace(source, target)
    with suppress(OSError):  # Windows and some disks cannot sync a folder.
        folder = os.open(os.path.dirname(os.path.abspath(target)), os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)


def read_whole(file: BufferedReader) -> memoryview:
    """Copies an open file into aligned memory, which nothing done to the file can then change."""
    size = min(os.fstat(file.fileno()).st_size, 2**31 - 1)  # The core's sizes have 31 bits.
    copy = memoryview(mmap.mmap(-1, size, access=mmap.ACCESS_COPY))
    return copy[: file.readinto(copy)]


@contextmanager
def _drafted(target: str, draft: str) -> Iterator[BinaryIO]:
    nameless = _nameless_file(os.path.dirname(target))
    try:
        with nameless or open(draft, "xb+") as file:
            alike = _pass_for(file, target)
            yield file
            file.flush()
            if not alike:
                _copy_over(file, target)
                return
            os.fsync(file.fileno())  # Otherwise the new name may reach the disk before the data.
            if nameless:
                # The descriptor, though unused, makes Python follow the link.
                os.link(f"{DESCRIPTORS}/{file.fileno()}", draft, src_dir_fd=file.fileno())
        rename_durably(draft, target)
    finally:
        with suppress(OSError):
            os.unlink(draft)


@contextmanager
def replacing(path: str) -> Iterator[BinaryIO]:
    """A file that takes the place of `path`, with its owner and links, if the block succeeds."""
    target = os.path.realpath(path)
    draft = os.path.join(os.path.dirname(target), f".{os.urandom(6).hex()}.part")
    try:
        # An open file, a device or a pipe must be written to, not replaced.
        if (descriptor := _descriptor(path)) is not None:
            with open(descriptor, "wb", closefd=False) as file:
                yield file
        elif os.path.exists(path) and not os.path.isfile(path):
            with open(path, "wb") as file:
                yield file
        else:
            with _drafted(target, draft) as file:
                yield file
    except BrokenPipeError:
        raise
    except OSError as error:
        named = error.filename2 or error.filename
        if not isinstance(named, int) and named not in (None, path, target, draft):
            raise  # the block's trouble with some other file
        raise OutputError(f"cannot write {path}: {error.strerror or error}") from error
