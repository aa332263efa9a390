"""Runs programs in a home folder of their own, on a virtual screen, and ends them afterwards."""

import os
import re
import struct
import subprocess
import time
from pathlib import Path

import numpy as np

PATIENCE_SECONDS = 180


def wait_for(what, condition, seconds=PATIENCE_SECONDS):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, f"waited in vain for {what}"
        time.sleep(0.25)
    return result


class Desk:
    def __init__(self, home: Path):
        self.home = home
        self.clap = home / ".clap/Harmoscope.clap"
        self.vst3 = home / ".vst3/Harmoscope.vst3"
        self.running = []
        (home / "alsa.conf").write_text("seq.default.type hw\n")
        # Nothing of the user's own is reached: not their screen, settings, sound server or desktop services.
        self.environment = {
            "PATH": os.environ["PATH"],
            "HOME": str(home),
            "LANG": "C.UTF-8",
            "XDG_RUNTIME_DIR": str(home),
            "DBUS_SESSION_BUS_ADDRESS": f"unix:path={home}/no-bus",
            "ALSA_CONFIG_PATH": str(home / "alsa.conf"),
            "JACK_DEFAULT_SERVER": f"harmoscope-{os.getpid()}",
            "JACK_NO_START_SERVER": "1",
            "JACK_NO_AUDIO_RESERVATION": "1",
            "LP_NUM_THREADS": "0",
        }

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for process in reversed(self.running):
            self.end(process)
        for log in sorted(self.home.glob("*.log")):
            print(f"{log}:\n{log.read_text(errors='replace')[-3000:]}")

    def start(self, *command, stdout=None, **variables):
        with open(self.home / f"{Path(command[0]).name}.log", "a") as log:
            environment = self.environment | {name: str(value) for name, value in variables.items()}
            process = subprocess.Popen(
                command,
                env=environment,
                cwd=self.home,
                stdin=subprocess.DEVNULL,
                stdout=stdout or log,
                stderr=log,
            )
        self.running.append(process)
        return process

    def run(self, *command, seconds=PATIENCE_SECONDS, **variables):
        status = self.start(*command, **variables).wait(seconds)
        assert status == 0, f"{command[0]} ended with status {status}"

    def ask(self, *command) -> bytes:
        return subprocess.run(command, env=self.environment, capture_output=True, timeout=60).stdout

    def end(self, process):
        if process.poll() is not None:
            return
        process.terminate()
        try:
            process.communicate(timeout=10)
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()

    def start_screen(self):
        options = ["-displayfd", "1", "-screen", "0", "2400x1400x24", "-nolisten", "tcp", "-noreset"]
        server = self.start("Xvfb", *options, stdout=subprocess.PIPE)
        self.environment["DISPLAY"] = f":{int(server.stdout.readline())}"
        self.start("openbox")
        wait_for(
            "a window manager", lambda: b"window id" in self.ask("xprop", "-root", "_NET_SUPPORTING_WM_CHECK")
        )

    def start_jack(self, rate_hz):
        server = self.start(
            "jackd",
            "--no-realtime",
            "--sync",
            "-d",
            "dummy",
            "-r",
            str(rate_hz),
            "-p",
            "1024",
            "--capture",
            "8",
        )
        self.run("jack_wait", "--wait", "--timeout", "30")
        return server

    def with_sequencer(self) -> dict[str, Path]:
        """The variables with which a program gets sequencer.c for its MIDI."""
        library = self.home / "sequencer.so"
        if not library.exists():
            self.run("cc", "-shared", "-fPIC", "-o", library, Path(__file__).with_name("sequencer.c"))
        return {"LD_PRELOAD": library}

    def press(self, window: int, *keys: str):
        self.xdotool("windowactivate", "--sync", window, "key", *keys)

    def click(self, window: int, *places: tuple[int, int]):
        for place in places:
            self.xdotool("mousemove", "--window", window, *place, "sleep", 0.5, "click", 1, "sleep", 1.5)

    def drag(self, start: tuple[int, tuple[int, int]], end: tuple[int, tuple[int, int]]):
        """Each is a window and a place in it."""
        nudge = ["sleep", 0.5, "mousemove_relative", 12, 12, "sleep", 1]
        self.xdotool("mousemove", "--window", start[0], *start[1], "sleep", 0.5, "mousedown", 1, *nudge)
        self.xdotool("mousemove", "--window", end[0], *end[1], *nudge, "mouseup", 1)

    def xdotool(self, *words) -> str:
        return self.ask("xdotool", *map(str, words)).decode()

    def windows(self, title: str) -> list[int]:
        """The managed windows whose titles match, oldest first."""
        listed = re.findall(rb"0x\w+", self.ask("xprop", "-root", "_NET_CLIENT_LIST"))
        windows = [int(number, 16) for number in listed]
        return [window for window in windows if re.search(title, self.xdotool("getwindowname", window))]

    def size(self, window: int) -> tuple[int, int]:
        width, height = re.search(
            r"Geometry: (\d+)x(\d+)", self.xdotool("getwindowgeometry", window)
        ).groups()
        return int(width), int(height)

    def child(self, window: int, title: str) -> int | None:
        found = re.search(rf'(0x\w+) "{title}"', self.ask("xwininfo", "-tree", "-id", str(window)).decode())
        return found and int(found[1], 16)

    def is_painted(self, window: int) -> bool:
        """An editor that has drawn anything has text, whose soft edges have many colours."""
        dump = self.ask("xwd", "-silent", "-nobdrs", "-id", str(window))
        if not dump:
            return False
        header = struct.unpack(">25I", dump[:100])
        pixels = np.frombuffer(dump, np.uint32, offset=header[0] + 12 * header[19]) & 0xFFFFFF
        return len(np.unique(pixels)) > 50
