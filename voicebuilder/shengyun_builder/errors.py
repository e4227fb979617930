"""The builder's exceptions."""

from shengyun.errors import ShengyunError


class BuildError(ShengyunError):
    """The corpus or the options cannot give a voice."""


class UnusableError(BuildError):
    """One recording cannot be used; the build goes on without it."""
