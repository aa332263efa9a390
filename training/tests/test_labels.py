"""Labels from files to classes, and their transposition. These need no PyTorch."""

import re
from random import Random

import numpy as np
from harmoscope_training import billboard, corpus, key_records, targets
from harmoscope_training.bridge import KEY_FEATURES, ROOT
from harmoscope_training.compose import lone
from harmoscope_training.music import QUALITIES, Chord, Key, chord_at


def rust_table(path, name):
    numbers = re.search(rf"const {name}: [^=]*=\s*\[([^\]]*)\]", (ROOT / path).read_text()).group(1)
    return [int(number) for number in re.findall(r"\d+", numbers)]


def test_the_tables_of_slots_are_the_engines():
    assert rust_table("src/engine/harmony.rs", "TRIADS") == list(targets.TRIADS)
    assert rust_table("src/engine/key_evidence.rs", "FEATURE_OF_SLOT") == list(key_records.FEATURE_OF_SLOT)


def test_a_harte_label_gives_its_root_type_and_bass():
    def read(label):
        chord = corpus.read_chord(label, None)
        return chord.root, chord.quality, chord.bass

    assert read("G:7/3") == (7, "7", 11)
    assert read("Bb:min7/b7") == (10, "min7", 8)
    assert read("Cb:maj9") == (11, "maj7", 11)
    assert read("F#:7(#9)") == (6, "7", 6)
    assert read("E:5")[1] == read("X")[1] == corpus.UNKNOWN


def test_a_gap_has_no_chord_and_an_unknown_chord_teaches_nothing():
    key = Key(9, True)
    chords = [Chord(9, "min", 0, key, (), 1, 2), Chord(0, corpus.UNKNOWN, 0, key, (), 3, 4)]
    harmony, bass, keys = targets.at(targets.table(chords), np.array([0.5, 1.5, 2.5, 3.5])).T
    assert list(harmony) == [targets.NO_CHORD, 9 * targets.SLOTS + 1, targets.NO_CHORD, targets.IGNORED]
    assert list(bass) == [targets.IGNORED, 0, targets.IGNORED, targets.IGNORED]
    assert list(keys) == [targets.IGNORED, 21, 21, 21]


def test_transposing_the_classes_is_transposing_the_chords():
    chords = [
        Chord(root, quality, 4, Key(root, root % 2 == 0)) for root in range(12) for quality in QUALITIES
    ]
    nothing = [(targets.NO_CHORD, targets.IGNORED, targets.IGNORED)]
    classes = np.array([targets.of(chord) for chord in chords] + nothing)
    for semitones in range(-12, 13):
        moved = [targets.of(chord.transposed(semitones)) for chord in chords] + nothing
        assert np.array_equal(targets.transposed(classes, semitones), moved)


def test_a_chart_is_counted_in_beats_through_its_repeats(billboard_folder):
    [chart] = billboard.charts(billboard_folder)
    assert (chart.bar, chart.beat_seconds) == (4, 0.5)
    assert [(chord.start, chord.end) for chord in chart.chords] == [
        (4 * bar, 4 * bar + 4) for bar in range(16)
    ]
    excerpt = chart.excerpt(Random(1), 16)
    assert (excerpt[0].start, excerpt[-1].end) == (0, 16)
    assert sorted((chord.root - chord.key.tonic) % 12 for chord in excerpt) == [0, 5, 7, 9]


def test_a_record_keeps_each_chord_with_its_own_chroma(billboard_folder):
    [record] = billboard.records(billboard_folder)
    assert record.chroma[0, 0, 0] == np.float32(24 / 50)
    features, labels = key_records.imagined(np.random.default_rng(0), record, 50)
    assert features.shape == (50, 12, KEY_FEATURES)
    assert set(labels[:, 2]) == {0}
    assert set(np.argsort(features[..., :9].sum(axis=(0, 2)))[-4:]) == {0, 5, 7, 9}


def test_a_lone_chord_is_played_as_it_is_labelled():
    for seed in range(200):
        piece = lone.chords(Random(seed), 10)
        notes = piece.parts[0].notes
        for chord in piece.chords:
            middle = (chord.start + min(chord.end, max(n.end for n in notes if n.start < chord.end))) / 2
            assert chord_at(piece.chords, middle) == chord
            played = [
                note.pitch
                for note in notes
                if note.start < chord.end - 0.01 and note.end > chord.start + 0.12
            ]
            fifth = {(chord.root + 7) % 12} if len(chord.tones) > 3 else set()
            assert set(chord.tones) - fifth <= {pitch % 12 for pitch in played} <= set(chord.tones), (
                seed,
                chord,
            )
            assert min(played) % 12 == chord.bass, (seed, chord)
