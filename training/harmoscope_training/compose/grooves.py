"""Drum beats of the common genres, each with its tempos, its feel and the harmony that goes with it."""

from dataclasses import dataclass
from random import Random

from ..music import Note
from .comping import pattern


@dataclass(frozen=True)
class Groove:
    """Each drum's bar has a digit for every sixteenth: the chance in ninths that the song's beat has it."""

    styles: str
    bpm: tuple[float, float, float]
    kick: str
    snare: str
    cymbals: tuple[str, ...]
    # Where the second, third and fourth sixteenths of a beat fall.
    feels: tuple[tuple[float, float, float], ...] = ((0.25, 0.5, 0.75),)

    @property
    def bar(self) -> int:
        return len(self.kick) // 4


STRAIGHT, LOOSE, SHUFFLE, SWING = (
    (0.25, 0.5, 0.75),
    (0.31, 0.5, 0.81),
    (1 / 3, 2 / 3, 5 / 6),
    (0.3, 0.61, 0.8),
)
_FOURTHS, _EIGHTHS, _SIXTEENTHS, _OFF = "9000" * 4, "9090" * 4, "9898" * 4, "0090" * 4
_GALLOP, _RIDE, _TRIPLETS = "9099" * 4, "9000908090009080", "9990" * 4
_BACKBEAT = "0000900100009011"
_PLAIN = (_EIGHTHS, _EIGHTHS, _EIGHTHS, _FOURTHS, _SIXTEENTHS)
_MOSTLY = (STRAIGHT, STRAIGHT, STRAIGHT, STRAIGHT, LOOSE)

GROOVES = {
    "pop": Groove("pop", (66, 150, 108), "9012004270411020", _BACKBEAT, _PLAIN, _MOSTLY),
    "rock": Groove("rock*3 riff", (80, 185, 124), "9030004180610020", _BACKBEAT, _PLAIN[:4]),
    "punk": Groove("rock riff", (150, 210, 175), "9020002080700010", _BACKBEAT, (_EIGHTHS, _FOURTHS)),
    "metal": Groove("riff", (85, 200, 135), "9566556695665566", _BACKBEAT, (_FOURTHS, _EIGHTHS)),
    "dance": Groove(
        "groove*2 pop riff",
        (104, 148, 124),
        "9000900090009001",
        "0000800000008001",
        (_OFF, _OFF, _SIXTEENTHS, _GALLOP, _EIGHTHS),
        _MOSTLY,
    ),
    "hip hop": Groove(
        "riff*2 groove", (72, 116, 94), "9023002432630212", "0000900110009001", _PLAIN, (STRAIGHT, LOOSE)
    ),
    "funk": Groove(
        "groove modal", (84, 128, 104), "9033003241520121", "0100900332019013", _PLAIN, (STRAIGHT, LOOSE)
    ),
    "breaks": Groove("riff groove", (130, 180, 165), "9040000001820000", "0000900330009012", _PLAIN[:3]),
    "half time": Groove(
        "riff pop", (125, 160, 140), "9001003000210020", "0000000090000001", (_EIGHTHS, _SIXTEENTHS, _FOURTHS)
    ),
    "reggae": Groove(
        "pop groove folk",
        (66, 104, 80),
        "4000800040008000",
        "0001900110019012",
        (_EIGHTHS, _SIXTEENTHS, _GALLOP),
        (STRAIGHT, LOOSE),
    ),
    "latin": Groove(
        "pop jazz groove", (84, 150, 110), "9002605190026051", "2006206020532050", (_EIGHTHS, _SIXTEENTHS)
    ),
    "country": Groove(
        "folk",
        (80, 190, 125),
        "9000001090100010",
        "2020903020209031",
        _PLAIN[:4],
        (STRAIGHT, STRAIGHT, SWING),
    ),
    "shuffle": Groove(
        "blues*3 rock folk",
        (76, 180, 120),
        "9010203090203020",
        "0010901000109020",
        (_EIGHTHS, _RIDE),
        (SHUFFLE,),
    ),
    "swing": Groove(
        "jazz*3 blues", (84, 212, 140), "4000100030001010", "0020102010201020", (_RIDE,), (SHUFFLE, SWING)
    ),
    "12/8": Groove(
        "blues*2 pop", (50, 100, 66), "9010003090200020", "0000900000009000", (_TRIPLETS,), (SHUFFLE,)
    ),
    "6/8": Groove("pop*2 folk rock", (48, 125, 64), "90300020", "00009000", ("9990" * 2,), (SHUFFLE,)),
    "waltz": Groove(
        "folk*2 pop*2 jazz",
        (80, 200, 135),
        "900000100010",
        "000060008000",
        ("9000" * 3, "9090" * 3, "900090809000"),
        (STRAIGHT, STRAIGHT, SWING),
    ),
}
SHARES = {
    "pop": 17,
    "rock": 13,
    "punk": 3,
    "metal": 6,
    "dance": 10,
    "hip hop": 8,
    "funk": 5,
    "breaks": 1,
    "half time": 1,
    "reggae": 6,
    "latin": 2,
    "country": 6,
    "shuffle": 5,
    "swing": 6,
    "12/8": 2,
    "6/8": 4,
    "waltz": 6,
}
_TOMS, _CRASHES, _HANDS = (38, 38, 41, 43, 45, 47, 48, 50), (49, 52, 55, 57), (54, 56, *range(60, 71), 75, 76)


def drums(rng: Random, groove: Groove, bars: int) -> list[Note]:
    """A beat of one or two bars that changes with each phrase, with fills into the next and a crash on it."""
    steps, phrase = 4 * groove.bar, rng.choice([2, 4, 4, 8, 8])
    kick, snare = rng.choice([35, 36]), rng.choice([37, 38, 38, 38, 39, 40, 40])
    fills, crashes, accent, strays = (
        rng.random(),
        rng.random(),
        rng.uniform(0, 0.4),
        rng.choice([0, 0.1, 0.3]),
    )
    hands = [
        (rng.choice(_HANDS), pattern(rng, groove.bar, 0.25, 0.2)) for _ in range(rng.choice([0, 0, 1, 2]))
    ]

    def drawn(chances: str) -> list[bool]:
        return [9 * rng.random() < int(chance) for chance in chances * rng.choice([1, 1, 2])]

    notes: list[Note] = []
    voices: list[tuple[int, list[bool], str]] = []
    for bar in range(-rng.randrange(phrase), bars):
        if not voices or (bar % phrase == 0 and rng.random() < 0.3):
            cymbal = 51 if groove.cymbals == (_RIDE,) else rng.choice([42, 42, 42, 44, 46, 51, 53, 54, 70])
            chances = [(kick, groove.kick), (snare, groove.snare), (cymbal, rng.choice(groove.cymbals))]
            chances += [(44, _BACKBEAT)] * (groove.cymbals == (_RIDE,))
            voices = [(pitch, drawn(own), own) for pitch, own in chances if rng.random() < 0.95]
        fill = rng.choice([2, 4, 4, 8]) * ((bar + 1) % phrase == 0 and rng.random() < fills)
        for step in range(steps * (bar >= 0)):
            index, force = bar * steps + step, 0.95 - accent * (step % 4 > 0) - accent * (step % 2) / 2
            pitches = [
                pitch
                for pitch, struck, own in voices
                if (
                    9 * rng.random() < int(own[step])
                    if rng.random() < strays
                    else struck[index % len(struck)]
                )
            ]
            if step >= steps - fill:
                pitches = [rng.choice(_TOMS)] * (rng.random() < 0.8)
            pitches += [pitch for pitch, struck in hands if struck[step]]
            pitches += [rng.choice(_CRASHES)] * (step == 0 and bar % phrase == 0 and rng.random() < crashes)
            for pitch in pitches:
                ghost = pitch == snare and int(groove.snare[step]) < 4
                velocity = force * rng.uniform(0.85, 1) * (0.55 if ghost else 1)
                notes.append(Note(index / 4, index / 4 + 0.25, pitch, velocity))
    return notes
