"""Silence between phrases."""

from shengyun.text.phrase import BREATH, COMMA, EXCLAMATION, QUESTION, STATEMENT

PAUSE_SECONDS = {BREATH: 0.1, COMMA: 0.22, STATEMENT: 0.45, QUESTION: 0.45, EXCLAMATION: 0.42}
# Only this much of a pause follows its phrase. The rest comes before the next, if there is one.
TAIL_SECONDS = 0.05
