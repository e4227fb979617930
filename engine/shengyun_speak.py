"""The entry point of `speak`. It is outside the package so that it runs before any import of it."""

import gc
import os
import sys


def main() -> int:
    gc.disable()  # importing makes no garbage
    from shengyun import cli

    gc.freeze()
    gc.enable()
    status = cli.main()
    if status or "sounddevice" in sys.modules:
        return status
    os._exit(0)  # all is written and flushed, and taking Python apart takes a tenth of the time
