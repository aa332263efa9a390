"""Labelled music as plain values. Times are beats as a piece is composed, and seconds once performed."""

from dataclasses import dataclass, field, replace
from enum import Enum, auto

# In the order of `KINDS` in src/engine/harmony.rs, under their Harte names.
QUALITIES = {
    "maj": (0, 4, 7),
    "min": (0, 3, 7),
    "7": (0, 4, 7, 10),
    "maj7": (0, 4, 7, 11),
    "min7": (0, 3, 7, 10),
    "hdim7": (0, 3, 6, 10),
    "dim": (0, 3, 6),
    "dim7": (0, 3, 6, 9),
    "aug": (0, 4, 8),
    "sus2": (0, 2, 7),
    "sus4": (0, 5, 7),
    "maj6": (0, 4, 7, 9),
    "min6": (0, 3, 7, 9),
    "5": (0, 7),
    "sus4(b7)": (0, 5, 7, 10),
    "maj(9)": (0, 4, 7, 2),
    "9": (0, 4, 7, 10, 2),
    "min9": (0, 3, 7, 10, 2),
    "maj9": (0, 4, 7, 11, 2),
    "1": (0,),
}
# These are named only on a lone instrument. In a mix, a tune or another player supplies such tones by chance.
LONE_QUALITIES = ("5", "sus4(b7)", "maj(9)", "9", "min9", "maj9")
MAJOR = (0, 2, 4, 5, 7, 9, 11)
MINOR = (0, 2, 3, 5, 7, 8, 10)


@dataclass(frozen=True)
class Key:
    tonic: int
    minor: bool

    @property
    def index(self) -> int:
        return self.tonic % 12 + 12 * self.minor

    @property
    def scale(self) -> tuple[int, ...]:
        return tuple((self.tonic + step) % 12 for step in (MINOR if self.minor else MAJOR))


@dataclass(frozen=True)
class Chord:
    root: int
    quality: str
    bass: int
    key: Key | None = None
    # The pitch classes that a line may pass through while the chord lasts.
    scale: tuple[int, ...] = ()
    start: float = 0.0
    end: float = 0.0

    @property
    def tones(self) -> list[int]:
        return [(self.root + step) % 12 for step in QUALITIES[self.quality]]

    def transposed(self, semitones: int) -> "Chord":
        return replace(
            self,
            root=(self.root + semitones) % 12,
            bass=(self.bass + semitones) % 12,
            key=self.key and Key((self.key.tonic + semitones) % 12, self.key.minor),
            scale=tuple(sorted((tone + semitones) % 12 for tone in self.scale)),
        )


@dataclass
class Note:
    start: float
    end: float
    pitch: int
    velocity: float = 0.7


class Role(Enum):
    GUITAR = auto()
    DRIVEN_GUITAR = auto()
    PIANO = auto()
    KEYS = auto()
    PAD = auto()
    BASS = auto()
    LEAD = auto()
    VOICE = auto()
    BACKING_VOICE = auto()
    SPEECH = auto()
    ENSEMBLE = auto()
    DRUMS = auto()


@dataclass
class Part:
    role: Role
    notes: list[Note]
    # When the sustain pedal goes down and comes up.
    pedals: list[tuple[float, float]] = field(default_factory=list)


@dataclass
class Piece:
    """Time that no chord covers has no harmony."""

    chords: list[Chord]
    parts: list[Part]
    # When each beat falls, once it has been performed.
    beats: tuple[float, ...] = ()


def above(pitch_class: int, lowest: int) -> int:
    """The first pitch of that class from `lowest` up."""
    return lowest + (pitch_class - lowest) % 12


def fitted(scale: tuple[int, ...], tones: list[int]) -> tuple[int, ...]:
    """The scale with the chord's foreign tones in place of the steps that they alter."""
    result = set(scale)
    for tone in set(tones) - set(scale):
        below, over = (tone - 1) % 12, (tone + 1) % 12
        # A chord's major third is a raised step. Its other foreign tones are lowered ones, as a rule.
        raised = (tone - tones[0]) % 12 == 4 or (len(tones) > 2 and (tones[2] - tones[0]) % 12 == 6)
        for altered in (below, over) if raised else (over, below):
            if altered in result and altered not in tones:
                result.remove(altered)
                break
    return tuple(sorted(result | set(tones)))


def chord_at(chords: list[Chord], time: float) -> Chord:
    """The chord at a time, or the last one before it."""
    low, high = 0, len(chords)
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if chords[middle].start <= time + 1e-6 else (low, middle)
    return chords[low]
