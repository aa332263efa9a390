"""The stages of training, with their sizes and seeds. One that the work folder holds is not done again."""

import pickle
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import TypeVar

import torch

from . import audio_data, corpus, key_data, midi_data
from .audio_batches import AudioExamples
from .audio_data import Clip
from .export import export
from .learning import Batch, Loss, chord_loss, key_loss, midi_loss, train
from .music import Piece
from .network import Network, audio_network, key_network, midi_network

# Each shard is 35 minutes long.
_SHARD_KINDS = [audio_data.MUSIC] * 40 + [audio_data.RARITIES] * 4
SHARDS = len(_SHARD_KINDS)
AUDIO_STEPS = 22_000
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
            partial = path.with_suffix(".partial")
            partial.write_bytes(pickle.dumps(make()))
            partial.replace(path)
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


def read_recordings(places: Places) -> None:
    _recordings(places)


def render(places: Places, seed: int) -> None:
    _shard(places, seed)


def _audio_examples(places: Places, seed: int) -> AudioExamples:
    clips = [clip for shard in range(SHARDS) for clip in _shard(places, shard)]
    return AudioExamples(seed, clips, _recordings(places))


def train_audio(places: Places) -> None:
    _learn(places, "audio", audio_network, lambda: _audio_examples(places, 1).batch, chord_loss, AUDIO_STEPS)


def train_midi(places: Places) -> None:
    def examples() -> Callable[[], Batch]:
        takes = midi_data.generate(2) | {"pop": [midi_data.take(piece) for piece in read_pop(places)]}
        return midi_data.MidiExamples(2, takes).batch

    _learn(places, "midi", midi_network, examples, midi_loss, MIDI_STEPS)


def train_key(places: Places) -> None:
    def examples() -> Callable[[], Batch]:
        heard = places.kept("heard", lambda: key_data.listen(_audio_examples(places, 3)))
        return key_data.KeyExamples(3, *heard).batch

    _learn(places, "key", key_network, examples, key_loss, KEY_STEPS)


def _learn(
    places: Places,
    name: str,
    make: Callable[[], Network],
    examples: Callable[[], Callable[[], Batch]],
    loss: Loss,
    steps: int,
) -> None:
    torch.manual_seed(0)
    network = make()

    def trained() -> object:
        # Neighbouring frames of audio teach much the same, so only every other one is answered.
        train(
            network, examples(), loss, steps, places.work / f"{name}.pt", stride=2 if name == "audio" else 1
        )
        return network.state_dict()

    network.load_state_dict(places.kept(name, trained))
    export(network, name)
