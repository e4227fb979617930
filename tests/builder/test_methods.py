import numpy as np
import pytest
from scipy import signal
from scipy.spatial.distance import cdist
from support import SENTENCE, libsndfile_decode, libsndfile_encode, samples_of

from shengyun import Voice
from shengyun.core.codec.opus import decode_opus, opus_size
from shengyun.core.formats.voice.layout import Z_SCALE
from shengyun.core.phonology.phones import PHONE_ID, PHONES, parse
from shengyun.runtime.packs import ogg
from shengyun_builder.align.corpus import MISMATCHED, SUSPECT, doubts_of
from shengyun_builder.bridge import columns
from shengyun_builder.bridge.columns import VALUE
from shengyun_builder.codec import opus as opus_encoder
from shengyun_builder.codec.gsm import CONTEXT, encode_gsm
from shengyun_builder.options import Options
from shengyun_builder.pack.substitutes import stand_in
from shengyun_builder.pipeline import plan
from shengyun_builder.prune.isodata import isodata
from shengyun_builder.prune.screen import screen
from shengyun_builder.prune.three_level import representatives
from shengyun_builder.text.script import best_lines
from shengyun_builder.train.cart import Node, grow, leaves
from shengyun_builder.train.durations import fit_durations
from shengyun_builder.train.questions import BROAD, FINE, QUESTIONS
from shengyun_builder.train.settings import WEIGHTS, fit_settings
from shengyun_builder.train.templates import apply_templates, fit_templates
from shengyun_builder.units.measure import UNIT


def made_up_units(count):
    chance, units = np.random.default_rng(0), np.zeros(count, UNIT)
    units["context"][:, columns.PHONE] = chance.choice([PHONE_ID["a"], PHONE_ID["i"]], count)
    units["context"][:, columns.NEXT] = chance.integers(len(PHONES), size=count)
    units["context"][:, columns.TONE] = chance.integers(1, 5, count)
    units["context"][:, columns.TO_END] = chance.integers(4, size=count)
    units["context"][:, columns.PHRASE_LENGTH] = 8
    units["voiced"], units["span"][:, 1] = 1, 2000
    units["contour"], units["level"] = chance.normal(25, 1, (count, 5)), chance.normal(70, 1, count)
    return units


def test_the_closed_loop_encoder_beats_the_standard_one(voice):
    speech = samples_of(voice.synthesize(SENTENCE, pitch=1))[37:][: 160 * 300]
    ours = libsndfile_decode(encode_gsm(np.pad(speech, CONTEXT)))
    theirs = libsndfile_decode(libsndfile_encode(speech.astype(np.int16)))
    assert 20 * np.log10((theirs - speech).std() / (ours - speech).std()) > 2


def test_the_encoder_leaves_no_deep_hole_in_a_fricative():
    band = signal.butter(4, 1800, "highpass", fs=16000, output="sos")
    hiss = signal.sosfilt(band, np.random.default_rng(0).normal(0, 2000, 160 * 100))
    hiss += np.random.default_rng(1).normal(0, 20, len(hiss))
    decoded = libsndfile_decode(encode_gsm(np.pad(hiss, CONTEXT)))
    (hertz, before), (_, after) = (
        signal.welch(x * 1.0, 16000, nperseg=64) for x in (hiss, decoded)
    )
    middle = (hertz >= 4500) & (hertz <= 6000)
    assert np.mean(10 * np.log10(after / before)[middle]) > -7  # Plain prediction gives -10.


@pytest.mark.parametrize("has_libopus", [True, False])
def test_opus_packets_decode_to_the_run_in_step(voice, monkeypatch, has_libopus):
    if not has_libopus:
        monkeypatch.setattr(opus_encoder, "libopus", lambda: None)
    speech = samples_of(voice.synthesize(SENTENCE))[2000:][: 160 * 47]
    packets, decoded = opus_encoder.encode_opus(speech), np.zeros(160 * 45, np.int16)
    pack = Voice.load("male")._pack
    if opus_size(pack.record):
        assert (
            decode_opus(pack.record, packets, bytearray(opus_size(pack.record)), 7200, decoded)
            == 7200
        )
    else:
        assert (
            ogg.run_decoder(memoryview(packets), "opus", 16000, [])(0, decoded.ctypes.data, 7200)
            == 0
        )
    assert np.corrcoef(decoded, speech[CONTEXT:-CONTEXT])[0, 1] > 0.85
    assert len(packets) < 45 * 45


def test_a_few_recordings_are_not_judged_against_each_other():
    assert doubts_of(np.array([1.0, 1.01, 1.2])).max() < SUSPECT
    usual = np.random.default_rng(0).normal(1, 0.1, 30)
    assert doubts_of(np.append(usual, 3))[-1] > MISMATCHED


def test_a_small_corpus_weighs_context_more_and_speaks_slower(material):
    def settings(copies, is_varied):
        phones = np.tile(material.phones, copies)
        if is_varied:
            phones["context"][:, columns.TONE] = np.random.default_rng(0).integers(
                1, 6, len(phones)
            )
        return fit_settings(phones, Options(), False)

    small, large, repetitive = settings(1, False), settings(15, True), settings(15, False)
    assert repetitive[columns.PARTNER_WEIGHT] == small[columns.PARTNER_WEIGHT]
    assert large[columns.PARTNER_WEIGHT] == WEIGHTS[columns.PARTNER_WEIGHT]
    assert small[columns.PARTNER_WEIGHT] > 1.5 * large[columns.PARTNER_WEIGHT]
    assert small[columns.PACE] == pytest.approx(0.94 * large[columns.PACE], abs=0.01)


def test_a_stop_is_cut_in_its_closure_and_the_halves_make_the_whole(material):
    first, second = material.units[::2], material.units[1::2]
    assert np.array_equal(first["marks"][:, 1], second["marks"][:, 0])
    whole = np.column_stack([first["span"][:, 0], second["span"][:, 1]])
    assert np.array_equal(whole, material.phones["span"])
    stops = first[first["context"][:, columns.PHONE] == PHONE_ID["t"]]
    assert np.median(stops["edge_level"][:, 1]) < np.median(material.phones["level"]) - 12


def test_isodata_finds_one_centre_in_each_cluster():
    points = np.repeat([0, 10, 20, 30], 15)[:, None] + np.random.default_rng(0).normal(
        0, 0.3, (60, 2)
    )
    distances = cdist(points, points).astype(np.float32)
    assert sorted(isodata(distances, 1.0, 0.8) // 15) == [0, 1, 2, 3]
    assert len(isodata(distances, 0.1, 0.8)) == 4  # merging undoes what was split too finely
    assert len(isodata(distances, 99.0, 0.8)) == 1


def test_a_tree_asks_what_matters_unless_it_must_start_broad():
    rows = made_up_units(3000)["context"]
    special = rows[:, columns.NEXT] == PHONE_ID["sh"]
    values = special[:, None].astype(float)
    free, levelled = (grow(rows, values, np.arange(3000), 20, flag) for flag in (False, True))
    assert np.array_equal(free.children[0].members, np.flatnonzero(special))
    assert QUESTIONS.levels[[free.question, levelled.question]].tolist() == [FINE, BROAD]
    assert sorted(np.concatenate(list(leaves(levelled)))) == list(range(3000))
    assert min(map(len, leaves(levelled))) >= 20


def test_a_leaf_keeps_one_unit_for_each_of_nine_pitch_patterns():
    assert (
        representatives(made_up_units(500), {0: Node(np.arange(500))}, np.ones(500, bool)).sum()
        == 9
    )


def test_templates_recover_the_tones():
    units = made_up_units(3000)
    shapes = np.array(
        [[0] * 5, [4] * 5, [-2, -2, 0, 2, 4], [-1, -3, -5, -5, -4], [5, 3, 0, -2, -4]]
    )
    truth = shapes[units["context"][:, columns.TONE]]
    units["contour"] += truth
    predicted = apply_templates(fit_templates(units), units["context"])
    assert np.abs(predicted[:, :5] - 25 - truth).mean() < 0.2


def test_z_scores_share_one_lengthening_rule_between_phones():
    units = made_up_units(3000)
    rows = units["context"]
    own = np.where(rows[:, columns.PHONE] == PHONE_ID["a"], 3000, 1000)
    units["span"][:, 1] = own * np.where(rows[:, columns.TO_END] == 0, 2, 1)
    statistics, tree = fit_durations(units)
    assert tree[0, 0] == columns.TO_END
    for phone, final_length in (("a", 6000), ("i", 2000)):
        mean, deviation = statistics[PHONE_ID[phone]]
        assert mean + deviation * tree[1, VALUE] / Z_SCALE == pytest.approx(final_length, rel=0.03)


@pytest.mark.parametrize(
    ("field", "change", "criterion"),
    [
        ("span", [0, 9000], "prosodic salience"),
        ("edge_level", 30, "context dependency"),
        ("peak_rate", 1e5, "quality distortion"),
        ("misfit", 80, "alignment confidence"),
        ("contour", [-8, -4, 0, 4, 8], "pitch against tone"),
    ],
)
def test_each_criterion_catches_its_fault(material, field, change, criterion):
    units = material.phones.copy()
    blueprint, before = plan(material, Options())
    victim = np.flatnonzero(before.passed & (units["context"][:, columns.PHONE] == PHONE_ID["i"]))[
        0
    ]
    units[field][victim] += change
    assert screen(units, apply_templates(blueprint.templates, units["context"])).failures[
        criterion
    ][victim]


@pytest.mark.parametrize(
    ("missing", "wanted"), [("ueng", "uen"), ("rr", "er"), ("c", "z"), ("van", "vn"), ("ZH", "sh")]
)
def test_a_missing_phone_gets_a_close_one(missing, wanted):
    assert (
        PHONES[stand_in(PHONE_ID[missing], set(range(1, len(PHONES))) - {PHONE_ID[missing]})]
        == wanted
    )


def test_three_minutes_of_script_cover_every_phone():
    syllables = [syllable for line in best_lines(3) for syllable in line.pinyin.split()]
    assert len(syllables) == pytest.approx(180 / 0.27, abs=25)
    heard = {phone for syllable in syllables for phone in parse(syllable)[:2]}
    assert heard == set(range(PHONE_ID["rr"]))
