"""Two of `contextlib`'s helpers, which takes 2.5 ms to import: a sixth of what `speak` adds."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from contextlib import contextmanager, suppress
else:

    class _Manager:
        def __init__(self, steps):
            self._steps = steps

        def __enter__(self):
            return next(self._steps)

        def __exit__(self, kind, error, traceback):
            try:
                self._steps.throw(error) if kind else next(self._steps)
            except StopIteration:
                return True

    def contextmanager(function):
        return lambda *given, **named: _Manager(function(*given, **named))

    @contextmanager
    def suppress(*kinds):
        try:  # noqa: SIM105
            yield
        except kinds:
            pass


__all__ = ["contextmanager", "suppress"]
