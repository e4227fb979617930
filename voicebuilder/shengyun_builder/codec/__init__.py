"""Encodes the stored runs of audio."""

from collections.abc import Callable
from typing import NamedTuple

from shengyun.core.formats.voice import layout
from shengyun_builder.bridge import columns
from shengyun_builder.codec import gsm, opus
from shengyun_builder.common.arrays import Array


class Codec(NamedTuple):
    encode: Callable[[Array], bytes]  # a whole number of frames, with CONTEXT more on each side
    frame_bytes: float  # the usual cost of 10 ms
    delay: int  # samples at the start of a run that do not come back


CODECS = {
    columns.GSM: Codec(gsm.encode_gsm, layout.GSM_BYTES, 0),
    columns.OPUS: Codec(opus.encode_opus, opus.BITRATE / 800, opus.DELAY),
}
