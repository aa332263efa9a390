"""The stages of training, with their sizes and seeds. One that the work folder holds is not done again."""

import pickle
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import TypeVar

import torch

from . import audio_data, corpus, key_data, midi_data
from .audio_batches import LONG, SHORT, AudioExamples
from .audio_data import Clip
from .export import export
from .learning import Course, chord_loss, key_loss, midi_loss, train
from .music import Piece
from .network import audio_network, key_network, midi_network

# Each shard is 35 minutes long.
_SHARD_KINDS = [audio_data.MUSIC] * 40 + [audio_data.RARITIES] * 4
SHARDS = len(_SHARD_KINDS)
AUDIO_STEPS = 22_000
LONG_AUDIO_STEPS = 1_500
MIDI_STEPS = 6_000
KEY_STEPS = 2_500

T = TypeVar("T")


@dataclass(frozen=True)
class Places:
    corpus: Path
    work: Path

    def kept(self, name: str, make: Callable[[], T]) -> T:
        path = self.work / f"{name}.pickle"
        if not path.exists():
            unfinished = path.with_suffix(".partial")
            unfinished.write_bytes(pickle.dumps(make()))
            unfinished.replace(path)
            print(f"{name}: done", flush=True)
        value: T = pickle.loads(path.read_bytes())
        return value


@cache
def read_pop(places: Places) -> list[Piece]:
    return places.kept("pop", lambda: [corpus.read_midi(path) for path in corpus.pop_files(places.corpus)])


def _recordings(places: Places) -> list[tuple[Clip, Clip]]:
    def with_vocal(seed: int, path: Path) -> tuple[Clip, Clip]:
        song = audio_data.read_song(path)
        return song, audio_data.vocal_for(seed, path, song)

    return places.kept(
        "songs", lambda: [with_vocal(*each) for each in enumerate(corpus.songs(places.corpus))]
    )


def _shard(places: Places, seed: int) -> list[Clip]:
    return places.kept(
        f"shard-{seed}", lambda: audio_data.generate_shard(seed, _SHARD_KINDS[seed], read_pop(places))
    )


def _plain_pop(places: Places) -> list[Clip]:
    return places.kept("plain", lambda: [audio_data.plain_pop(*each) for each in enumerate(read_pop(places))])


def prepare_corpus(places: Places) -> None:
    _recordings(places)
    _plain_pop(places)


def render(places: Places, seed: int) -> None:
    _shard(places, seed)


def _audio_examples(places: Places, seed: int) -> AudioExamples:
    clips = [clip for shard in range(SHARDS) for clip in _shard(places, shard)]
    return AudioExamples(seed, clips, _recordings(places))


def train_audio(places: Places) -> None:
    torch.manual_seed(0)
    network, examples = audio_network(), _audio_examples(places, 1)
    # Neighbouring frames teach much the same, so only every other one is answered.
    for name, diet, course in [
        ("audio", SHORT, Course(AUDIO_STEPS, stride=2)),
        ("audio-long", LONG, Course(LONG_AUDIO_STEPS, stride=2, rate=1.2e-3)),
    ]:
        train(network, partial(examples.batch, diet), chord_loss, course, places.work / f"{name}.pt")
    export(network, "audio")


def train_midi(places: Places) -> None:
    torch.manual_seed(0)
    takes = midi_data.generate(2) | {"pop": [midi_data.take(piece) for piece in read_pop(places)]}
    network, examples = midi_network(), midi_data.MidiExamples(2, takes)
    train(network, examples.batch, midi_loss, Course(MIDI_STEPS), places.work / "midi.pt")
    export(network, "midi")


def train_key(places: Places) -> None:
    torch.manual_seed(0)
    heard = places.kept("heard", lambda: key_data.listen(_audio_examples(places, 3), _plain_pop(places)))
    network, examples = key_network(), key_data.KeyExamples(3, heard)
    train(network, examples.batch, key_loss, Course(KEY_STEPS), places.work / "key.pt")
    export(network, "key")
