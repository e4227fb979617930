"""Cuts a clause into its likeliest dictionary words: the cheapest path through their lattice."""

from shengyun.old_native.kernel import I32, U8, U16, U32, entry, kernel
from shengyun.text.mandarin import lexicon_format as lf


@kernel
def character_id(codes: U32, code: int) -> int:
    low, high = 0, len(codes)
    while high - low > 1:
        middle = (low + high) >> 1
        if codes[middle] <= code:
            low = middle
        else:
            high = middle
    return low if codes[low] == code else 0


@kernel
def _records(characters: U16, words: U16, first: int, second: int) -> tuple[int, int]:
    """Where the records of the words that begin with two characters start and stop."""
    fields = first * lf.CHARACTER_FIELDS
    block = int(characters[fields + lf.BLOCK_LOW]) + 65536 * int(characters[fields + lf.BLOCK_HIGH])
    count = int(words[block])
    low, high = 0, count
    while low < high:
        middle = (low + high) >> 1
        if words[block + 1 + middle] < second:
            low = middle + 1
        else:
            high = middle
    if low == count or words[block + 1 + low] != second:
        return 0, 0
    offsets = block + 1 + count + low
    return block + int(words[offsets]), block + int(words[offsets + 1])


@kernel
def _find_path(characters: U16, words: U16, cuts: U8, ids: I32, costs: I32, chosen: I32) -> None:
    """From the right, the cheapest record to start at each character; 0 is the character alone."""
    count = len(cuts)
    costs[count] = 0
    limit = count
    for at in range(count - 1, -1, -1):
        grammar = characters[ids[at] * lf.CHARACTER_FIELDS + lf.GRAMMAR]
        costs[at] = costs[at + 1] + (grammar >> lf.TAG_BITS)
        chosen[at] = 0
        if at + 1 < limit:
            record, stop = _records(characters, words, ids[at], ids[at + 1])
            while record < stop:
                length = words[record] & lf.LENGTH_MASK
                if at + length <= limit:
                    same = 2
                    while same < length and words[record + same] == ids[at + same]:
                        same += 1
                    cost = costs[at + length] + (words[record + 1] >> lf.TAG_BITS)
                    if same == length and cost <= costs[at]:
                        costs[at] = cost
                        chosen[at] = record
                record += 2 * length if words[record] & lf.HAS_READINGS else length
        if cuts[at]:
            limit = at


@entry
def segment_words(
    codes: U32, characters: U16, words: U16, text: U32, cuts: U8, scratch: I32, results: I32
) -> int:
    """No word runs into a character whose cut is set. `scratch` holds 4 * len(text) + 1."""
    count = len(text)
    written, ids = scratch[:count], scratch[count : 2 * count]
    chosen, costs = scratch[2 * count : 3 * count], scratch[3 * count :]
    for at in range(count):
        written[at] = character_id(codes, text[at])
        ids[at] = characters[written[at] * lf.CHARACTER_FIELDS + lf.SIMPLIFIED]
    _find_path(characters, words, cuts, ids, costs, chosen)
    start = 0
    while start < count:
        record = chosen[start]
        shape, grammar = 1, int(characters[ids[start] * lf.CHARACTER_FIELDS + lf.GRAMMAR])
        if record:
            shape, grammar = int(words[record]), int(words[record + 1])
        length = shape & lf.LENGTH_MASK
        results[start * lf.RESULT_FIELDS + lf.WORD_LENGTH] = length
        results[start * lf.RESULT_FIELDS + lf.WORD_TAG] = grammar & lf.TAG_MASK
        results[start * lf.RESULT_FIELDS + lf.WORD_SPLITS] = shape >> lf.SPLITS_SHIFT
        for at in range(start, start + length):
            fields = ids[at] * lf.CHARACTER_FIELDS
            reading = characters[fields + lf.READING]
            certainty = lf.FROM_WORD if record else lf.OPEN
            if shape & lf.HAS_READINGS:
                if words[record + length + at - start]:
                    reading = words[record + length + at - start]
                else:
                    certainty = lf.OPEN
            pinned = characters[written[at] * lf.CHARACTER_FIELDS + lf.PINNED]
            if pinned and certainty == lf.OPEN:
                reading, certainty = pinned, lf.CERTAIN
            elif characters[fields + lf.CANDIDATES] == lf.SETTLED:
                certainty = lf.CERTAIN
            result = at * lf.RESULT_FIELDS
            results[result + lf.FOLDED_CODE] = codes[ids[at]] if ids[at] else text[at]
            results[result + lf.FOUND_READING] = reading
            results[result + lf.CERTAINTY] = certainty
        start += length
    return 0
