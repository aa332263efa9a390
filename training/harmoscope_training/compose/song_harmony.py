"""Chord progressions of popular styles: loops, modal vamps, twelve-bar forms and chains of two-fives."""

from dataclasses import replace
from random import Random

from ..music import QUALITIES, Chord, Key, fitted
from .numerals import pick, realise

# For each style, the chords of a major and of a minor key with their rough shares.
_CHORDS = {
    "pop": (
        "I*24 IV*22 V*20 vi*15 ii*8 iii*5 bVII*2 II*1.5 III*2 iv*1.5 VI bVI bIII*.5 v*.6 V6*2.5 I6*2.5 I64"
        " IV6*.7 IV64*.7 V:sus4*1.2 I:sus2*.4 IV:sus2*.6 I:sus4*.4 I7*.7 viio*.2 #iv%7*.3 I+*.25 #io7*.2"
        " iv:min6*.3",
        "i*26 VI*19 VII*16 iv*13 III*13 V*8 v*7 IV*3 iio*.4 ii%7*.7 bII*.7 VII6 III6*.6 i6*.6 i64*.6"
        " i42*.5 V6*.6 V:sus4*.6 i:sus2*.4 VII:sus2*.3 viio7*.4 III+*.2 i:min6*.3 II*.4",
    ),
    "rock": (
        "I*30 IV*24 V*17 bVII*8 vi*9 ii*4 iii*3 bIII*2 bVI*2 II*2 III v*.7 iv*.7 V6 IV64",
        "i*36 VII*16 VI*16 III*11 iv*8 IV*5 V*4 v*4 bII*2.5",
    ),
    "folk": (
        "I*34 IV*22 V*18 V7*8 vi*6 ii*5 II7*2 iii*2 III7 VI7 I7*2 bVII",
        "i*34 iv*16 V*9 V7*9 VII*12 III*10 VI*8 v*3",
    ),
    "groove": (
        "I*26 IV*18 ii*16 V*12 vi*14 iii*8 bVII*3 v*2",
        "i*42 iv*16 VI*14 v*11 VII*11 III*5 IV*4 V*3 bII*1.5 ii",
    ),
}
_LOOPS = (
    "I-V-vi-IV*3 I-vi-IV-V*2 I-IV-V-IV*2 I-IV*2 I-V-IV-IV I-IV-I-V*2 I-vi-ii-V IV-I-V-vi vi-IV-I-V*.5"
    " I-V6-vi-iii-IV-I6-IV-V IV-V-iii-vi-ii-V-I-I I-bVII-IV-I I-iii-IV-V I-ii I-I-V-V-V-V-I-I IV-V-I-I*2"
    " I-I7-IV-iv I-III-vi-IV I-V-ii-IV",
    "i-VI-III-VII*3 i-VII-VI-VII*2 i-VII-VI-V*2 i-iv*2 i-iv-VII-III i-iv-V-i*2 i-VI-iv-V VI-VII-i-i*2"
    " i-III-VII-IV i-VII i-v i-VI i-IV i-III-VII-VI i-iv-VII-III-VI-iio-V-V i-v-VI-VII i-VI-VII-v iv-i-V-i",
)
_JAZZ = (
    "ii7-V7-IM7-IM7*4 IM7-vi7-ii7-V7*3 iii7-VI7-ii7-V7*2 v7-I7-IVM7-IVM7 IVM7-iv:min6-iii7-VI7"
    " vii%7-III7-vi7-vi7 I:maj6-#io7-ii7-V7 II7-II7-ii7-V7 IVM7-bVII7-I:maj6-I:maj6 ii7-bII7-IM7-I:maj6"
    " IM7-IVM7 #iv%7-VII7-iii7-VI7 ii7-V+-IM7-IM7",
    "ii%7-V7-i7-i7*4 ii%7-V7-i:min6-i:min6 iv7-VII7-IIIM7-VIM7*2 i7-iv7*2 i7-VI7-V7-i7 i7-I7-iv7-iv7"
    " i7-IV7 i-viio7-i:min6-V7",
)
_BLUES = (
    "I7-I7-I7-I7-IV7-IV7-I7-I7-V7-IV7-I7-V7 I7-IV7-I7-I7-IV7-IV7-I7-I7-V7-V7-I7-I7",
    "i-i-i-i-iv-iv-i-i-VI7-V7-i-V7 i7-iv7-i7-i7-iv7-iv7-i7-i7-v7-iv7-i7-i7",
)
# Mixolydian and Lydian vamps, then Dorian and Phrygian ones.
_VAMPS = (
    "I-I-bVII-I*2 I-bVII*2 I-I-v-I I7-I7-bVII-IV I-I-bVII-IV*2 I7-v7 I-I-IV-bVII I-II IM7-II42",
    "i-i-IV-i*2 i7-IV7*3 i-IV*2 i7-i7-IV-i7*2 i-ii i7-ii7-III-ii7 i-III-IV-i i-VII-IV-i*2 i-i-bII-i"
    " i-bII-III-bII",
)
# Metal, hip hop and dance music dwell on one minor chord, and leave it by step or for the sixth degree.
_RIFFS = (
    "I-I-I-bVII*2 I-I-bIII-IV*2 I-I-I-I*2 I7-I7-I7-IV I-bVII-IV-I",
    "i-i-i-i*6 i-i-i-VII*3 i-i-VI-VII*4 i-i-VI-VI*3 i-i-i-bII*2 i-i-III-iv*2 i-i-VI-v*2 i-i-iv-iv*2"
    " i-i-iv-v*2 i-VI-i-VII i-i-III-VII*2 i-i-VI-V*2 i-i-i-v i-VI-III-VII*3 i-III-VI-iv VI-iv-i-VII*2"
    " VI-VII-i-III*2 iv-VI-i-VII*2 i-v-VI-iv VI-i-VII-iv i-VII-iv-VI VI-VI-i-VII",
)
_MINOR_SHARE = {
    "riff": 0.87,
    "modal": 0.6,
    "pop": 0.38,
    "rock": 0.5,
    "folk": 0.25,
    "groove": 0.7,
    "jazz": 0.35,
    "blues": 0.35,
}


def progression(rng: Random, style: str, bar: int, beats: float) -> list[Chord]:
    """At least `beats` of chords in bars of `bar` beats."""
    key = Key(rng.randrange(12), rng.random() < _MINOR_SHARE[style])
    sevenths = rng.choice([0, 0, 0, 0, 0.1, 0.2, 0.8] if style != "groove" else [0, 0, 0.2, 0.9])
    chords: list[Chord] = []
    time = 0.0
    while time < beats:
        loop = [
            (_coloured(rng, realise(numeral, key), sevenths), length)
            for numeral, length in _loop(rng, style, key, bar)
        ]
        repeats = rng.choice([1, 2, 2, 4]) if len(loop) > 2 else rng.choice([2, 4, 8])
        for chord, length in (loop * repeats)[
            0 if chords else rng.choice([0, 0, rng.randrange(len(loop))]) :
        ]:
            chords.append(replace(chord, start=time, end=time + length))
            time += length
        if time > 24 and rng.random() < 0.05:
            key = Key((key.tonic + rng.choice([1, 2, 2, 3, 5, 7, 9])) % 12, key.minor ^ (rng.random() < 0.3))
    return [chord for chord in chords if chord.start < beats]


def _loop(rng: Random, style: str, key: Key, bar: int) -> list[tuple[str, float]]:
    tonic = "i" if key.minor else "I"
    if style == "blues":
        form, plain = pick(rng, _BLUES[key.minor]).split("-"), rng.random() < 0.4
        return [(numeral.rstrip("7") if plain else numeral, bar) for numeral in form]
    if style == "jazz":
        length = rng.choice([bar, bar, 2 if bar == 4 else bar])
        return [(numeral, length) for _ in range(2) for numeral in pick(rng, _JAZZ[key.minor]).split("-")]
    if style in ("modal", "riff"):
        beats, table = (
            bar * rng.choice([0.5 if bar == 4 else 1, 1, 1]),
            _VAMPS if style == "modal" else _RIFFS,
        )
        return [(numeral, beats) for numeral in pick(rng, table[key.minor]).split("-")] * 2
    if rng.random() < {"groove": 0.2, "rock": 0.1}.get(style, 0.01):
        return [(tonic, 2 * bar)]
    if rng.random() < 0.35:
        numerals = pick(rng, _LOOPS[key.minor]).split("-")
    else:
        numerals = [pick(rng, _CHORDS[style][key.minor]) for _ in range(rng.choice([2, 3, 4, 4, 4, 6, 8, 8]))]
        if tonic not in numerals or rng.random() < 0.5:
            numerals[rng.choice([0, 0, 0, 0, -1])] = tonic
    usual = bar * rng.choice([0.5 if bar == 4 else 1, 1, 1, 1, 2])
    irregular = rng.choice([0, 0.15, 0.4])
    loop: list[tuple[str, float]] = []
    for numeral in numerals:
        if rng.random() < irregular:
            split = rng.choice([1, 1.5, 2, 2, 3]) * usual / 4 if bar == 4 and usual >= 4 else usual - 1
            loop += [(numeral, split), (pick(rng, _CHORDS[style][key.minor]), usual - split)]
        else:
            loop.append((numeral, usual))
    return loop


def _coloured(rng: Random, chord: Chord, sevenths: float) -> Chord:
    """Perhaps the chord with the seventh that its scale gives it, or a sixth."""
    if chord.quality not in ("maj", "min") or rng.random() >= sevenths:
        return chord
    if chord.quality == "min":
        quality = "min7"
    elif (chord.root + 10) % 12 in chord.scale or rng.random() < 0.12:
        quality = "7"
    else:
        quality = rng.choice(["maj7"] * 5 + ["maj6"])
    tones = [(chord.root + step) % 12 for step in QUALITIES[quality]]
    return replace(chord, quality=quality, scale=fitted(chord.scale, tones))
