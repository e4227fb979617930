"""Decodes the audio of chosen units, whatever the pack's codec."""

from array import array

from shengyun.codec.plan import DECODER_CURSORS, DECODER_STATE, FETCH_WIDTH, PIECE_WIDTH
from shengyun.old_native import Region, Scratch, call, zeros
from shengyun.voice.layout import GSM, OPUS
from shengyun.voice.pack import Pack


def decode(pack: Pack, chosen: "array[int]", scratch: Scratch) -> tuple[Region, "array[int]"]:
    """The decoded runs, and a piece for each unit that says where it is in them."""
    fetches, pieces = zeros("i", len(chosen) * FETCH_WIDTH), zeros("i", len(chosen) * PIECE_WIDTH)
    size = call("plan_fetches", chosen, pack.units, pack.runs, pack.marks, fetches, pieces)
    source = scratch.zeros(2 * size)
    if pack.decoder == GSM:
        call(
            "fetch_gsm",
            pack.audio,
            fetches,
            zeros("h", DECODER_STATE),
            zeros("i", DECODER_CURSORS),
            source,
        )
    elif pack.decoder == OPUS:
        from shengyun.codec.opus import fetch_opus

        fetch_opus(pack, fetches, source)
    else:
        from shengyun.codec.ogg import fetch_stream

        fetch_stream(pack.audio.memory, fetches, source)
    return source, pieces
