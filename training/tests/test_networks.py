"""Export, and the whole of training at a small size. `cargo xtask training` installs what these need."""

import subprocess
import sys

import pytest
from harmoscope_training.bridge import FEATURES, ROOT, SEMITONES

torch = pytest.importorskip("torch")

from harmoscope_training.export import export, restore  # noqa: E402
from harmoscope_training.network import audio_network, key_network, midi_network  # noqa: E402

NETWORKS = {"audio": audio_network, "midi": midi_network, "key": key_network}


@pytest.mark.parametrize("name", NETWORKS)
def test_the_shipped_weights_give_the_answers_that_rust_is_tested_against(name, tmp_path):
    import numpy as np

    network = NETWORKS[name]()
    restore(network, ROOT / "assets" / f"{name}.weights")
    export(network, name, tmp_path)
    answers = (
        np.loadtxt(root / "tests" / "fixtures" / "networks" / f"{name}.txt") for root in (ROOT, tmp_path)
    )
    assert np.allclose(*answers, atol=0.02)


def test_an_exported_network_reads_back_the_same(tmp_path):
    torch.manual_seed(0)
    network, copy, features = audio_network(), audio_network(), torch.rand(30, 2, SEMITONES, FEATURES)
    export(network, "audio", tmp_path)
    assert not torch.allclose(network(features)[0], copy(features)[0], atol=1e-3)
    restore(copy, tmp_path / "assets" / "audio.weights")
    for own, copied in zip(network(features), copy(features), strict=True):
        assert torch.allclose(own, copied, atol=1e-3)


def test_transposed_notes_give_transposed_answers():
    torch.manual_seed(0)
    network, features = midi_network(), torch.zeros(25, 1, SEMITONES, FEATURES)
    with torch.no_grad():
        # Octaves are told apart, so the notes and the taps that read them must each stay within theirs.
        network.front.semitone.bias[:] = 0
        network.front.harmonics.weight.view(16, -1, 8)[:, [0, 1, 11, 12]] = 0
    features[:, :, 38:40] = torch.rand(25, 1, 2, FEATURES)
    live, moved = network(features)[0], network(features.roll(1, 2))[0]
    assert not torch.allclose(live, moved, atol=1e-5)
    assert torch.allclose(live.roll(1, 2), moved, atol=1e-5)


def test_the_one_command_runs_every_stage_and_goes_on_where_it_stopped(corpus_folder, tmp_path):
    work = tmp_path / "work"
    command = [sys.executable, "-m", "harmoscope_training", corpus_folder, "--size", "trial", "--work", work]

    def run():
        printed = subprocess.run(
            command, cwd=ROOT / "training", check=True, stdout=subprocess.PIPE, text=True
        ).stdout
        return printed, {name: (work / "assets" / f"{name}.weights").read_bytes() for name in NETWORKS}

    printed, weights = run()
    for name, network in NETWORKS.items():
        assert f"{name} 2/2" in printed
        assert len(weights[name]) == (ROOT / "assets" / f"{name}.weights").stat().st_size
        restore(trained := network(), work / "assets" / f"{name}.weights")
        assert all(parameter.isfinite().all() for parameter in trained.parameters())
    printed, again = run()
    assert "done" not in printed and "2/2" not in printed
    assert again == weights
