"""Rebuilds data/text/lexicon.bin. It needs the packages in tools/data/lexicon/requirements.txt."""

import argparse
from pathlib import Path

from tools import ROOT
from tools.data.lexicon import characters, choices, model, pack, sources, words

DESTINATION = ROOT / "data" / "text" / "lexicon.bin"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("-o", "--output", type=Path, default=DESTINATION)
    parser.add_argument("--cpp", type=Path, help="first relearn polyphones.txt from CPP's dev set")
    options = parser.parse_args()
    if options.cpp:
        choices.write_polyphone_table(options.cpp)
    cedict = sources.cedict()
    known = characters.collect(cedict)
    vocabulary = words.collect(cedict, known)
    packed = pack.pack(known, words.with_contested_open(vocabulary), model.convert())
    # Running processes have the old file mapped, so it is replaced and not overwritten.
    draft = options.output.with_suffix(".tmp")
    draft.write_bytes(packed)
    draft.replace(options.output)
    print(f"{len(known.commonest)} characters, {len(vocabulary)} words, {len(packed)} bytes")


if __name__ == "__main__":
    main()
