"""An Ardour project of one track, which holds the song."""

import base64
import os
import time
from pathlib import Path
from xml.etree import ElementTree

import song
import soundfile

EFFECT, KEYS = "Harmoscope", "Harmoscope Keys"
LIBRARIES = next(Path("/usr/lib").glob("ardour[0-9]*"))
TICKS_A_BEAT = 1920
# With these Ardour asks nothing at its start.
SETTINGS = f"""<Ardour>
  <Config>
    <Option name="hide-dummy-backend" value="0"/>
    <Option name="try-autostart-engine" value="1"/>
    <Option name="discover-plugins-on-start" value="0"/>
  </Config>
  <Extra><AudioMIDISetup><EngineStates>
    <State backend="None (Dummy)" driver="Normal Speed" device="Silence" input-device="" output-device=""
      sample-rate="{song.RATE_HZ}" buffer-size="1024" n-periods="0" input-latency="0" output-latency="0"
      input-channels="2" output-channels="2" lm-input="" lm-output="" active="1" use-buffered-io="0"
      midi-option="1 in, 1 out, Silence" lru="1"><MIDIDevices/></State>
  </EngineStates></AudioMIDISetup></Extra>
</Ardour>"""


class Project:
    def __init__(self, desk, channels):
        """A track of no channels is a MIDI track."""
        self.desk, self.folder = desk, desk.home / "project"
        self.file = self.folder / "project.ardour"
        desk.run(LIBRARIES / "ardour-vst3-scanner", desk.vst3, LD_LIBRARY_PATH=LIBRARIES)
        # Ardour distrusts a scan that is not newer than the plugin by the clock's whole seconds.
        for scan in desk.home.glob(".cache/ardour*/vst/*.v3i"):
            os.utime(scan, (time.time() + 2,) * 2)
        self.do("create", CHANNELS=channels, RATE=song.RATE_HZ)
        self.add_song(channels)

    def do(self, *steps, **variables):
        """Opens the project, takes some steps of ardour.lua, and closes it."""
        script = Path(__file__).with_suffix(".lua")
        variables |= {"PROJECT": self.folder, "STEP": ",".join(steps), "FRAMES": song.FRAMES}
        self.desk.run(f"{LIBRARIES.name}-lua", script, **variables)
        (self.folder / "finished").unlink()

    def add_song(self, channels):
        """Ardour can import only through its window, so this writes what an import would."""
        tree = ElementTree.parse(self.file)
        kind, files = (
            ("audio", [f"song{n}.wav" for n in range(channels)]) if channels else ("midi", ["song.mid"])
        )
        if channels:
            for name, samples in zip(files, song.samples(channels).T, strict=True):
                soundfile.write(self.media("audio") / name, samples, song.RATE_HZ, "FLOAT")
            ticks = song.SECONDS * int(tree.find("TempoMap").get("superclocks-per-second"))
            region = {"start": "a0", "length": f"a{ticks}@a0", "channels": str(channels)}
            region |= {"fade-in-active": "0", "fade-out-active": "0"}
        else:
            song.midi().save(self.media("midi") / files[0])
            region = {"start": "b0", "length": f"b{song.SECONDS * 2 * TICKS_A_BEAT}@b0"}
        for number, name in enumerate(files):
            source = str(9001 + number)
            ElementTree.SubElement(tree.find("Sources"), "Source", name=name, type=kind, id=source, flags="")
            region |= {f"source-{number}": source, f"master-source-{number}": source}
        ElementTree.SubElement(
            tree.find("Playlists/Playlist"), "Region", region, name="song", type=kind, id="9000"
        )
        tree.getroot().set("id-counter", "10000")
        tree.write(self.file)

    def media(self, kind):
        return next(self.folder.glob(f"interchange/*/{kind}files"))

    def states(self):
        """Each plugin's saved state, in the track's order."""
        chunks = ElementTree.parse(self.file).iterfind(".//Processor[@type='vst3']/vst3/chunk")
        return [base64.b64decode(chunk.text) for chunk in chunks]

    def open_with_editors(self):
        """Starts Ardour's window on the project, as if it had been saved with every plugin's editor open."""
        tree = ElementTree.parse(self.file)
        extra = (
            ElementTree.SubElement(tree.getroot(), "Extra")
            if tree.find("Extra") is None
            else tree.find("Extra")
        )
        windows, track = ElementTree.SubElement(extra, "UI"), tree.find("Routes/Route[@name='track']")
        for place, plugin in enumerate(track.iterfind("Processor[@type='vst3']")):
            window = {"name": f"P-{track.get('id')}-{plugin.get('id')}", "visible": "1", "custom-ui": "1"}
            corner = {"x-off": str(50 + 1150 * place), "y-off": "100", "x-size": "-1", "y-size": "-1"}
            ElementTree.SubElement(windows, "Window", window | corner)
        tree.write(self.file)

        settings = self.desk.home / ".config" / LIBRARIES.name
        (settings / f".a{LIBRARIES.name.removeprefix('ardour')}").touch()
        (settings / "config").write_text(SETTINGS)
        (settings / "instant.xml").write_text("<instant><no-memory-warning/></instant>")
        return self.desk.start("ardour", "--no-announcements", "--no-splash", self.file)
