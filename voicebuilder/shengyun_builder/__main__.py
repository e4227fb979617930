"""`python -m shengyun_builder` is `voicebuilder`."""

import sys

from shengyun_builder.cli import main

if __name__ == "__main__":
    sys.exit(main())
