"""Dilated convolutions that find beats (Davies and Böck, 2019). src/rhythm/network.rs mirrors it."""

from torch import Tensor, nn
from torch.nn import functional

from .bridge import BEAT_FEATURES

WIDTH = 32
DILATIONS = (1, 2, 4, 8, 16, 32, 64, 128, 6)
BEAT, BAR_START, THIRDS = range(3)


class Taps(nn.Linear):
    """Reads several ticks, `dilation` apart and centred on its own. Beyond the ends are zeros."""

    def __init__(self, inputs: int, outputs: int, taps: int, dilation: int = 1) -> None:
        super().__init__(taps * inputs, outputs)
        self.taps, self.dilation = taps, dilation

    def forward(self, ticks: Tensor) -> Tensor:
        kernel = self.weight.unflatten(1, (self.taps, -1)).permute(0, 2, 1)[:, :, None]
        reach, image = self.taps // 2 * self.dilation, ticks.transpose(1, 2)[:, :, None]
        convolved = functional.conv2d(
            image, kernel, self.bias, padding=(0, reach), dilation=(1, self.dilation)
        )
        return convolved[:, :, 0].transpose(1, 2)


class BeatNetwork(nn.Module):
    """From (examples, ticks, features) to the log-odds of a beat, a bar's start and a beat in three."""

    def __init__(self) -> None:
        super().__init__()
        self.read = Taps(BEAT_FEATURES, 48, 3)
        self.narrow = nn.Linear(48, WIDTH)
        self.looks = nn.ModuleList(Taps(WIDTH, WIDTH, 5, dilation) for dilation in DILATIONS)
        self.mixes = nn.ModuleList(nn.Linear(WIDTH, WIDTH) for _ in DILATIONS)
        self.answer = nn.Linear(WIDTH, 3)

    def forward(self, features: Tensor) -> Tensor:
        ticks = self.narrow(self.read(features).relu())
        for look, mix in zip(self.looks, self.mixes, strict=True):
            ticks = ticks + mix(look(ticks).relu())
        return self.answer(ticks)

    def layers(self) -> list[nn.Linear]:
        pairs = (layer for pair in zip(self.looks, self.mixes, strict=True) for layer in pair)
        return [self.read, self.narrow, *pairs, self.answer]
