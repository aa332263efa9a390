"""Writes and reads a network as src/engine/network/weights.rs describes, with its answers for the tests."""

import struct
from collections.abc import Iterable
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn

from .beat_network import BeatNetwork
from .bridge import BEAT_FEATURES, FEATURES, KEY_FEATURES, SEMITONES
from .network import Circular, Network, Pitches
from .targets import SLOTS

_CHECKED_STEPS = 40
_UNLIKELY = -8.0


def _matrix(layer: nn.Module) -> tuple[Tensor, Tensor]:
    """The weights, with a row for each input, and the biases."""
    if isinstance(layer, nn.LSTM):
        return torch.cat([layer.weight_ih_l0, layer.weight_hh_l0], 1).T, layer.bias_ih_l0 + layer.bias_hh_l0
    return layer.weight.flatten(0, 1) if isinstance(layer, Circular) else layer.weight.T, layer.bias


def _layers(network: Network) -> list[nn.Module]:
    front = network.front
    layers = [network.gather, network.memory, network.summary, network.compare, network.live]
    layers += [network.review_read, network.review_compare, network.review]
    return layers + (
        [front.semitone, front.harmonics, front.octaves] if isinstance(front, Pitches) else [front[0]]
    )


def _packed(layers: Iterable[nn.Module]) -> bytes:
    packed = b""
    for weights, biases in map(_matrix, layers):
        scale = float(weights.abs().max()) / 32767
        packed += struct.pack("<HHf", *weights.shape, scale)
        packed += (weights / scale).round().numpy().astype("<i2").tobytes()
        packed += biases.detach().numpy().astype("<f4").tobytes()
    return packed


def _checked_input(width: int) -> Tensor:
    i, step = torch.arange(width), torch.arange(_CHECKED_STEPS)[:, None]
    return ((i * i * 7 + i * 13 + step // 8 * i * 29) % 101 / 100) ** 4


def _write(root: Path, name: str, weights: bytes, answers: Tensor) -> None:
    assets, fixtures = root / "assets", root / "tests" / "fixtures" / "networks"
    for folder in (assets, fixtures):
        folder.mkdir(parents=True, exist_ok=True)
    (assets / f"{name}.weights").write_bytes(weights)
    np.savetxt(fixtures / f"{name}.txt", answers.numpy(), "%.3f")


@torch.no_grad()
def export(network: Network, name: str, root: Path) -> None:
    """Writes into `assets` and `tests/fixtures/networks` under `root`."""
    taps = struct.pack(f"<B{len(network.review_taps)}b", len(network.review_taps), *network.review_taps)
    shape = (SEMITONES, FEATURES) if isinstance(network.front, Pitches) else (12, KEY_FEATURES)
    live, review = network(_checked_input(shape[0] * shape[1]).view(-1, 1, *shape))
    _write(root, name, taps + _packed(_layers(network)), torch.cat([live[-1, 0], review[-1, 0]]))


@torch.no_grad()
def export_beats(network: BeatNetwork, root: Path) -> None:
    _write(root, "beats", _packed(network.layers()), network(_checked_input(BEAT_FEATURES)[None])[0])


@torch.no_grad()
def restore(network: Network, path: Path) -> None:
    """Reads exported weights back. Chord types that they lack start as unlikely, and inputs as unused."""
    data = path.read_bytes()
    at = 1 + data[0]
    for layer in _layers(network):
        inputs, outputs, scale = struct.unpack_from("<HHf", data, at)
        weights = torch.from_numpy(np.frombuffer(data, "<i2", inputs * outputs, at + 8) * np.float32(scale))
        at += 8 + 2 * inputs * outputs
        weights, biases = weights.view(inputs, outputs), torch.tensor(np.frombuffer(data, "<f4", outputs, at))
        at += 4 * outputs
        if isinstance(layer, nn.LSTM):
            layer.weight_ih_l0[:], layer.weight_hh_l0[:] = weights.T.split(
                [layer.input_size, layer.hidden_size], 1
            )
            layer.bias_ih_l0[:], layer.bias_hh_l0[:] = 0, biases
            continue
        own_weights, own_biases = _matrix(layer)
        # New chord types come last among the types, before the lone note.
        added = len(own_biases) - outputs
        places = [output + added * (output >= SLOTS - 1 - added) for output in range(outputs)]
        own_weights[:], own_biases[:] = 0, _UNLIKELY
        own_weights[:inputs, places], own_biases[places] = weights, biases
