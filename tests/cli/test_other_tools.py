"""Files that other tools wrote are read, and files that we wrote are read by other tools."""

import json
import os
import shutil
import subprocess
from xml.etree import ElementTree

import av
import mido
import mir_eval
import music21
import numpy as np
import pytest
import soundfile

RATE = 44100
# I, IV, V and I in C major, two seconds each.
CADENCE = [(48, 55, 64, 72), (41, 57, 65, 72), (43, 55, 62, 71), (48, 55, 64, 72)]
# In E flat major, with a suspension, a seventh in the bass and an applied dominant.
SONG = [(51, 58, 67), (46, 58, 63, 65), (44, 58, 62, 65), (43, 59, 62, 65), (48, 60, 63, 67), (51, 58, 67)]


def harmoscope(*arguments):
    run = subprocess.run([os.environ["HARMOSCOPE_PROGRAM"], *arguments], capture_output=True, check=False)
    assert run.returncode == 0, run.stderr
    return run


def export(path, kind, *flags):
    harmoscope("analyze", path, "--format", kind, "--out", path.parent / kind, *flags)
    return min((path.parent / kind).iterdir(), key=lambda file: "chords" not in file.name)


def sound():
    time = np.arange(2 * RATE) / RATE

    def tone(key):
        hertz = 440 * 2 ** ((key - 69) / 12)
        return sum(np.sin(2 * np.pi * n * hertz * time) / n**1.5 for n in range(1, 6))

    mono = np.concatenate([0.1 * np.exp(-0.7 * time) * sum(map(tone, chord)) for chord in CADENCE])
    return np.stack([mono, mono], axis=1).astype(np.float32)


def encode(path, container, codec):
    if container != "mp4":
        with soundfile.SoundFile(path, "w", RATE, 2, codec, format=container) as file:
            for block in np.array_split(sound(), 100):
                file.write(block)
        return
    with av.open(str(path), "w", format="ipod", options={"movflags": "faststart"}) as file:
        stream = file.add_stream(codec, rate=RATE)
        frame = av.AudioFrame.from_ndarray(np.ascontiguousarray(sound().T), format="fltp", layout="stereo")
        frame.sample_rate, frame.pts = RATE, 0
        file.mux(stream.encode(frame) + stream.encode(None))


@pytest.fixture
def song(tmp_path):
    conductor = mido.MidiTrack([mido.MetaMessage("track_name", name="Für <Elise> & co")])
    notes = mido.MidiTrack()
    for chord in SONG:
        notes.extend(mido.Message("note_on", note=key) for key in chord)
        notes.extend(mido.Message("note_off", note=key, time=1920 * (key == chord[0])) for key in chord)
    mido.MidiFile(tracks=[conductor, notes]).save(tmp_path / "song.mid")
    return tmp_path / "song.mid"


@pytest.mark.parametrize(
    ("container", "codec"),
    [
        ("WAV", "ULAW"),
        ("WAVEX", "PCM_24"),
        ("RF64", "DOUBLE"),
        ("AIFF", "PCM_16"),
        ("AIFF", "FLOAT"),
        ("FLAC", "PCM_24"),
        ("OGG", "VORBIS"),
        ("MP3", "MPEG_LAYER_III"),
        ("mp4", "aac"),
        ("mp4", "alac"),
    ],
)
def test_audio_is_known_by_content_whole_or_cut_off(tmp_path, container, codec):
    path = tmp_path / "misnamed.mid"
    encode(path, container, codec)
    whole = json.loads(harmoscope("analyze", path, "--format", "json", "--vocabulary", "triads").stdout)
    held = [chord for chord in whole["chords"] if chord["end_seconds"] - chord["start_seconds"] > 1]
    assert [chord["symbol"] for chord in held] == ["C", "F", "G", "C"]
    # AAC pads its last packet, by less than it primes its first.
    assert whole["duration_seconds"] == pytest.approx(8, abs=0.02)
    assert whole["warnings"] == []

    path.write_bytes(path.read_bytes()[: path.stat().st_size * 2 // 3])
    run = harmoscope("analyze", path, "--format", "json")
    assert 3 < json.loads(run.stdout)["duration_seconds"] < 7
    assert b"misnamed.mid: the file is cut off" in run.stderr


@pytest.mark.parametrize(("container", "codec"), [("OGG", "VORBIS"), ("FLAC", "PCM_16")])
def test_damage_in_the_middle_leaves_later_music_at_its_time(tmp_path, container, codec):
    path = tmp_path / "scratched"
    encode(path, container, codec)
    damaged = bytearray(path.read_bytes())
    damaged[len(damaged) // 2] ^= 0xFF
    path.write_bytes(damaged)
    result = json.loads(harmoscope("analyze", path, "--format", "json").stdout)
    assert result["duration_seconds"] == pytest.approx(8, abs=0.05)
    assert "replaced by silence" in result["warnings"][0]


def test_mir_eval_reads_lab(song):
    intervals, labels = mir_eval.io.load_labeled_intervals(export(song, "lab"))
    expected = ["Eb:maj", "Bb:sus4", "Bb:7/b7", "G:7", "C:min", "Eb:maj"]
    bars = np.array([[2.0 * bar, 2.0 * bar + 2] for bar in range(6)])
    assert mir_eval.chord.evaluate(bars, expected, intervals, labels)["tetrads_inv"] > 0.95


def test_mido_reads_block_chords_and_their_markers(song):
    messages = list(mido.MidiFile(export(song, "chords-midi")))
    markers = [message.text for message in messages if message.type == "marker"]
    assert markers == ["Eb", "Bbsus4", "Bb7/Ab", "G7", "Cm", "Eb"]
    assert sum(message.time for message in messages) == pytest.approx(12, abs=0.1)


def test_mido_plays_an_annotated_file_as_it_did_the_original(song):
    def playback(path):
        tick, played = 0, []
        for message in mido.merge_tracks(mido.MidiFile(path).tracks):
            tick += message.time
            if message.type not in ("unknown_meta", "sequencer_specific"):
                played.append((tick, message.bytes()))
        return played

    annotated = export(song, "hmidi", "--key", "Eb")
    assert playback(annotated) == playback(song)
    events = [message.data for message in mido.MidiFile(annotated) if message.type == "unknown_meta"]
    assert bytes(events[0]) == b"\0hmidi"
    three_flats, b_flat_seventh_in_third_inversion, dominant, natural = (
        (4, 253, 0),
        (1, 0x26, 4, 3),
        (2, 4),
        (3, 0),
    )
    assert {three_flats, b_flat_seventh_in_third_inversion, dominant, natural} <= set(events)
    assert (0x54, 17, 5, 2, 255, *b"sus4") in events


def test_music21_reads_the_lead_sheet(song):
    score = music21.converter.parse(export(song, "musicxml", "--key", "Eb"), forceSource=True)
    symbols = list(score.flatten().getElementsByClass("ChordSymbol"))
    assert [symbol.offset for symbol in symbols] == [0, 4, 8, 12, 16, 20]
    assert [set(symbol.pitchClasses) for symbol in symbols] == [{key % 12 for key in chord} for chord in SONG]
    assert symbols[2].bass().name == "A-"
    assert score.flatten().getElementsByClass("KeySignature")[0].sharps == -3
    assert [note.lyric for note in score.flatten().notes if note.lyric][3:5] == ["V7/vi", "vi"]
    assert score.metadata.movementName == "Für <Elise> & co"


@pytest.mark.skipif(not shutil.which("mscore3"), reason="MuseScore 3 is not installed")
def test_musescore_reads_the_lead_sheet(song):
    saved = song.with_suffix(".mscx")
    environment = os.environ | {"QT_QPA_PLATFORM": "offscreen", "HOME": str(song.parent)}
    subprocess.run(["mscore3", "-o", saved, export(song, "musicxml")], env=environment, check=True)
    assert len(ElementTree.parse(saved).findall(".//Harmony")) == len(SONG)


def test_the_svg_is_well_formed_and_names_what_it_draws(song):
    texts = {element.text for element in ElementTree.parse(export(song, "svg", "--key", "Eb")).iter()}
    assert {"Für <Elise> & co", "E♭ major", "B♭7/A♭", "Keyscape", "Tonal Pitch Space"} <= texts
