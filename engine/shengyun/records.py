"""`typing.NamedTuple`, without the milliseconds that importing `typing` takes."""

from collections import namedtuple

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import NamedTuple as NamedTuple
else:

    class _Maker(type):
        def __new__(cls, name, bases, namespace):
            plain = super().__new__(cls, name, bases, namespace)
            if not bases:
                return plain
            fields = plain.__annotations__
            defaults = [namespace[field] for field in fields if field in namespace]
            made = namedtuple(name, fields, defaults=defaults, module=plain.__module__)
            made.__annotations__, made.__doc__ = fields, plain.__doc__ or made.__doc__
            for method, function in namespace.items():
                if callable(function) and not method.startswith("__") and method not in fields:
                    setattr(made, method, function)
            return made

    class NamedTuple(metaclass=_Maker):
        """Takes fields, defaults and a docstring and plain methods."""
