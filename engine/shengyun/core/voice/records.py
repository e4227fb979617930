"""An open voice."""

from shengyun.native.kernel import Record


class Voice(Record):
    """Points into a pack's bytes. Any number of speakers may share it."""

    rate: int
    english: bool  # it has English units
