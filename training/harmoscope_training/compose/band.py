"""Arrangements of popular music, from one player to a dense band, and music with no harmony."""

from dataclasses import replace
from random import Random

from ..billboard import Chart
from ..music import Chord, Note, Part, Piece, Role
from . import comping, melody, rhythm_section, song_harmony
from .numerals import pick
from .performance import Feel, pedalling, perform

_STYLES = "pop*38 rock*24 folk*11 groove*13 jazz*8 blues*6"
PLAYERS = {
    "pop": "strum*4 blocks*4 picking*2 arpeggio*2 pad*4 power",
    "rock": "strum*3 power*5 riff*2 picking blocks pad boogie*.5",
    "folk": "strum*5 picking*3 blocks*2 pad*.5",
    "groove": "blocks*5 pad*4 arpeggio*3 strum riff*.5",
    "modal": "blocks*5 strum*3 pad*2 arpeggio*2 riff",
    "riff": "riff*6 power*2 pad*1.5 blocks*1.5 arpeggio*1.5",
    "jazz": "blocks*6 strum*1.5 pad*.7",
    "blues": "boogie*3 blocks*3 strum*2 power*.5",
}

# How often a singer in each style takes a note from the minor pentatonic scale, whatever the chord.
_BLUE_NOTES = {"blues": [0.6], "rock": [0, 0.2, 0.5], "groove": [0, 0.3], "riff": [0, 0.3]}


def song(rng: Random, seconds: float, styles: str = _STYLES) -> Piece:
    style, bar = pick(rng, styles), rng.choice([4] * 8 + [3])
    beat_seconds = 60 / rng.triangular(60, 185, 105)
    chords = pushed(rng, song_harmony.progression(rng, style, bar, seconds / beat_seconds), bar)
    return arranged(rng, chords, style, bar, beat_seconds)


def hit(rng: Random, chart: Chart, seconds: float) -> Piece:
    """A stretch of a real song's chords, in a style that suits their types."""
    beat_seconds = chart.beat_seconds * 2 ** rng.uniform(-0.15, 0.15)
    chords = chart.excerpt(rng, seconds / beat_seconds)
    sevenths = sum(len(chord.tones) > 3 for chord in chords) / len(chords)
    styles = "pop*5 groove*3 jazz blues*.5" if sevenths > 0.4 else "pop*5 rock*4 folk*2 groove*.5"
    return arranged(rng, chords, pick(rng, styles), chart.bar, beat_seconds)


def arranged(
    rng: Random, chords: list[Chord], style: str, bar: int, beat_seconds: float, solo_share: float = 0.2
) -> Piece:
    """Chords that are timed in beats, played by a band or by one player."""
    beats = chords[-1].end
    solo = rng.random() < solo_share / (4 if style in ("groove", "riff") else 1)
    colour = rng.choice([0.5, 0.9] if style == "jazz" else [0, 0, 0, 0.15, 0.4])

    players = [pick(rng, PLAYERS[style]) for _ in range(1 if solo else rng.choice([1, 1, 2, 2, 2, 3, 3, 4]))]
    extras = lead_parts(rng, chords, bar, style) if not solo or rng.random() < 0.6 else []
    if solo and not extras:
        # With no one else playing, a ninth or a missing third would change the chord's name.
        colour, players = 0, ["strum" if players[0] in ("power", "riff") else players[0]]
    parts = [accompanist(rng, player, chords, bar, colour, solo) for player in players]
    if not solo:
        if rng.random() < 0.94:
            extras.append(Part(Role.BASS, rhythm_section.bass_line(rng, chords, bar, style)))
        if rng.random() < 0.87:
            extras.append(Part(Role.DRUMS, rhythm_section.drums(rng, beats, bar)))
        if rng.random() < 0.2:
            role = rng.choice([Role.KEYS, Role.GUITAR, Role.LEAD])
            extras.append(Part(role, melody.ostinato(rng, chords, bar, rng.randint(55, 72))))
    # Players come and go, but one holds the harmony, unless a bass and a tune are left to imply it.
    implied = any(part.role == Role.BASS for part in extras) and len(extras) > 2 and rng.random() < 0.1
    for part in parts[0 if implied else 1 :] + extras:
        if rng.random() < 0.25 or (implied and part in parts):
            start = bar * rng.randrange(-2, int(beats / bar) + 1)
            end = start + bar * rng.choice([1, 2, 4, 8])
            part.notes = [note for note in part.notes if not start <= note.start < end]

    swing = rng.uniform(0.58, 0.68) if rng.random() < {"jazz": 0.7, "blues": 0.7}.get(style, 0.1) else 0.5
    looseness = rng.choice([0, 0.005, 0.01, 0.018])
    feel = Feel(
        beat_seconds, swing, 0.03 * solo, looseness, rng.choice([0, rng.uniform(0, 0.5), rng.uniform(0, 2)])
    )
    piece = Piece(chords, parts + extras)
    if not solo and rng.random() < 0.06:
        _break_off(rng, piece, bar)
    return perform(rng, piece, feel)


def vamp(rng: Random, seconds: float) -> Piece:
    return song(rng, seconds, "modal")


def riff(rng: Random, seconds: float) -> Piece:
    return song(rng, seconds, "riff")


def lead_parts(rng: Random, chords: list[Chord], bar: int, style: str) -> list[Part]:
    """A singer, rapper or soloist, and those who answer them."""
    parts = []
    blue = rng.choice(_BLUE_NOTES.get(style, [0, 0, 0, 0.15]))
    lengths = rng.choice([(0.25, 0.5, 0.5, 0.5, 1), (0.5, 0.5, 0.5, 1, 1, 1.5, 2), (0.5, 1, 1, 2, 3, 4)])
    manner = melody.Manner(rng.randint(52, 72), lengths, rng.choice([1.5, 2.5, 4, 8]), blue=blue)
    if rng.random() < {"groove": 0.35, "riff": 0.35}.get(style, 0.04):
        parts.append(Part(Role.SPEECH, melody.speech(rng, chords[-1].end)))
    elif rng.random() < 0.8:
        tune = melody.tune(rng, chords, bar, manner)
        parts.append(Part(Role.VOICE, tune))
        for above in rng.sample([False, True], rng.choice([0, 0, 0, 1, 1, 2])):
            parts.append(Part(Role.BACKING_VOICE, melody.harmonised(chords, tune, above)))
    if rng.random() < (0.25 if parts else 0.6):
        manner = replace(
            manner,
            centre=rng.randint(58, 80),
            rests=0.25,
            reach=10,
            lengths=rng.choice([lengths, (0.25, 0.5, 1)]),
        )
        parts.append(
            Part(
                rng.choice([Role.LEAD] * 3 + [Role.KEYS, Role.DRIVEN_GUITAR]),
                melody.tune(rng, chords, bar, manner),
            )
        )
    return parts


def accompanist(rng: Random, player: str, chords: list[Chord], bar: int, colour: float, solo: bool) -> Part:
    keys = rng.choice([Role.PIANO, Role.PIANO if solo else Role.KEYS, Role.KEYS])
    guitar = Role.DRIVEN_GUITAR if rng.random() < 0.15 else Role.GUITAR
    pedals = pedalling(rng, chords) if keys == Role.PIANO and rng.random() < 0.5 else []
    match player:
        case "strum":
            return Part(guitar, comping.strum(rng, chords, bar))
        case "picking":
            return Part(Role.GUITAR, comping.arpeggio(rng, chords, bar, True, colour))
        case "arpeggio":
            return Part(keys, comping.arpeggio(rng, chords, bar, False, colour), pedals)
        case "blocks":
            role = rng.choice([keys, keys, keys, keys, Role.GUITAR, Role.PAD])
            return Part(
                role,
                comping.blocks(rng, chords, bar, colour, solo or rng.random() < 0.35),
                pedals * (role == keys),
            )
        case "pad":
            return Part(Role.PAD, comping.pad(rng, chords, colour))
        case "boogie":
            return Part(rng.choice([guitar, Role.DRIVEN_GUITAR, Role.PIANO]), comping.boogie(rng, chords))
        case _:
            return Part(Role.DRIVEN_GUITAR, comping.power_chords(rng, chords, bar, player == "riff"))


def pushed(rng: Random, chords: list[Chord], bar: int) -> list[Chord]:
    """In some songs, every other change comes half a beat early."""
    if rng.random() > 0.2:
        return chords
    chords = list(chords)
    for i in range(1, len(chords)):
        before, chord = chords[i - 1], chords[i]
        if chord.start % (2 * bar) and chord.start % 1 == 0 and before.end - before.start >= 2:
            chords[i - 1], chords[i] = (
                replace(before, end=chord.start - 0.5),
                replace(chord, start=chord.start - 0.5),
            )
    return chords


def _break_off(rng: Random, piece: Piece, bar: int) -> None:
    """Leaves drums and speech alone for some bars."""
    start = rng.choice(piece.chords).start
    gone = [chord for chord in piece.chords if start <= chord.start < start + bar * rng.choice([2, 4])]
    end = gone[-1].end
    piece.chords = [chord for chord in piece.chords if not start <= chord.start < end]
    for part in piece.parts:
        if part.role not in (Role.DRUMS, Role.SPEECH):
            part.notes = [n for n in part.notes if not start <= n.start < end]
            for note in part.notes:
                note.end = min(note.end, start) if note.start < start else note.end


def no_harmony(rng: Random, seconds: float) -> Piece:
    """Drums, speech, both, or neither, which leaves the mix's noise."""
    beat_seconds = 60 / rng.uniform(65, 175)
    beats = seconds / beat_seconds
    parts = [Part(Role.DRUMS, rhythm_section.drums(rng, beats, 4))] * (rng.random() < 0.7)
    parts += [Part(Role.SPEECH, melody.speech(rng, beats))] * (rng.random() < 0.45)
    if len(parts) == 2 and rng.random() < 0.6:
        # A beat whose kick is tuned, or that has a stray blip, still has no chords.
        low, blips = rng.randint(26, 38), [rng.randint(60, 90) for _ in range(rng.choice([0, 0, 1, 2]))]
        kicks = [note for note in parts[0].notes if note.pitch < 37]
        parts.append(Part(Role.BASS, [Note(note.start, note.start + 0.5, low) for note in kicks]))
        parts += [
            Part(Role.KEYS, [Note(n.start + 0.5, n.start + 0.7, pitch) for n in kicks[:: rng.randint(3, 8)]])
            for pitch in blips
        ]
    return perform(rng, Piece([], parts), Feel(beat_seconds, looseness_seconds=0.005))
