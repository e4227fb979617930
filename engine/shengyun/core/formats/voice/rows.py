"""The rows of a pack's sections, as they are stored, in the steps that `layout.py` gives."""

from shengyun.core.formats.voice.layout import BANDS, CLASSES, MOST_PHONES, POINTS
from shengyun.native.kernel import Record, Span, array_of, f32, i32, room, size_of, u8


class Header(Record):
    magic: Span[u8] = room(8)
    version: int
    size: int  # of the file
    checksum: int  # CRC-32 of all that follows


class Place(Record):
    offset: int
    size: int


class Tuning(Record):
    """The `settings` section."""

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
    split_syllable_weight: float
    preselected: float  # the fewest units that a tree leaves
    chunks: float  # 1 to search in pronunciation chunks
    pitch_tolerance: float  # semitones
    duration_tolerance: float  # a ratio
    level_tolerance: float  # decibels
    comb: float
    brightness: float
    pace: float
    far_share: float  # of a wrong neighbour's cost, on the far side of a half
    noise_share: float  # of a mismatch of edges, inside a stop or fricative
    boundary_weight: float
    middle_weight: float
    pitch_easing: float  # seconds
    level_easing: float
    blend: float  # seconds on each side of a voiced join
    echo: float  # the level of the room


class Traits(Record):
    """A phone's classes, as `phones.py` defines them."""

    sort: u8
    manner: u8
    medial: u8
    onset: u8
    offset: u8


class Axis(Record):
    column: u8  # of a context
    extent: u8


class TemplateTable(Record):
    """It has a template for each combination. A vowel's target sums one from each table."""

    axes: Span[Axis] = room(3)


class Template(Record):
    contour: Span[f32] = room(POINTS)  # semitones
    level: float  # decibels


class Duration(Record):
    mean: float  # samples
    deviation: float


class Node(Record):
    """Nodes are in pre-order, so "yes" leads to the next one."""

    column: int  # of a context, or LEAF
    yes: Span[i32] = room(MOST_PHONES // 32)  # a bit for each value
    no: int
    value: int  # a z-score, or the first place in the unit order
    examples: int


class Kind(Record):
    """One part of a phone."""

    stand_in: int  # the phone that says it
    first_unit: int  # in the unit order
    unit_count: int
    roots: Span[i32] = room(CLASSES)


class Unit(Record):
    """Duration, level and contour are those of its whole phone."""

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
    onset_marks: u8  # of faint sound beside a pause, which the contour leaves out
    decay_marks: u8


class Edge(Record):
    """Where a unit starts or ends. Unit u of run r starts at edge u + r, and ends at the next."""

    pitch: u8  # 0 if unvoiced
    level: u8
    spectrum: Span[u8] = room(BANDS)


class Run(Record):
    """Units that were recorded one after another, and are coded together."""

    unit: int  # its first, as are its mark and its byte of audio
    mark: int
    audio: int
    lead: int  # samples before its first unit


_ROWS = (u8, f32, Traits, TemplateTable, Template, Duration, Node, Kind, Node, i32, Unit, Edge, Run)
ROW_BYTES = array_of(i32, map(size_of, (*_ROWS, u8, u8)))  # for each of `layout.SECTIONS`
