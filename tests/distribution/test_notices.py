"""docs/credits.md, the files in notices/ and the package's licence field keep in step."""

import re
import tarfile
import tomllib
import zipfile

import pytest
from hatchling.builders.sdist import SdistBuilder
from support import ROOT

CREDITS = (ROOT / "docs/credits.md").read_text("utf-8")
NOTICES = {f"notices/{path.name}": path.read_bytes() for path in (ROOT / "notices").iterdir()}
FIELD = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["license"]
SOURCES = [
    (row[0].strip(), row[-1].strip())
    for line in CREDITS.splitlines()
    if line.startswith("| ") and (row := line.strip("|").split("|"))[0] != " source "
]
# With these, the makers' own notice must go with every copy.
TERMS = {"MIT": b"Permission is hereby granted", "BSD-2-Clause": b"Redistribution and use"}


def licences(cell):
    names = re.sub(r"\[(.*?)\]\(.*?\)", r"\1", cell).split("; ")
    return {"CC-BY-SA-4.0" if name in ("CC BY-SA", "CC BY-SA 4.0") else name for name in names}


def linked(text):
    return set(re.findall(r"\(\.\./(notices/.*?)\)", text))


def test_the_licence_field_names_what_the_credits_do():
    assert set(FIELD.split(" AND ")) == set().union(*(licences(cell) for _, cell in SOURCES))
    assert f"`{FIELD}`" in CREDITS


def test_every_notice_is_credited_and_every_source_has_the_notice_it_requires():
    assert linked(CREDITS) == set(NOTICES)
    for source, cell in SOURCES:
        for licence in licences(cell) & set(TERMS):
            texts = [NOTICES[name] for name in linked(cell)]
            assert any(b"Copyright" in t and TERMS[licence] in t for t in texts), source


@pytest.mark.parametrize("folder", ["lexicon", "english"])
def test_every_package_that_data_is_taken_from_is_credited(folder):
    requirements = (ROOT / "tools/data" / folder / "requirements.txt").read_text("utf-8")
    for name, version in re.findall("(.+)==(.+)", requirements):
        assert re.search(rf"`{name}`\S* {version}\b", CREDITS), name


def test_the_wheel_ships_the_notices(wheel):
    with zipfile.ZipFile(wheel) as archive:
        (info,) = (name for name in archive.namelist() if name.endswith(".dist-info/METADATA"))
        assert f"License-Expression: {FIELD}\n".encode() in archive.read(info)
        for name in (*NOTICES, "LICENSE", "docs/credits.md"):
            shipped = archive.read(info.replace("METADATA", f"licenses/{name}"))
            assert shipped == (ROOT / name).read_bytes()


def test_the_sdist_ships_the_notices(tmp_path):
    (path,) = SdistBuilder(str(ROOT)).build(directory=str(tmp_path))
    with tarfile.open(path) as archive:
        names = {name.partition("/")[2] for name in archive.getnames()}
    assert {*NOTICES, "LICENSE", "docs/credits.md"} <= names
