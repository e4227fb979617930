"""The engine's imports flow one way."""

import ast
import re
from graphlib import TopologicalSorter

from support import ROOT

OPTIONAL = ("soundfile", "sounddevice", "av", "aiohttp", "zeroconf", "wyoming", "fcntl")
# These need an optional package themselves.
OPTIONAL += ("shengyun.servers.web.", "shengyun.servers.wyoming.")
SOURCES = {
    ".".join(path.relative_to(ROOT / "engine").with_suffix("").parts).removesuffix(
        ".__init__"
    ): path
    for path in (ROOT / "engine/shengyun").rglob("*.py")
}


def imports(tree):
    """Each statement, with the module that it names."""
    for node in ast.walk(tree):
        for alias in node.names if isinstance(node, ast.Import | ast.ImportFrom) else ():
            module = getattr(node, "module", alias.name)
            yield node, f"{module}.{alias.name}" if f"{module}.{alias.name}" in SOURCES else module


def test_there_is_no_circle():
    needs = {
        name: {module for _, module in imports(ast.parse(path.read_text("utf-8")))} & SOURCES.keys()
        for name, path in SOURCES.items()
    }
    assert len(list(TopologicalSorter(needs).static_order())) == len(SOURCES)


def test_the_core_imports_only_itself_and_the_kernel_language():
    allowed = ("shengyun.core", "shengyun.native.kernel", "shengyun.native.lanes")
    for name, path in SOURCES.items():
        used = [module for _, module in imports(ast.parse(path.read_text("utf-8")))]
        ours = [module for module in used if module.startswith("shengyun")]
        assert not name.startswith(allowed[0]) or all(m.startswith(allowed) for m in ours), name


def test_an_import_inside_a_function_is_optional_or_notes_its_cost():
    for path in SOURCES.values():
        source = path.read_text("utf-8")
        for function in ast.walk(ast.parse(source)):
            for node, module in imports(function) if isinstance(function, ast.FunctionDef) else ():
                line = source.split("\n")[node.end_lineno - 1]
                assert module.startswith(OPTIONAL) or re.search(r"# [\d.]+ ms", line), (path, line)
