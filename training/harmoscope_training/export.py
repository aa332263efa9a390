"""Writes a network as src/engine/network/weights.rs describes, and its answers for the tests."""

import struct

import numpy as np
import torch
from torch import Tensor, nn

from .bridge import FEATURES, KEY_FEATURES, ROOT, SEMITONES
from .network import Circular, Network, Pitches

_CHECKED_STEPS = 40


def _matrix(layer: nn.Module) -> tuple[Tensor, Tensor]:
    """The weights, with a row for each input, and the biases."""
    if isinstance(layer, nn.LSTM):
        return torch.cat([layer.weight_ih_l0, layer.weight_hh_l0], 1).T, layer.bias_ih_l0 + layer.bias_hh_l0
    return layer.weight.flatten(0, 1) if isinstance(layer, Circular) else layer.weight.T, layer.bias


@torch.no_grad()
def export(network: Network, name: str) -> None:
    front = network.front
    layers = [network.gather, network.memory, network.summary, network.compare, network.live]
    layers += [network.review_read, network.review_compare, network.review]
    layers += [front.semitone, front.harmonics, front.octaves] if isinstance(front, Pitches) else [front[0]]
    packed = struct.pack(f"<B{len(network.review_taps)}b", len(network.review_taps), *network.review_taps)
    for weights, biases in map(_matrix, layers):
        scale = float(weights.abs().max()) / 32767
        packed += struct.pack("<HHf", *weights.shape, scale)
        packed += (weights / scale).round().numpy().astype("<i2").tobytes() + biases.detach().numpy().astype(
            "<f4"
        ).tobytes()
    (ROOT / "assets" / f"{name}.weights").write_bytes(packed)

    shape = (SEMITONES, FEATURES) if isinstance(front, Pitches) else (12, KEY_FEATURES)
    i, step = torch.arange(shape[0] * shape[1]), torch.arange(_CHECKED_STEPS)[:, None]
    live, review = network((((i * i * 7 + i * 13 + step // 8 * i * 29) % 101 / 100) ** 4).view(-1, 1, *shape))
    np.savetxt(
        ROOT / "tests" / "fixtures" / "networks" / f"{name}.txt",
        torch.cat([live[-1, 0], review[-1, 0]]).numpy(),
        "%.3f",
    )
