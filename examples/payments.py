"""Announces each amount on standard input, as raw audio for a player:

printf '36.5\\n1280\\n' | python examples/payments.py | aplay -f S16_LE -r 16000
"""

import sys
from decimal import Decimal, InvalidOperation

from shengyun import Voice

voice = Voice.load()
for line in sys.stdin:
    try:
        text = f"收款{Decimal(line):.2f}元。"
    except InvalidOperation:
        print(f"not an amount: {line.strip()!r}", file=sys.stderr)
        continue
    for chunk in voice.stream(text, volume=1.5):
        sys.stdout.buffer.write(chunk.pcm)
    sys.stdout.buffer.flush()
