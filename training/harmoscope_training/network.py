"""The networks, which treat the twelve roots alike. src/engine/network mirrors them layer for layer."""

import torch
from torch import Tensor, nn
from torch.nn import functional

from .bridge import FEATURES, KEY_FEATURES, SEMITONES
from .targets import SLOTS

# A pitch is read with its neighbours, its harmonics, and the pitches whose harmonic it could be.
HARMONIC_TAPS = (-28, -24, -19, -12, -2, -1, 0, 1, 2, 12, 19, 24, 28)
OCTAVES = 6


class Circular(nn.Module):
    """Lets each root read all twelve, with weights that depend only on the interval between them."""

    def __init__(self, inputs: int, outputs: int) -> None:
        super().__init__()
        self.weight = nn.Parameter(torch.randn(12, inputs, outputs) * (1.5 / (12 * inputs)) ** 0.5)
        self.bias = nn.Parameter(torch.zeros(outputs))

    def forward(self, roots: Tensor) -> Tensor:
        blocks = torch.stack([self.weight.roll(root, 0) for root in range(12)], dim=2)
        mixed = torch.addmm(
            self.bias.repeat(12),
            roots.reshape(-1, blocks.shape[0] * blocks.shape[1]),
            blocks.flatten(2).flatten(0, 1),
        )
        return mixed.view(*roots.shape[:-1], -1)


class Pitches(nn.Module):
    """From the features of each semitone to those of each pitch class."""

    def __init__(self) -> None:
        super().__init__()
        self.semitone = nn.Linear(FEATURES, 8)
        self.harmonics = nn.Linear(8 * len(HARMONIC_TAPS), 16)
        self.octaves = nn.Linear(16 * OCTAVES, 32)
        # The semitone that each tap reads, by pitch class and then octave. One past the last is silence.
        read = torch.arange(12 * OCTAVES).view(OCTAVES, 12).T.reshape(-1, 1) + torch.tensor(HARMONIC_TAPS)
        self.taps = read.where((read >= 0) & (read < SEMITONES), SEMITONES).flatten()

    def forward(self, features: Tensor) -> Tensor:
        # With the examples last, gathering the taps copies long runs, which is several times quicker.
        columns = features.flatten(0, 1).flatten(1).T.reshape(SEMITONES, FEATURES, -1)
        semitones = functional.pad(_each(self.semitone, columns), (0, 0, 0, 0, 0, 1))
        pitches = _each(
            self.harmonics, semitones.index_select(0, self.taps).view(12 * OCTAVES, -1, columns.shape[-1])
        )
        classes = _each(self.octaves, pitches.view(12, -1, columns.shape[-1]))
        return classes.flatten(0, 1).T.reshape(*features.shape[:2], 12, -1)


def _each(layer: nn.Linear, columns: Tensor) -> Tensor:
    """A layer and its rectifier on (pitches, inputs, examples)."""
    return torch.baddbmm(layer.bias[:, None], layer.weight.expand(len(columns), -1, -1), columns).relu()


class Network(nn.Module):
    """A memory for each root, a live answer, and a review of the step `lookahead` steps back.

    Inputs are (steps, batch, ...). Both answers are (steps, batch, 12, outputs); the review's step `i`
    is about step `i` too, and is only known `lookahead` steps later.
    """

    def __init__(
        self, front: nn.Module, outputs: int, review_taps: tuple[int, ...], memory: int = 64
    ) -> None:
        super().__init__()
        self.review_taps = review_taps
        self.front = front
        self.gather = Circular(32, 48)
        self.memory = nn.LSTM(48, memory)
        self.summary = nn.Linear(48 + memory, 32)
        self.compare = Circular(32, 32)
        self.live = nn.Linear(64, outputs)
        self.review_read = nn.Linear(32 * len(review_taps), 32)
        self.review_compare = Circular(32, 32)
        self.review = nn.Linear(64, outputs)
        with torch.no_grad():
            self.memory.bias_hh_l0[memory : 2 * memory] = torch.linspace(0, 4, memory)

    @property
    def lookahead(self) -> int:
        return self.review_taps[-1]

    def forward(self, features: Tensor, stride: int = 1) -> tuple[Tensor, Tensor]:
        """Answers at every `stride`th step."""
        gathered = self.gather(self.front(features)).relu()
        remembered = self.memory(gathered.flatten(1, 2))[0].unflatten(1, (-1, 12))
        summary = self.summary(torch.cat([gathered, remembered], -1)).relu()
        now = summary[::stride].contiguous()
        live = self.live(torch.cat([now, self.compare(now).relu()], -1))

        reviewed = torch.arange(0, len(summary) - self.lookahead, stride)
        padded = functional.pad(summary, (0, 0, 0, 0, 0, 0, -self.review_taps[0], 0))
        taps = padded.index_select(
            0, torch.cat([reviewed + tap - self.review_taps[0] for tap in self.review_taps])
        )
        read = self.review_read(torch.cat(taps.chunk(len(self.review_taps)), -1)).relu()
        return live, self.review(torch.cat([read, self.review_compare(read).relu()], -1))


# Each root's outputs: its harmonies, then these. The two that belong to no root are averaged over all.
BASS, NOTHING, CHANGE, MAJOR_KEY, MINOR_KEY = range(SLOTS, SLOTS + 5)


def audio_network() -> Network:
    return Network(Pitches(), CHANGE + 1, (-3, 0, 3, 7, 13, 21))


def midi_network() -> Network:
    return Network(Pitches(), MINOR_KEY + 1, (-1, 0, 1, 2, 4, 7, 12, 20))


def key_network() -> Network:
    return Network(nn.Sequential(nn.Linear(KEY_FEATURES, 32), nn.ReLU()), 2, (-1, 0, 6, 14, 24), memory=32)


def harmony_logits(outputs: Tensor) -> Tensor:
    return torch.cat([outputs[..., :BASS].flatten(-2), outputs[..., NOTHING].mean(-1, keepdim=True)], -1)


def key_logits(outputs: Tensor) -> Tensor:
    """From the last two outputs of each root, the twelve major keys and then the minor ones."""
    return outputs[..., -2:].transpose(-1, -2).flatten(-2)
