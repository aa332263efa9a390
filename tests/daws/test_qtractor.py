"""The CLAP in Qtractor, on JACK's dummy driver."""

import shutil
from pathlib import Path

import pytest
import song
from desk import wait_for
from qtractor import EFFECT, KEYS, Session


def open_session(desk, channels, *chains):
    desk.start_screen()
    desk.start_jack(song.RATE_HZ)
    session = Session(desk, channels, *chains)
    session.open()
    return session


def reopen_and_remove(session):
    saved = session.save()
    session.close()
    session.open()
    assert list(map(song.history, session.save())) == list(map(song.history, saved))

    def remove_a_track():
        session.do("trackNavigateFirst")
        session.do("trackRemove")
        return session.save() == []

    wait_for("the plugins to go", remove_a_track)
    session.close()


@pytest.mark.parametrize("channels", [1, 2], ids=["mono", "stereo"])
def test_an_audio_track(desk, channels):
    session = open_session(desk, channels, [EFFECT], [KEYS])
    session.play()
    effect, _keys = session.save()
    song.assert_heard(effect)
    # Qtractor fades a clip's last block.
    assert session.bounce()[:-1024].tobytes() == song.samples(channels)[:-1024].tobytes()
    reopen_and_remove(session)


def test_a_midi_track(desk):
    session = open_session(desk, 0, [KEYS, EFFECT])
    session.play()
    keys, effect = session.save()
    song.assert_heard(keys)
    song.assert_heard(effect)
    assert not session.bounce().any()
    reopen_and_remove(session)


def test_this_qtractor_was_built_without_vst3():
    """When this fails, the VST3 can be tested here too. The line is from Qtractor's About box."""
    assert b"VST3 Plug-in support disabled." in Path(shutil.which("qtractor")).read_bytes()
