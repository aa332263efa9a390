"""The app's inputs, on real sound servers with dummy devices, and on the keyboard of sequencer.c."""

import json
import os
import re
import struct
import time
import zlib

import song
import soundfile
from desk import wait_for


class App:
    def __init__(self, desk, **devices):
        self.desk, self.folder = desk, desk.home / ".config/harmoscope"
        self.folder.mkdir(parents=True)
        # The strip costs least to draw.
        settings = {"audio_input": "off", "midi_input": "off", "view": {"size": [600, 72]}}
        (self.folder / "app.json").write_text(json.dumps(settings | devices))
        desk.start_screen()
        self.program = desk.start(os.environ["HARMOSCOPE_PROGRAM"], **desk.with_sequencer())
        self.window = wait_for("the app", lambda: desk.windows("Harmoscope"))[0]
        wait_for("the app to paint", lambda: desk.is_painted(self.window))

    def warns(self, words):
        """What the window says of a device goes to standard error too."""
        wait_for(words, lambda: f"warning: {words}" in (self.desk.home / "harmoscope.log").read_text(), 30)

    def assert_heard_the_song_alone(self):
        self.desk.press(self.window, "alt+F4")
        assert self.program.wait(30) == 0
        history = zlib.decompress((self.folder / "free-play.history").read_bytes()[4:])
        song.assert_named(history)
        assert not re.search(b"F#|Gb", history), "the decoy was heard"


def write_songs(desk):
    """The song, and a decoy that is a tritone above it."""
    soundfile.write(desk.home / "song.wav", song.samples(1), song.RATE_HZ)
    soundfile.write(desk.home / "decoy.wav", song.samples(1, semitones=6), song.RATE_HZ)


def play_together(desk, *commands):
    assert [player.wait(60) for player in [desk.start(*it) for it in commands]] == [0] * len(commands)


def jack_port(desk, socket):
    """The app's port for one of the card's inputs."""
    listing = desk.ask("jack_lsp", "--connections", f"system:capture_{socket}").decode()
    return next(iter(listing.split()[1:]), None)


def test_the_last_of_eight_inputs_is_heard_by_default_when_jack_has_the_card(desk):
    write_songs(desk)
    desk.start_jack(song.RATE_HZ)
    app = App(desk, audio_input="automatic")
    port = wait_for("the app's ports", lambda: jack_port(desk, 8), 30)
    desk.run("sndfile-jackplay", f"--autoconnect={port}", "song.wav")
    app.assert_heard_the_song_alone()


def test_one_channel_is_heard_alone_after_jack_has_been_restarted(desk):
    write_songs(desk)
    server = desk.start_jack(44_100)
    app = App(desk, audio_input={"named": "JACK Input"}, audio_channels={"one": 7})
    wait_for("the app's ports", lambda: jack_port(desk, 8), 30)
    desk.end(server)
    app.warns("JACK Input: JACK server shut down")
    desk.start_jack(song.RATE_HZ)
    wait_for("the app's ports", lambda: jack_port(desk, 8), 30)
    songs = {7: "song.wav", 8: "decoy.wav"}
    play_together(
        desk, *(["sndfile-jackplay", f"--autoconnect={jack_port(desk, n)}", it] for n, it in songs.items())
    )
    app.assert_heard_the_song_alone()


def test_a_device_is_told_from_its_namesake_and_found_again_under_pulseaudio(desk):
    def plug_in(sink):
        options = [f"sink_name={sink}", "sink_properties=device.description=Interface", "rate=48000"]
        return desk.ask("pactl", "load-module", "module-null-sink", *options, "norewinds=1").decode().strip()

    def start_server():
        server = desk.start("pulseaudio", "-n", "--exit-idle-time=-1", "-L", "module-native-protocol-unix")
        wait_for("PulseAudio", lambda: desk.ask("pactl", "info"), 30)
        plug_in("first")
        return server

    def is_recorded():
        return desk.ask("pactl", "list", "short", "source-outputs")

    write_songs(desk)
    server, module = start_server(), plug_in("second")
    device = {"id": "pulseaudio:second.monitor", "name": "Monitor of Interface"}
    app = App(desk, audio_input={"device": device})
    wait_for("the app to record", is_recorded, 30)
    # The server moves the app's stream to the namesake, which the app must not put up with.
    desk.run("pactl", "unload-module", module)
    app.warns("Monitor of Interface is unplugged")
    wait_for("the app to let go", lambda: not is_recorded(), 30)
    plug_in("second")
    wait_for("the app to record again", is_recorded, 30)

    desk.end(server)
    start_server()
    plug_in("second")
    wait_for("the app to record from the new server", is_recorded, 30)
    play_together(desk, ["paplay", "-d", "second", "song.wav"], ["paplay", "-d", "first", "decoy.wav"])
    app.assert_heard_the_song_alone()


def test_a_keyboard_is_heard_each_time_that_it_is_plugged_in(desk):
    def connected():
        try:
            return os.open(desk.home / "keyboard", os.O_WRONLY | os.O_NONBLOCK)
        except OSError:
            return None

    def send(pipe, keys, velocity):
        """Note-ons with a time stamp, as the kernel's `snd_seq_event`."""
        os.write(pipe, b"".join(struct.pack("2B14x3B9x", 6, 1, 0, key, velocity) for key in keys))

    def warnings():
        return (desk.home / "harmoscope.log").read_text().count("Stage piano:Keys is unplugged")

    app = App(desk, midi_input={"device": {"id": "20:0", "name": "Stage piano:Keys"}})
    c, a_minor, f, g = song.CHORDS.values()
    for turn, (first, second) in enumerate([(c, a_minor), (f, g)]):
        wait_for("the keyboard to be missed", lambda turn=turn: warnings() > turn, 30)
        os.mkfifo(desk.home / "keyboard")
        pipe = wait_for("the app to connect", connected, 30)
        send(pipe, first, 90)
        time.sleep(1.5)
        send(pipe, first, 0)
        send(pipe, second, 90)
        time.sleep(1.5)
        # With keys down, which would spoil the next chord if they hung.
        (desk.home / "keyboard").unlink()
        os.close(pipe)
    app.assert_heard_the_song_alone()
