"""The decoder's own arithmetic and tables, as the encoder's Numba functions take them."""

import numba
import numpy as np

from shengyun.core.codec import gsm

LAR_BITS, STRETCH_ENDS, PITCH_GAINS = (
    np.array(table, int) for table in (gsm.LAR_BITS, gsm.SEGMENT_ENDS, gsm.PITCH_GAINS)
)
LARS = np.array(gsm.LARS, int).reshape(-1, gsm.LAR_CODES)
PULSE_HEIGHTS = np.array(gsm.PULSE_HEIGHTS, np.int32).reshape(-1, gsm.PULSE_CODES)
saturate, multiply, reflection = (
    numba.njit(vars(kernel)["function"]) for kernel in (gsm.saturate, gsm.multiply, gsm.reflection)
)
