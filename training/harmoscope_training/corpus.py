"""Reads the two training folders of the corpus. No other folder may be learned from."""

from dataclasses import replace
from pathlib import Path

import mido

from .music import QUALITIES, Chord, Key, Note, Part, Piece, Role, fitted

_LETTERS = {"C": 0, "D": 2, "E": 4, "F": 5, "G": 7, "A": 9, "B": 11}
_NEAREST = {
    "9": "7",
    "11": "7",
    "13": "7",
    "maj9": "maj7",
    "min9": "min7",
    "minmaj7": "min",
    "sus4(b7)": "sus4",
}
UNKNOWN = "X"


def _pitch_class(name: str) -> int:
    return (_LETTERS[name[0]] + name[1:].count("#") - name[1:].count("b")) % 12


def _rows(path: Path) -> list[tuple[float, float, str]]:
    rows = (line.split("\t") for line in path.read_text().splitlines()) if path.exists() else ()
    return [(float(start), float(end), label) for start, end, label in rows]


def read_labels(music: Path) -> list[Chord]:
    """The chords beside a file, with their keys where those are given. A chord that we lack is `UNKNOWN`."""
    keys = [row for row in _rows(music.with_suffix(".keys.lab")) if row[2] != "N"]
    chords = []
    for start, end, label in _rows(music.with_suffix(".chords.lab")):
        if label == "N":
            continue
        names = [name.split() for since, _, name in keys if since <= (start + end) / 2]
        key = Key(_pitch_class(names[-1][0]), names[-1][1] == "minor") if names else None
        name, _, degree = label.partition("/")
        root, _, quality = name.partition(":")
        quality = _NEAREST.get(quality, quality)
        if quality not in QUALITIES:
            chords.append(Chord(0, UNKNOWN, 0, key, (), start, end))
            continue
        step = int(degree.lstrip("b#") or 1) - 1
        bass = (0, 2, 4, 5, 7, 9, 11)[step % 7] + degree.count("#") - degree.count("b")
        chord = Chord(_pitch_class(root), quality, (_pitch_class(root) + bass) % 12, key, (), start, end)
        chords.append(
            replace(chord, scale=fitted((key or Key(chord.root, "min" in quality)).scale, chord.tones))
        )
    return chords


def folders(corpus: Path) -> tuple[Path, Path]:
    return corpus / "audio" / "songs-train", corpus / "midi" / "pop-train"


def songs(corpus: Path) -> list[Path]:
    return sorted(p for p in folders(corpus)[0].iterdir() if p.suffix in (".ogg", ".mp3", ".flac"))


def pop_files(corpus: Path) -> list[Path]:
    return sorted(folders(corpus)[1].glob("*.mid"))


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
