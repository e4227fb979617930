"""`python -m shengyun` is `speak`."""

import sys

from shengyun.cli import main

sys.exit(main())
