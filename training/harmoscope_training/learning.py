"""The losses and the training loop that all the networks share."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from .network import BASS, CHANGE, Network, harmony_logits, key_logits
from .targets import IGNORED, NO_CHORD, SLOTS, TRIADS

_TRIAD_OF = torch.tensor([*(root * SLOTS + triad for root in range(12) for triad in TRIADS), NO_CHORD])
_TO_TRIADS = functional.one_hot(_TRIAD_OF).float()

Batch = tuple[Tensor, Tensor, Tensor]
Loss = Callable[[Tensor, Tensor, Tensor], Tensor]


def _weighted(losses: Tensor, weights: Tensor) -> Tensor:
    return (losses * weights).sum() / weights.sum().clamp(min=1e-3)


def _cross_entropy(logits: Tensor, labels: Tensor, weights: Tensor) -> Tensor:
    losses = functional.cross_entropy(logits.flatten(0, 1), labels.flatten(), reduction="none")
    return _weighted(losses.view_as(weights), weights * (labels != IGNORED))


def chord_loss(outputs: Tensor, labels: Tensor, weights: Tensor, calm: float = 1.2) -> Tensor:
    """The triad counts once by itself and once more within the whole chord, since it matters most."""
    harmony, known = labels[..., 0].clamp(min=0), weights * (labels[..., 0] != IGNORED)
    chances = harmony_logits(outputs).softmax(-1)
    whole = -(chances.gather(-1, harmony[..., None])[..., 0] + 1e-5).log()
    triads, true_triads = chances @ _TO_TRIADS, _TRIAD_OF[harmony]
    right = triads.gather(-1, true_triads[..., None])[..., 0]
    triad = -(right + 1e-5).log()
    change = functional.binary_cross_entropy_with_logits(
        outputs[..., CHANGE].mean(-1), labels[..., 3].float()
    )
    bass = _cross_entropy(outputs[..., BASS], labels[..., 1], weights)
    # Belief that moves to another triad while the true one stays is what a viewer sees as flicker.
    moved = (triads[1:] - triads[:-1]).abs().sum(-1) / 2
    flicker = (moved * (true_triads[1:] == true_triads[:-1]) * (1 - right[1:])).mean()
    return _weighted(0.6 * whole + 0.4 * triad, known) + 0.25 * bass + 0.7 * change + calm * flicker


def key_loss(outputs: Tensor, labels: Tensor, weights: Tensor) -> Tensor:
    return _cross_entropy(key_logits(outputs), labels[..., 2], weights)


def midi_loss(outputs: Tensor, labels: Tensor, weights: Tensor) -> Tensor:
    return chord_loss(outputs, labels, weights, calm=1.8) + 0.5 * key_loss(outputs, labels, weights)


class _Muon(torch.optim.Optimizer):
    """Momentum whose matrix is orthogonalised (Jordan and others, 2024), for weights of any shape.

    It reaches a given loss in far fewer steps than Adam, and steps are what two cores are short of.
    """

    def __init__(self, parameters: list[Tensor], rate: float) -> None:
        super().__init__(parameters, {"lr": rate})

    @torch.no_grad()
    def step(self, closure: None = None) -> None:
        for group in self.param_groups:
            for weight in group["params"]:
                momentum = self.state[weight].setdefault("momentum", torch.zeros_like(weight))
                momentum.lerp_(weight.grad, 0.07)
                update = weight.grad.lerp(momentum, 0.93).reshape(-1, weight.shape[-1])
                tall = update.shape[0] > update.shape[1]
                update = (update.T if tall else update) / (update.norm() + 1e-9)
                for _ in range(5):
                    gram = update @ update.T
                    update = 3.4445 * update + (2.0315 * gram @ gram - 4.775 * gram) @ update
                update = (update.T if tall else update) * 0.2 * max(update.shape) ** 0.5
                weight.mul_(1 - 0.03 * group["lr"]).sub_(update.reshape_as(weight), alpha=group["lr"])


@dataclass(frozen=True)
class Course:
    steps: int
    # The network answers at every this many steps of an example.
    stride: int = 1
    rate: float = 5e-3


def train(network: Network, batch: Callable[[], Batch], loss: Loss, course: Course, checkpoint: Path) -> None:
    """`batch` gives features, labels and weights, steps first."""
    # Half precision is several times quicker where the processor has it, and slower where it has not.
    halved, stride = torch.cpu.get_capabilities().get("avx512_bf16", False), course.stride

    def lesson() -> Tensor:
        features, labels, weights = batch()
        triads = _TRIAD_OF[labels[..., 0].clamp(min=0)]
        changes = triads != torch.cat([triads[:1], triads[:-1]])
        labels, weights = torch.cat([labels, changes[..., None]], -1)[::stride], weights[::stride]
        with torch.autocast("cpu", torch.bfloat16, enabled=halved):
            answers = network(features, stride)
        live, review = (loss(out.float(), labels[: len(out)], weights[: len(out)]) for out in answers)
        return live + 0.8 * review

    descend(network, [network.live, network.review], lesson, course, checkpoint)


def descend(
    network: nn.Module, heads: list[nn.Module], lesson: Callable[[], Tensor], course: Course, checkpoint: Path
) -> None:
    """Lowers the loss that `lesson` gives for a new batch. A run goes on from its checkpoint."""
    steps, rate = course.steps, course.rate
    outer = {parameter for head in heads for parameter in head.parameters()}
    matrices = [p for p in network.parameters() if p.ndim > 1 and p not in outer]
    rest = [p for p in network.parameters() if p.ndim == 1 or p in outer]
    optimisers = [_Muon(matrices, rate), torch.optim.AdamW(rest, rate, weight_decay=0.01, fused=True)]
    torch.set_flush_denormal(True)
    recent, started, done = [], time.monotonic(), 0
    if checkpoint.exists():
        done, state = torch.load(checkpoint)
        network.load_state_dict(state)
    for step in range(done, steps):
        loss = lesson()
        network.zero_grad()
        loss.backward()
        torch.nn.utils.clip_grad_norm_(network.parameters(), 2)
        for optimiser in optimisers:
            optimiser.param_groups[0]["lr"] = rate * min(
                (step + 1 - done) / 60, 1, 0.01 + 1.4 * (1 - step / steps)
            )
            optimiser.step()
        recent.append(loss.item())
        if (step + 1) % 250 == 0 or step + 1 == steps:
            progress, seconds = f"{checkpoint.stem} {step + 1}/{steps}", time.monotonic() - started
            print(f"{progress}: loss {np.mean(recent[-250:]):.3f}, {seconds:.0f} s", flush=True)
            torch.save((step + 1, network.state_dict()), checkpoint)
