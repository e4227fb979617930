"""The rows of a pack's sections, as they are stored, in the steps that `layout.py` gives."""

from shengyun.core.formats.voice.layout import BANDS, CLASSES, MAX_PHONES, POINTS
from shengyun.native.kernel import Record, Span, array_of, f32, i32, room, size_of, u8


class PackHeader(Record):
    """The first bytes of a pack. The extent of each section follows."""

    magic: Span[u8] = room(8)
    version: int
    size: int  # of the file, in bytes
    checksum: int  # CRC-32 of all that follows


class SectionExtent(Record):
    """Where a section lies in the pack, in bytes."""

    offset: int
    size: int


class Tuning(Record):
    """The `settings` section: a voice's cost weights, tolerances and filter settings."""

    # What a unit costs for differing from its target.
    contour_weight: float
    register_weight: float
    duration_weight: float
    level_weight: float
    tone_weight: float
    partner_weight: float  # a wrong phone on the way into a vowel
    neighbour_weight: float  # any other wrong neighbour
    edge_weight: float
    position_weight: float
    penalty_weight: float
    # What a join costs.
    join_weight: float
    spectrum_join_weight: float
    pitch_join_weight: float
    level_join_weight: float
    split_syllable_weight: float  # added for a join between a consonant and the vowel after it
    preselected: float  # the fewest units that a tree leaves
    chunks: float  # 1 to search in pronunciation chunks
    pitch_tolerance: float  # semitones
    duration_tolerance: float  # a ratio
    level_tolerance: float  # decibels
    comb: float  # the weight of a neighbouring period in the comb filter
    brightness: float  # the equalizer's lift of the treble
    pace: float  # a factor on speed
    far_share: float  # the share of a wrong neighbour's cost on the far side of a half phone
    noise_share: float  # the share of a join's mismatch that counts inside a stop or fricative
    boundary_weight: float  # added for a join between phones that does not split a syllable
    middle_weight: float  # added for a join inside a vowel or sonorant
    pitch_easing: float  # seconds over which a step in pitch fades
    level_easing: float  # seconds over which a step in level fades
    blend: float  # seconds on each side of a voiced join
    echo: float  # the level of the reverb, against the speech


class Traits(Record):
    """A phone's classes, as `phones.py` defines them."""

    sort: u8
    manner: u8
    medial: u8
    onset: u8
    offset: u8


class Axis(Record):
    """One dimension of a template table."""

    column: u8  # the context column that indexes it
    extent: u8  # how many values it has; any higher value counts as the last


class TemplateTable(Record):
    """The shape of a table that has a template for each combination of three context columns.

    A vowel's target is the sum of one template from each table.
    """

    axes: Span[Axis] = room(3)


class Template(Record):
    """A pitch contour and a level, which are added to a vowel's target."""

    contour: Span[f32] = room(POINTS)  # semitones
    level: float  # decibels


class Duration(Record):
    """The mean and the standard deviation of one phone's duration."""

    mean: float  # samples
    deviation: float


class Node(Record):
    """A node of a decision tree. Nodes are in pre-order, so "yes" leads to the next one."""

    column: int  # the context column that it asks about, or LEAF
    yes: Span[i32] = room(MAX_PHONES // 32)  # a bit for each value that answers "yes"
    no: int  # the index of the node for "no"
    value: int  # a z-score times Z_SCALE, or the start of its units in `order`
    examples: int


class Kind(Record):
    """Where the units and the unit trees are, for one part of one phone."""

    stand_in: int  # the phone whose units are used: itself, unless the voice lacks it
    first_unit: int  # the start of its units in `order`
    unit_count: int
    roots: Span[i32] = room(CLASSES)  # a tree for each class of neighbour, or NO_TREE


class Unit(Record):
    """A recorded phone or half phone. Duration, level and contour are those of the whole phone."""

    phone: u8
    previous: u8
    next: u8
    tone: u8
    position: u8
    part: u8
    mark_count: u8
    duration: u8
    level: u8
    penalty: u8
    contour: Span[u8] = room(POINTS)
    onset_marks: u8  # marks of faint sound beside a pause, which the contour leaves out
    decay_marks: u8


class Edge(Record):
    """The join features where a unit starts or ends.

    Unit u of run r starts at edge u + r, and ends at the next.
    """

    pitch: u8  # 0 if unvoiced
    level: u8
    spectrum: Span[u8] = room(BANDS)


class Run(Record):
    """A sequence of units that were recorded one after another, and are coded together."""

    unit: int  # the index of its first unit
    mark: int  # the index of its first pitch mark
    audio: int  # the offset of its first byte in the audio section
    lead: int  # samples before its first unit


_ROW_TYPES = (
    u8,
    f32,
    Traits,
    TemplateTable,
    Template,
    Duration,
    Node,
    Kind,
    Node,
    i32,
    Unit,
    Edge,
    Run,
)
ROW_BYTES = array_of(i32, map(size_of, (*_ROW_TYPES, u8, u8)))  # for each of `layout.SECTIONS`
