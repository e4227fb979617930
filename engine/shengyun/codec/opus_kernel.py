"""Decodes runs through libopus."""

from typing import Any

import numpy as np
from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import intrinsic

from shengyun.codec import plan
from shengyun.codec.plan import FETCH_AUDIO, FETCH_SAMPLES, FETCH_TO, FETCH_WIDTH
from shengyun.codec.remembered import remember
from shengyun.old_native.kernel import F32, I8, I16, I32, U8, U16, entry, kernel


@intrinsic  # type: ignore[untyped-decorator]
def _opus_decode(_typing: Any, _function: Any, state: Any, packet: Any, output: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pointer, number, arguments = cgutils.voidptr_t, ir.IntType(32), []
        for kind, value in zip(signature.args[1:], values[1:], strict=True):
            array = context.make_array(kind)(context, builder, value)
            arguments += [builder.bitcast(array.data, pointer), builder.trunc(array.nitems, number)]
        del arguments[1]
        kind = ir.FunctionType(number, [pointer, pointer, number, pointer, number, number])
        return builder.call(builder.inttoptr(values[0], kind.as_pointer()), [*arguments, number(0)])

    return types.int32(types.int64, state, packet, output), emit


@kernel
def _copy(source: I16, target: I16) -> None:
    for at in range(min(len(source), len(target))):
        target[at] = source[at]


@kernel
def _to_integers(packet: F32, target: I16) -> None:
    for at in range(min(len(packet), len(target))):
        scaled = packet[at] * np.float32(32768)
        target[at] = np.int32(min(max(scaled, np.float32(-32768)), np.float32(32767)))


@kernel
def _decode_run(function: int, state: I16, audio: U8, packet: F32, samples: I16) -> int:
    at = done = 0
    while done < len(samples):
        size = np.int64(audio[at]) | np.int64(audio[at + 1]) << 8 if at + 2 < len(audio) else 0
        at += 2
        if not 0 < size <= len(audio) - at:
            return plan.MISSING_PACKET
        count = _opus_decode(function, state, audio[at : at + size], packet)
        if count <= 0:
            return plan.BAD_PACKET
        _to_integers(packet[:count], samples[done:])
        at, done = at + int(size), done + count
    return 0


@entry
def decode_opus(
    function: int,
    fresh: I16,
    audio: U8,
    fetches: I32,
    slots: I32,
    links: U16,
    pages: I8,
    state: I16,
    packet: F32,
    changes: I32,
    source: I16,
) -> int:
    """`fresh` is a new decoder's state, which is copied to `state` for each run."""
    for at in range(0, len(fetches), FETCH_WIDTH):
        fetch = fetches[at:]
        _copy(fresh, state)
        samples = source[fetch[FETCH_TO] :][: fetch[FETCH_SAMPLES]]
        fault = _decode_run(function, state, audio[fetch[FETCH_AUDIO] :], packet, samples)
        if fault:
            return fault
        remember(fetch, slots, links, pages, changes, source)
    return 0
