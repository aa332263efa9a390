"""Reads the training folders of the corpus. No other folder may be learned from."""

from dataclasses import replace
from pathlib import Path

import mido
import numpy as np

from .music import LONE_QUALITIES, MAJOR, QUALITIES, Chord, Key, Note, Part, Piece, Role, fitted

_LETTERS = {"C": 0, "D": 2, "E": 4, "F": 5, "G": 7, "A": 9, "B": 11}
# Other people's labels are of whole arrangements, so they are read without the types of a lone instrument.
_NEAREST = {
    "9": "7",
    "11": "7",
    "13": "7",
    "maj9": "maj7",
    "maj13": "maj7",
    "min9": "min7",
    "min11": "min7",
    "min13": "min7",
    "minmaj7": "min",
}
UNKNOWN = "X"


def _pitch_class(name: str) -> int:
    return (_LETTERS[name[0]] + name[1:].count("#") - name[1:].count("b")) % 12


def rows(path: Path) -> list[tuple[float, float, str]]:
    lines = (line.split("\t") for line in path.read_text().splitlines() if line) if path.exists() else ()
    return [(float(start), float(end), label) for start, end, label in lines]


def read_key(label: str) -> Key | None:
    tonic, _, mode = label.partition(" ")
    return Key(_pitch_class(tonic), mode == "minor") if mode else None


def read_chord(label: str, key: Key | None) -> Chord:
    """A Harte label other than `N`. A type that we lack is `UNKNOWN`, and keeps its root if it has one."""
    name, _, degree = label.partition("/")
    letter, _, quality = name.partition(":")
    quality = quality.partition("(")[0]
    quality, root = _NEAREST.get(quality, quality), 0 if letter == UNKNOWN else _pitch_class(letter)
    if quality not in QUALITIES or quality in LONE_QUALITIES:
        return Chord(root, UNKNOWN, root, key)
    step = int(degree.lstrip("b#") or 1) - 1
    bass = MAJOR[step % 7] + degree.count("#") - degree.count("b")
    chord = Chord(root, quality, (root + bass) % 12, key)
    return replace(chord, scale=fitted((key or Key(root, "min" in quality)).scale, chord.tones))


def read_labels(music: Path) -> list[Chord]:
    """The chords beside a file, with their keys where those are given."""
    keys = [row for row in rows(music.with_suffix(".keys.lab")) if row[2] != "N"]
    chords = []
    for start, end, label in rows(music.with_suffix(".chords.lab")):
        if label != "N":
            names = [name for since, _, name in keys if since <= (start + end) / 2]
            chord = read_chord(label, read_key(names[-1]) if names else None)
            chords.append(replace(chord, start=start, end=end))
    return chords


SONGS, POP, INSTRUMENTS, BILLBOARD = FOLDERS = (
    "audio/songs-train",
    "midi/pop-train",
    "instruments/train",
    "billboard/train",
)


def songs(corpus: Path) -> list[Path]:
    return sorted(p for p in (corpus / SONGS).iterdir() if p.suffix in (".ogg", ".mp3", ".flac"))


def pop_files(corpus: Path) -> list[Path]:
    return sorted((corpus / POP).glob("*.mid"))


def read_midi(path: Path) -> Piece:
    """A MIDI file and its labels, with a piano part for each channel."""
    parts: dict[int, Part] = {}
    sounding: dict[tuple[int, int], Note] = {}
    pressed: dict[int, float] = {}
    time = 0.0
    for message in mido.MidiFile(path):
        time += message.time
        if message.type in ("note_on", "note_off"):
            if ended := sounding.pop((message.channel, message.note), None):
                ended.end = time
            if message.type == "note_on" and message.velocity:
                note = sounding[message.channel, message.note] = Note(
                    time, time + 1, message.note, message.velocity / 127
                )
                parts.setdefault(message.channel, Part(Role.PIANO, [])).notes.append(note)
        elif message.type == "control_change" and message.control == 64:
            if message.value >= 64:
                pressed.setdefault(message.channel, time)
            elif message.channel in pressed:
                part = parts.setdefault(message.channel, Part(Role.PIANO, []))
                part.pedals.append((pressed.pop(message.channel), time))
    return Piece(read_labels(path), [parts[channel] for channel in sorted(parts)])


def beat_seconds(path: Path) -> list[float]:
    """When each quarter note of a MIDI file falls."""
    file = mido.MidiFile(path)
    ticks, seconds, tempo = [0], [0.0], 500_000
    for message in file.merged_track:
        ticks.append(ticks[-1] + message.time)
        seconds.append(seconds[-1] + mido.tick2second(message.time, file.ticks_per_beat, tempo))
        tempo = message.tempo if message.type == "set_tempo" else tempo
    return [float(each) for each in np.interp(range(0, ticks[-1], file.ticks_per_beat), ticks, seconds)]


def excerpt(piece: Piece, start: float, seconds: float) -> Piece:
    """What starts within a stretch, moved to time 0."""
    end = start + seconds
    chords = [
        replace(c, start=c.start - start, end=c.end - start)
        for c in piece.chords
        if c.end > start and c.start < end
    ]
    parts = [
        Part(
            part.role,
            [
                Note(n.start - start, n.end - start, n.pitch, n.velocity)
                for n in part.notes
                if start <= n.start < end
            ],
            [(max(0, down - start), up - start) for down, up in part.pedals if up > start and down < end],
        )
        for part in piece.parts
    ]
    return Piece(chords, parts)
