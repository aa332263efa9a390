"""A Qtractor session whose tracks hold the song, driven through its window."""

import base64
import re
import signal
import subprocess
import time
import zlib
from itertools import starmap
from xml.etree import ElementTree

import song
import soundfile
from desk import wait_for

# Each plugin's place in the bundle, and its label.
EFFECT, KEYS = (0, "Harmoscope"), (1, "Harmoscope_Keys")
SHORTCUTS = {
    "transportPlay": "F5",
    "trackExportAudio": "F6",
    "trackNavigateFirst": "F7",
    "trackRemove": "F8",
    "transportStop": "F11",
    "fileExit": "F12",
}
SETTINGS = """[Options]
Display\\ConfirmRemove=false
Display\\StdoutCapture=false
Audio\\ExportFormat=3
Audio\\CaptureFormat=3
[Default]
SessionBackup=false
[Shortcuts]
""" + "".join(f"qtractorMainForm\\{action}Action={key}\n" for action, key in SHORTCUTS.items())


def element(tag, *children, **attributes):
    """A child is an element, or a dictionary of tags and their text."""
    parent = ElementTree.Element(tag, attributes)
    for child in children:
        if isinstance(child, dict):
            for name, text in child.items():
                ElementTree.SubElement(parent, name).text = str(text)
        else:
            parent.append(child)
    return parent


class Session:
    def __init__(self, desk, channels, *chains):
        """A track for each chain of plugins. Tracks of no channels are MIDI tracks."""
        self.desk, self.file = desk, desk.home / "session.qtr"
        settings = desk.home / ".config/rncbc.org/Qtractor.conf"
        settings.parent.mkdir(parents=True)
        settings.write_text(SETTINGS)
        kind = "audio" if channels else "midi"
        media = desk.home / ("song.wav" if channels else "song.mid")
        if channels:
            soundfile.write(media, song.samples(channels), song.RATE_HZ, "FLOAT")
        else:
            song.midi().save(media)

        def plugin(index, label):
            fields = {"filename": desk.clap, "index": index, "label": label, "activated": "true"}
            return element("plugin", fields, type="CLAP")

        def track(number, chain):
            place = element("properties", {"start": 0, "offset": 0, "length": song.FRAMES})
            clip = element("clip", place, element(f"{kind}-clip", {"filename": media, "track-channel": 0}))
            buses = element("properties", {"input-bus": "Master", "output-bus": "Master"})
            plugins = element("plugins", *starmap(plugin, chain))
            return element("track", buses, element("clips", clip), plugins, name=str(number), type=kind)

        bus = {"name": "Master", "mode": "duplex"}
        devices = element(
            "devices",
            element("audio-engine", element("audio-bus", {"channels": channels or 2}, **bus)),
            element("midi-engine", element("midi-bus", **bus)),
        )
        timing = {"directory": desk.home, "sample-rate": song.RATE_HZ, "tempo": 120, "ticks-per-beat": 960}
        tracks = element("tracks", *starmap(track, enumerate(chains)))
        root = element("session", element("properties", timing), devices, tracks, name="song")
        ElementTree.ElementTree(root).write(self.file)

    def open(self):
        self.program = self.desk.start("qtractor", self.file, **self.desk.with_sequencer())
        self.window = wait_for("the session", lambda: self.desk.windows(self.file.name))[0]

    def do(self, action):
        self.desk.press(self.window, SHORTCUTS[action])

    def play(self):
        clock = self.desk.start("jack_showtime", stdout=subprocess.PIPE)
        frames = (int(re.search(rb"frame = (\d+)", line)[1]) for line in clock.stdout)

        def reaches(frame, seconds):
            deadline = time.monotonic() + seconds
            return next(now for now in frames if now >= frame or time.monotonic() > deadline) >= frame

        # Keys do nothing for a moment after the window has opened.
        wait_for("the song's start", lambda: self.do("transportPlay") or reaches(1, 5))
        assert reaches(song.FRAMES, 60)
        self.desk.end(clock)
        self.do("transportStop")

    def bounce(self):
        self.do("trackExportAudio")
        dialog = wait_for("the export dialog", lambda: self.desk.windows("Export Audio"))[0]
        # The first of its outputs.
        self.desk.xdotool("mousemove", "--window", dialog, 280, 145, "click", 1)
        self.desk.press(dialog, "Return")
        wait_for("the export", lambda: not self.desk.windows("Export Audio"))
        return soundfile.read(self.desk.home / "song-export-1.wav", dtype="float32", always_2d=True)[0]

    def save(self):
        """Returns each plugin's state. The signal saves even a session that has not changed."""
        self.file.unlink()
        self.program.send_signal(signal.SIGUSR1)
        wait_for("the saved session", lambda: self.file.exists() and "</session>" in self.file.read_text())
        states = ElementTree.parse(self.file).iterfind("tracks/track/plugins/plugin/configs/config")
        return [zlib.decompress(base64.b64decode(state.text)[4:]) for state in states]

    def close(self):
        self.do("fileExit")
        assert self.program.wait(60) == 0
