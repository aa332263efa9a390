"""Common-practice harmony: phrases that move from tonic to cadence, with applied chords and modulations."""

from dataclasses import replace
from random import Random

from ..music import Chord, Key
from .numerals import pick, realise

# What may follow each stage of a phrase, in major and in minor. Dashes join chords that come together.
_OPENINGS = (
    "I*8 I-I6*2 I-V6-I*2 I-V43-I6*2 I-V65-I*3 I-V7-I*4 I-V-I*3 I-IV64-I*2 I-viio6-I6*2 I-V42-I6*2"
    " I-ii42-V65-I I-IV-I*2 I-vi*2 V7-I*3 I6-V43-I I-V7-V7-I*2 V-I*2 V65-I I-IV6-V65-I I-V-vi*2"
    " I-IV-viio6-I6 I-iii-IV-I I6-IV-V42-I6 I-viio7-I*.5",
    "i*8 i-i6*2 i-V6-i*2 i-V43-i6*2 i-V65-i*3 i-V7-i*3 i-V-i*4 i-iv64-i i-viio6-i6*2 i-V42-i6"
    " i-ii%42-V65-i i-iv-i*2 i-VI*2 V7-i*2 i-viio7-i*3 viio43-i6 viio65-i6 V-i*2 i-v6-iv6-V*2 i-V-VI"
    " i-VII-III*2 i-iv-VII-III i-IV6-V65-i",
)
_EXCURSIONS = (
    "V7/IV-IV*2 V42/IV-IV6 V65/V-V*2 V7/V-V*2 V43/V-V viio7/V-V viio6/V-V6 V65/ii-ii V7/ii-ii viio7/ii-ii"
    " V6/vi-vi V7/vi-vi viio7/vi-vi V43/vi-vi V7/iii-iii*.4 V6-vi-iii6-IV-I6 IV-viio-iii-vi-ii-V-I*.7"
    " IV6-iii6-ii6-I6 V7/ii-ii-V7-I iv-I*.4 bVI*.3 I+-IV*.3 V-I64-V7-I64-V*2 vi7-ii7-V7-IM7*.4 vii%7-I*.4"
    " V7/V-V-V7/V-V",
    "V7/iv-iv*2 V65/iv-iv V42/iv-iv6 viio7/iv-iv viio7/V-V*2 V65/V-V V7/III-III*2 V65/III-III V7/VI-VI"
    " iv-VII-III-VI-iio-V iv7-VII7-IIIM7-VIM7-ii%7-V7-i*.7 V-i64-V7-i64-V*2 V7/v-v*.5 V6/VII-VII*.5"
    " III+6-i*.3",
)
_PREDOMINANTS = (
    "ii6*6 IV*6 ii65*4 ii*2 ii7 vi-ii6 IV6*2 vi-IV I6-IV*2 I6-ii6*2 IV-V65/V ii6-viio7/V V7/V vi IVM7*.4"
    " IV-ii",
    "iv*6 iio6*4 ii%65*4 iv6*3 VI*2 bII6*1.5 VI7*1.5 i6-iv iv-viio7/V VI-iio6 ii%43*.5 iv7*.5 V65/V",
)
_CADENCES = (
    "I64-V7-I*5 V7-I*5 V-I*4 V-V7-I*2 V:sus4-V-I*1.5 I64-V*2 V*4 V7-vi I64-V7-vi*.5 viio6-I*.7",
    "i64-V7-i*5 V7-i*4 V-i*4 V-V7-i V:sus4-V-i*1.5 i64-V*2 V*5 V7-VI V7-I*.5",
)
# The keys that a piece moves to, as semitones from its home and whether they are minor.
_RELATED = ("7*6 9m*3 5*2 2m*1.5 4m 0m*.7 3*.2 8*.3", "3*6 7m*3 5m*2 8*1.5 10 0*.7")


def progression(rng: Random, bar: int, beats: float, chorale: bool) -> list[Chord]:
    """At least `beats` of chords. A chorale has one on most beats, and may change key at every phrase."""
    home = key = Key(rng.randrange(12), rng.random() < 0.42)
    half = bar / 2 if bar % 2 == 0 else bar
    usual = 1 if chorale else rng.choice([1, 1, half, half, half, bar, bar])
    chords: list[Chord] = []
    time, phrases = 0.0, 0
    while time < beats:
        phrase = [realise(numeral, key) for numeral in _phrase(rng, key, chorale)]
        if chords and not chorale and rng.random() < 0.3:
            phrase = _visit(rng, key) + phrase
        for index, chord in enumerate(phrase):
            last = index == len(phrase) - 1
            if chorale:
                length = rng.choice([1, 2, 2, 3]) if last else rng.choices([1, 2, 0.5], [14, 1.5, 1])[0]
                length = 0.5 if time % 1 else length
            else:
                length = usual * rng.choices([1, 2, 0.5 if usual % 2 == 0 else 1], [6, 1.5, 1.5])[0]
                # A chord ends at a bar line or within its own bar, and a phrase fills its last bar.
                length = bar - time % bar if last or (time % bar and time % bar + length > bar) else length
            chords.append(replace(chord, start=time, end=time + length))
            time += length
        phrases += 1
        if rng.random() < (0.6 if chorale else 0.3 if phrases > 1 else 0.1):
            key, phrases = _next_key(rng, home, key), 0
    return [chord for chord in chords if chord.start < beats]


def _phrase(rng: Random, key: Key, chorale: bool) -> list[str]:
    stages = [_OPENINGS] * rng.choice([1, 1, 2])
    if rng.random() < (0.25 if chorale else 0.5):
        stages += [_EXCURSIONS] * rng.choice([1, 1, 1 if chorale else 2]) + [_OPENINGS] * rng.randrange(2)
    stages += [_PREDOMINANTS] * (rng.random() < 0.8) + [_CADENCES]
    numerals = [numeral for stage in stages for numeral in pick(rng, stage[key.minor]).split("-")]
    if chorale:
        # Hymn writing has few six-fours, and its dominants are mostly plain triads.
        numerals = [n for n in numerals if not n.endswith("64") or rng.random() < 0.25]
        plain = {"V7": "V", "V65": "V6", "V43": "viio6"}
        numerals = [plain.get(n, n) if rng.random() < 0.55 else n for n in numerals]
    return numerals


def _visit(rng: Random, key: Key) -> list[Chord]:
    """A few chords of a related key, with no cadence there, which is no change of key."""
    other = _next_key(rng, key, key)
    return [replace(realise(each, other), key=key) for each in pick(rng, _OPENINGS[other.minor]).split("-")]


def _next_key(rng: Random, home: Key, key: Key) -> Key:
    if key != home and rng.random() < 0.55:
        return home
    step = pick(rng, _RELATED[home.minor])
    return Key((home.tonic + int(step.rstrip("m"))) % 12, step.endswith("m"))
