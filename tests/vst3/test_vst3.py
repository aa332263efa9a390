"""The VST3 bundle in DawDreamer, a JUCE host. `cargo xtask test` names the bundle in HARMOSCOPE_VST3."""

import base64
import json
import os
import re
import struct
import zlib
from pathlib import Path

import dawdreamer
import numpy as np
import pytest

RATE_HZ = 48_000
PROGRESSION = [[48, 60, 64, 67], [45, 57, 60, 64], [41, 57, 60, 65], [43, 55, 59, 62]]
BAR_SECONDS = 2
FIXTURE = json.loads((Path(__file__).parents[1] / "fixtures" / "state-v1.json").read_text())
# JUCE's own base 64, which puts the lowest bits first.
DIGITS = ".ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+"


class Host:
    def __init__(self, folder, block_frames=500):
        self.folder = folder
        self.engine = dawdreamer.RenderEngine(RATE_HZ, block_frames)
        self.plugin = self.engine.make_plugin_processor("harmoscope", os.environ["HARMOSCOPE_VST3"])

    def play(self, stereo):
        inputs = np.zeros((self.plugin.get_num_input_channels(), stereo.shape[1]), np.float32)
        inputs[:2] = stereo
        source = self.engine.make_playback_processor("source", inputs)
        self.engine.load_graph([(source, []), (self.plugin, ["source"])])
        self.engine.render(stereo.shape[1] / RATE_HZ)
        return self.engine.get_audio()

    def assert_heard(self, names):
        """DawDreamer drops a plugin's MIDI output, so this looks in the saved history.

        That holds each chord's name once, after its length, in order of first appearance.
        """
        history = zlib.decompress(base64.b64decode(self.save()["fields"]["history"])[4:])
        places = [history.index(bytes([len(name)]) + name.encode()) for name in names]
        assert places == sorted(places)

    def values(self):
        return [self.plugin.get_parameter_text(index) for index in range(10)]

    def save(self):
        self.plugin.save_state(str(self.folder / "state"))
        length, digits = re.search(rb"<IComponent>(\d+)\.(.*)</", (self.folder / "state").read_bytes()).group(
            1, 2
        )
        digits = digits.decode().partition("<")[0]
        number = sum(DIGITS.index(digit) << 6 * place for place, digit in enumerate(digits))
        return json.loads(number.to_bytes(int(length), "little"))

    def load(self, state):
        data = state if isinstance(state, bytes) else json.dumps(state).encode()
        number = int.from_bytes(data, "little")
        digits = "".join(DIGITS[number >> bit & 63] for bit in range(0, 8 * len(data), 6))
        xml = f"<VST3PluginState><IComponent>{len(data)}.{digits}</IComponent></VST3PluginState>".encode()
        (self.folder / "state").write_bytes(b"VC2!" + struct.pack("<I", len(xml)) + xml + b"\0")
        self.plugin.load_state(str(self.folder / "state"))


@pytest.fixture
def host(tmp_path):
    return Host(tmp_path)


def song():
    seconds = np.arange(BAR_SECONDS * RATE_HZ) / RATE_HZ
    bars = [
        sum(
            np.sin(2 * np.pi * partial * 440 * 2 ** ((key - 69) / 12) * seconds) / partial**1.5
            for key in keys
            for partial in range(1, 6)
        )
        for keys in PROGRESSION
    ]
    return np.outer([0.1, 0.07], np.concatenate(bars)).astype(np.float32)


def test_the_parameters_have_their_names_and_defaults(host):
    assert dict(zip(map(host.plugin.get_parameter_name, range(10)), host.values(), strict=True)) == {
        "Source": "Auto",
        "Key": "Auto",
        "Response": "50%",
        "Key Memory": "Section",
        "Vocabulary": "Extended",
        "Tuning": "Auto",
        "Pedal": "Follow",
        "Channel 10": "Drums",
        "Hold": "Off",
        "MIDI Out": "Through",
    }


def test_audio_passes_bit_for_bit_with_no_latency(host):
    noise = np.random.default_rng(1).normal(size=(2, RATE_HZ)).astype(np.float32)
    assert host.play(noise).tobytes() == noise.tobytes()
    assert host.plugin.get_latency_samples() == 0


def test_chords_are_heard_in_audio(host):
    host.play(song())
    host.assert_heard(["C", "Am", "F", "G"])


def test_chords_are_heard_in_midi(host):
    for bar, keys in enumerate([[51, 55, 58], [48, 51, 55, 58], [46, 50, 53, 56]]):
        for key in keys:
            host.plugin.add_midi_note(key, 90, bar * BAR_SECONDS, BAR_SECONDS)
    host.play(np.zeros((2, 3 * BAR_SECONDS * RATE_HZ)))
    host.assert_heard(["Eb", "Cm7", "Bb7"])


def plain_history(fields):
    return zlib.decompress(base64.b64decode(fields["history"])[4:])


def test_the_first_versions_state_comes_back_before_and_after_playing(host):
    for _ in range(2):
        host.load(FIXTURE)
        assert host.values() == [
            "MIDI",
            "C major",
            "25%",
            "Song",
            "Sevenths",
            "432.0 Hz",
            "Ignore",
            "Notes",
            "On",
            "Bass",
        ]
        saved, first = host.save()["fields"], FIXTURE["fields"]
        # Later versions add lists at the end, and this history has nothing in them.
        assert plain_history(saved) == plain_history(first) + bytes(16)
        assert json.loads(saved["parameters"]) == json.loads(first["parameters"]) | {
            "bypass": 0,
            "key_source": 0,
        }
        assert json.loads(saved["view"]).items() >= json.loads(first["view"]).items()
        assert saved["version"] == first["version"]
        host.plugin.set_parameter(0, 0)
        host.plugin.set_parameter(8, 0)
        host.play(song())
        assert plain_history(host.save()["fields"]) != plain_history(saved)


@pytest.mark.parametrize("change", [{"version": "2"}, {"history": "AAAA"}, {"view": "{}"}])
def test_a_newer_or_damaged_state_does_not_replace_a_good_one(host, change):
    host.load(FIXTURE)
    before = host.save()
    host.load({**FIXTURE, "params": {"source": {"i32": 99}}, "fields": FIXTURE["fields"] | change})
    host.load(b"\xff\x00 not a state")
    assert host.save() == before
