"""The stages of training, with their sizes and seeds. One that the work folder holds is not done again."""

import pickle
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import TypeVar

import torch

from . import audio_data, beat_data, billboard, corpus, games, key_data, midi_data
from .audio_batches import LONG, REAL, SHORT, AudioExamples
from .audio_data import Clip, Sources
from .beat_batches import BeatExamples
from .beat_network import BeatNetwork
from .export import export, export_beats, restore
from .learning import Course, chord_loss, descend, key_loss, midi_loss, train
from .music import Piece
from .network import Network, audio_network, key_network, midi_network
from .sound.studio import Studio

T = TypeVar("T")


@dataclass(frozen=True)
class Size:
    mix_shards: int
    take_shards: int
    # A shard of takes has twice as many.
    clips_in_shard: int
    # The share of `midi_data`'s full amount of generated notes.
    notes: float
    games: tuple[str, ...]
    audio_steps: int
    long_audio_steps: int
    real_audio_steps: int
    midi_steps: int
    key_steps: int
    beat_shards: int
    beat_steps: int

    @property
    def shards(self) -> int:
        return self.mix_shards + self.take_shards


SIZES = {
    "full": Size(28, 20, 100, 1.0, tuple(games.TRACKS), 11_000, 1_000, 2_500, 2_500, 6_000, 24, 10_000),
    # Every stage once, to see that it runs.
    "trial": Size(1, 1, 12, 0.004, (), 2, 1, 1, 2, 2, 1, 2),
}


@dataclass(frozen=True)
class Run:
    corpus: Path
    work: Path
    # Where `assets` and `tests/fixtures` are written.
    out: Path
    size: Size
    # A folder of weights to go on from.
    start: Path | None

    def kept(self, name: str, make: Callable[[], T]) -> T:
        path = self.work / f"{name}.pickle"
        if not path.exists():
            unfinished = path.with_suffix(".partial")
            unfinished.write_bytes(pickle.dumps(make()))
            unfinished.replace(path)
            print(f"{name}: done", flush=True)
        value: T = pickle.loads(path.read_bytes())
        return value

    def network(self, name: str, make: Callable[[], Network]) -> Network:
        torch.manual_seed(0)
        network = make()
        if self.start:
            restore(network, self.start / f"{name}.weights")
        return network


@cache
def _pop(run: Run) -> list[Piece]:
    return run.kept("pop", lambda: [corpus.read_midi(path) for path in corpus.pop_files(run.corpus)])


@cache
def _charts(run: Run) -> list[billboard.Chart]:
    return run.kept("charts", lambda: billboard.charts(run.corpus / corpus.BILLBOARD))


@cache
def _studio(run: Run) -> Studio:
    return Studio(run.corpus / corpus.INSTRUMENTS)


def read_corpus(run: Run) -> None:
    _pop(run)
    _charts(run)


def recordings(run: Run) -> list[tuple[Clip, Clip]]:
    def with_vocals(paths: list[Path]) -> list[tuple[Clip, Clip]]:
        songs = enumerate(zip(paths, map(audio_data.read_song, paths), strict=True))
        return [(song, audio_data.vocal_for(_studio(run), seed, path, song)) for seed, (path, song) in songs]

    return run.kept("songs", lambda: with_vocals(corpus.songs(run.corpus))) + run.kept(
        "games", lambda: with_vocals(games.fetch(run.work / "games", list(run.size.games)))
    )


def shard(run: Run, number: int) -> list[Clip]:
    take, count = number - run.size.mix_shards, run.size.clips_in_shard
    name, seed, kinds, count = (
        (f"mixes-{number}", number, audio_data.MIXES, count)
        if take < 0
        else (f"takes-{take}", 1000 + take, audio_data.TAKES, 2 * count)
    )
    return run.kept(
        name,
        lambda: audio_data.generate_shard(seed, kinds, count, Sources(_studio(run), _pop(run), _charts(run))),
    )


def render(run: Run, number: int) -> None:
    shard(run, number)


def prepare_recordings(run: Run) -> None:
    recordings(run)


def _audio_examples(run: Run, seed: int) -> AudioExamples:
    shards = [shard(run, number) for number in range(run.size.shards)]
    mixes, takes = shards[: run.size.mix_shards], shards[run.size.mix_shards :]
    return AudioExamples(seed, sum(mixes, []), sum(takes, []), recordings(run))


def train_audio(run: Run) -> None:
    network, examples = run.network("audio", audio_network), _audio_examples(run, 1)
    # Neighbouring frames teach much the same, so only every other one is answered.
    for name, diet, course in [
        ("audio", SHORT, Course(run.size.audio_steps, stride=2, rate=3.5e-3)),
        ("audio-long", LONG, Course(run.size.long_audio_steps, stride=2, rate=6e-4)),
        ("audio-real", REAL, Course(run.size.real_audio_steps, stride=2, rate=1.2e-3)),
    ]:
        train(network, partial(examples.batch, diet), chord_loss, course, run.work / f"{name}.pt")
    export(network, "audio", run.out)


def train_midi(run: Run) -> None:
    takes = run.kept("notes", lambda: midi_data.generate(2, run.size.notes, _charts(run), _pop(run)))
    network, examples = run.network("midi", midi_network), midi_data.MidiExamples(2, takes)
    train(network, examples.batch, midi_loss, Course(run.size.midi_steps, rate=2e-3), run.work / "midi.pt")
    export(network, "midi", run.out)


def train_key(run: Run) -> None:
    def listen() -> key_data.Pools:
        plain = run.kept(
            "plain", lambda: [audio_data.plain_pop(_studio(run), *each) for each in enumerate(_pop(run))]
        )
        return key_data.pools(_audio_examples(run, 3), plain)

    def listen_to(render: Callable[[Studio, int, billboard.Chart], Clip], times: int) -> list[key_data.Heard]:
        clips = ((render(_studio(run), *each), None) for each in enumerate(_charts(run) * times))
        return key_data.listen(AudioExamples(5, [], [], []), clips)

    records = billboard.records(run.corpus / corpus.BILLBOARD)
    network = run.network("key", key_network)
    pools = run.kept("heard", listen) | {
        "hits": run.kept("heard-hits", lambda: listen_to(audio_data.plain_hit, 1))
    }
    pools["lines"] += run.kept("heard-lines", lambda: listen_to(audio_data.plain_line, 2))
    examples, course = key_data.KeyExamples(3, pools, records), Course(run.size.key_steps, rate=3.5e-3)
    train(network, examples.batch, key_loss, course, run.work / "key.pt")
    export(network, "key", run.out)


@cache
def _pop_in_beats(run: Run) -> list[Piece]:
    def timed() -> list[Piece]:
        return list(filter(None, map(beat_data.in_beats, corpus.pop_files(run.corpus), _pop(run))))

    return run.kept("pop-in-beats", timed)


def beat_shard(run: Run, number: int) -> list[beat_data.Rhythm]:
    def generate() -> list[beat_data.Rhythm]:
        sources = Sources(_studio(run), _pop_in_beats(run), _charts(run))
        return beat_data.generate_shard(2000 + number, run.size.clips_in_shard, sources)

    return run.kept(f"beats-{number}", generate)


def beat_recordings(run: Run) -> list[beat_data.Rhythm]:
    songs = enumerate(corpus.songs(run.corpus))
    return run.kept(
        "beat-songs", lambda: sum((beat_data.read_song(_studio(run), *each) for each in songs), [])
    )


def train_beats(run: Run) -> None:
    generated = [rhythm for number in range(run.size.beat_shards) for rhythm in beat_shard(run, number)]
    examples = BeatExamples(4, generated, beat_recordings(run))
    torch.manual_seed(0)
    network, course = BeatNetwork(), Course(run.size.beat_steps, rate=4e-3)
    descend(network, [network.answer], partial(examples.loss, network), course, run.work / "beats.pt")
    export_beats(network, run.out)
