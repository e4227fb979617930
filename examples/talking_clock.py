"""Tells the time: python examples/talking_clock.py clock.wav"""

import sys
from datetime import datetime

from shengyun import Voice

now = datetime.now()
text = f"现在是{now:%H:%M}，星期{'一二三四五六日'[now.weekday()]}。"
Voice.load().synthesize(text).save(sys.argv[1])
print(text)
