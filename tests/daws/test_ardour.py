"""The VST3 in Ardour, on its dummy backend, driven through Lua."""

import mido
import numpy as np
import pytest
import song
import soundfile
from ardour import EFFECT, KEYS, Project
from desk import wait_for

# In a window of the default size.
MORE_BUTTON, STRIP_CHOICE, GRIP = (958, 20), (958, 104), (936, 513)


def reopen_and_remove(project):
    saved = project.states()
    project.do("reopen")
    assert list(map(song.history, project.states())) == list(map(song.history, saved))
    project.do("remove")
    assert project.states() == []


def painted_editor(desk, frame):
    editor = wait_for("an editor", lambda: desk.child(frame, "Harmoscope"))
    wait_for("an editor to paint", lambda: desk.is_painted(editor), 30)
    return editor


def bounced(project):
    return np.stack(
        [
            soundfile.read(file, dtype="float32")[0]
            for file in sorted(project.media("audio").glob("*bounce*"))
        ],
        1,
    )


@pytest.mark.parametrize("channels", [1, 2], ids=["mono", "stereo"])
def test_an_audio_track(desk, channels):
    project = Project(desk, channels)
    project.do("insert", "play", PLUGINS=f"{EFFECT},{KEYS}")
    effect, _keys = project.states()
    song.assert_heard(effect)

    project.do("bounce")
    assert bounced(project).tobytes() == song.samples(channels).tobytes()
    song.assert_heard(project.states()[0])
    reopen_and_remove(project)


def test_a_midi_track(desk):
    project = Project(desk, 0)
    # The effect hears only the notes that the instrument passes on.
    project.do("insert", "play", PLUGINS=f"{KEYS},{EFFECT}")
    keys, effect = project.states()
    song.assert_heard(keys)
    song.assert_heard(effect)

    project.do("bounce")
    assert bounced(project).shape == (song.FRAMES, 2) and not bounced(project).any()
    reopen_and_remove(project)


def test_editors_that_were_saved_open_paint_and_shrink_to_the_strip(desk):
    project = Project(desk, 0)
    project.do("insert", PLUGINS=f"{KEYS},{EFFECT}")
    desk.start_screen()
    ardour = project.open_with_editors()
    wait_for("two editors", lambda: len(desk.windows("track: Harmoscope")) == 2)
    frames = desk.windows("track: Harmoscope")
    editors = [painted_editor(desk, frame) for frame in frames]
    for editor in editors:
        assert desk.size(editor) == (1040, 720)

    # The plugin asks for the strip's height, and then the user drags the frame.
    def is_a_strip():
        desk.click(editors[0], MORE_BUTTON, STRIP_CHOICE)
        return desk.size(frames[0])[1] < 150

    wait_for("the window to shrink", is_a_strip, 30)
    assert desk.size(editors[0]) == (1040, 72)
    desk.xdotool("windowsize", frames[0], 800, 400)
    wait_for("the editor to follow its frame", lambda: desk.size(editors[0])[0] == 800, 30)
    assert desk.is_painted(editors[0]) and ardour.poll() is None


def test_chords_that_are_dragged_from_the_editor_land_on_a_new_track_as_midi(desk):
    project = Project(desk, 1)
    project.do("insert", "play", PLUGINS=EFFECT)
    desk.start_screen()
    project.open_with_editors()
    frame = wait_for("an editor", lambda: desk.windows("track: Harmoscope"))[0]
    editor = painted_editor(desk, frame)
    tracks = desk.windows("project - Ardour")[0]
    desk.xdotool("windowmove", tracks, 1150, 0, "windowsize", tracks, 1200, 900, "sleep", 3)

    desk.drag((editor, GRIP), (tracks, (600, 550)))
    wait_for("a clip", lambda: dropped_chords(project), 30)
    assert dropped_chords(project) == [{key % 12 for key in keys} for keys in song.CHORDS.values()]


def dropped_chords(project):
    """The pitch classes that start together in the MIDI that Ardour has taken in."""
    chords = []
    for file in project.media("midi").glob("*.mid"):
        for message in mido.MidiFile(file) if file.stat().st_size else []:
            if message.time > 0.1 or not chords:
                chords.append(set())
            if message.type == "note_on" and message.velocity:
                chords[-1].add(message.note % 12)
    return [chord for chord in chords if chord]
