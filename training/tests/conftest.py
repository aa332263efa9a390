"""A corpus of one piece of each kind, made here."""

import mido
import numpy as np
import pytest

CHORDS = ["C:maj", "A:min", "F:maj/3", "G:7"]
NOTES = [(48, 64, 67), (45, 60, 64), (45, 60, 65), (43, 59, 65)]
BARS = 16


def write_labels(stem, lead_in=0):
    rows = [(0, lead_in, "N")] * bool(lead_in)
    rows += [(lead_in + 2 * bar, lead_in + 2 * bar + 2, CHORDS[bar % 4]) for bar in range(BARS)]
    stem.with_suffix(".chords.lab").write_text("".join(f"{a}\t{b}\t{label}\n" for a, b, label in rows))
    stem.with_suffix(".keys.lab").write_text(f"0\t{lead_in + 2 * BARS}\tC major\n")


@pytest.fixture
def billboard_folder(tmp_path):
    folder = tmp_path / "corpus" / "billboard" / "train"
    folder.mkdir(parents=True)
    write_labels(folder / "0001", lead_in=1)
    bars = f"| {' | '.join(CHORDS)} |"
    chart = "# metre: 4/4\n# tonic: C\n\n0.0\tsilence\n"
    chart += f"1.0\tA, verse, {bars} x3\n25.0\t{bars}, voice)\n33.0\tend\n"
    (folder / "0001.chart.txt").write_text(chart)
    np.save(folder / "0001.chroma.npy", np.arange(24 * (BARS + 1)).reshape(-1, 24).astype(np.uint8))
    return folder


@pytest.fixture
def corpus_folder(billboard_folder):
    import soundfile

    root = billboard_folder.parents[1]
    songs, pop, piano = (
        root / name for name in ("audio/songs-train", "midi/pop-train", "instruments/train/grand")
    )
    for folder in (songs, pop, piano):
        folder.mkdir(parents=True)
    time = np.arange(32_000) / 16_000

    def note(pitch):
        return 0.2 * np.sin(2 * np.pi * 440 * 2 ** ((pitch - 69) / 12) * time) * np.exp(-time)

    soundfile.write(piano / "060-f.ogg", note(60), 16_000)
    soundfile.write(
        songs / "song.flac", np.concatenate([sum(map(note, NOTES[bar % 4])) for bar in range(BARS)]), 16_000
    )
    write_labels(songs / "song")
    (songs / "song.beats.tsv").write_text("".join(f"{n / 2}\t{n % 4 + 1}\n" for n in range(4 * BARS)))

    track = mido.MidiTrack()
    for bar in range(BARS):
        track += [mido.Message("note_on", note=pitch) for pitch in NOTES[bar % 4]]
        track += [
            mido.Message("note_off", note=p, time=1920 * (i == 0)) for i, p in enumerate(NOTES[bar % 4])
        ]
    mido.MidiFile(tracks=[track]).save(pop / "piece.mid")
    write_labels(pop / "piece")
    return root
