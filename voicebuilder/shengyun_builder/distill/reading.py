"""Has the source read a folder's lines, and asks again for each line that it reads badly."""

from collections import Counter, defaultdict
from contextlib import suppress
from statistics import median
from typing import NamedTuple

from tqdm import tqdm

from shengyun.cli.running import tell
from shengyun_builder.distill.review import Review, faults, review
from shengyun_builder.distill.source import LineError, Sound, Source
from shengyun_builder.errors import BuildError
from shengyun_builder.recognize.lines import spoken_phrases
from shengyun_builder.record.folder import Folder
from shengyun_builder.text.script import Line

MAX_TAKES = 3
MAX_FAILED_IN_A_ROW = 3  # lines, after which the source is taken to be broken
MAX_MISREAD_IN_A_ROW = 8
LOGGED_LINES = 100  # between two lines of progress, where there is no terminal for a bar
# A hurried model slurs, so it is asked to slow to a careful pace once it has read so many lines.
TIMED_LINES = 8
HURRIED_SECONDS, CAREFUL_SECONDS = 0.22, 0.25  # a syllable
SLOWEST = 0.75  # A model drawls at a lower speed.


class _Take(NamedTuple):
    sound: Sound
    review: Review
    fault: str  # its worst, or nothing
    score: float  # lower is better


class Reader:
    """`asked_again` counts lines by their first fault, and `unmended` by one that stayed."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._earlier = defaultdict[bool, list[Review]](list)  # by whether the line is English
        self._failed_in_a_row = self._misread_in_a_row = 0
        self.asked_again, self.unmended = Counter[str](), Counter[str]()
        self.unsaid: list[str] = []  # why, for each line that the source would not say

    def _take(self, line: Line, source: Source | None = None) -> _Take:
        sound = (source or self._source).say(line.text)
        found = review(sound, spoken_phrases(line))
        scores = faults(found, self._earlier[line.text.isascii()])
        worst = max(scores, key=scores.__getitem__)
        return _Take(sound, found, worst * int(scores[worst] > 1), sum(scores.values()))

    def _slow_down(self, line: Line) -> None:
        """A hurried source keeps its own speed if it refuses another, or misreads at it."""
        seconds = median(found.seconds_a_syllable for found in self._earlier[False])
        speed = max(round(seconds / CAREFUL_SECONDS, 2), SLOWEST)
        if seconds < HURRIED_SECONDS and (slower := self._source.slowed(speed)):
            with suppress(BuildError):
                if not self._take(line, slower).review.is_misread:
                    self._source = slower

    def _best_take(self, line: Line) -> _Take:
        takes = [self._take(line)]
        while takes[-1].fault and len(takes) < MAX_TAKES:
            try:
                takes.append(self._take(line))
            except LineError:
                break
            if abs(takes[-1].score - takes[-2].score) < 0.02 and not takes[-1].review.is_misread:
                break  # The source reads the line in the same way each time.
        best = min(takes, key=lambda take: (bool(take.fault), take.score))
        self.asked_again.update(filter(None, [takes[0].fault]))
        self.unmended.update(filter(None, [best.fault]))
        if not best.review.is_misread:
            self._earlier[line.text.isascii()].append(best.review)
            if not line.text.isascii() and len(self._earlier[False]) == TIMED_LINES:
                self._slow_down(line)
        return best

    def _read_line(self, folder: Folder, number: int) -> None:
        line = folder.rows[number].line
        try:
            take = self._best_take(line)
        except LineError as error:
            if not any(folder.path.glob("*.wav")):
                raise
            # Lines that failed in an earlier run come together, and say nothing of the source now.
            self._failed_in_a_row += folder.warning(number) is None
            if self._failed_in_a_row >= MAX_FAILED_IN_A_ROW:
                raise BuildError(f"{error}; run the same command again to go on") from None
            folder.flag(number, str(error))
            self.unsaid.append(f"{line.text}: {error}")
            return
        self._failed_in_a_row = 0
        if not take.review.is_misread:
            self._misread_in_a_row = 0
            folder.use(number, folder.save(number, *take.sound), take.fault)
            return
        # A source that has no English may still give a voice.
        self._misread_in_a_row += folder.warning(number) is None and not line.text.isascii()
        if self._misread_in_a_row >= MAX_MISREAD_IN_A_ROW:
            raise BuildError(
                f"the source misread {MAX_MISREAD_IN_A_ROW} lines in a row; check that it speaks "
                "Mandarin, and that any --pcm-rate is right"
            )
        folder.flag(number, take.fault)

    def read(self, folder: Folder, label: str) -> None:
        """Asks for each of the folder's lines that has no take yet."""
        missing = [n for n in range(len(folder.rows)) if not folder.take(n).exists()]
        with tqdm(missing, label, unit="line", leave=False, disable=None) as progress:
            for done, number in enumerate(progress):
                if progress.disable and not done % LOGGED_LINES:
                    tell(f"{label}: {done} of {len(missing)} lines\n")
                self._read_line(folder, number)
