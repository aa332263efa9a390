"""`analyze --write-tags` adds the key where another reader finds it, and changes nothing else."""

import os
import struct

import av
import mutagen
import pytest
from mutagen import flac, id3, mp4
from test_audio_kinds import run, write

KINDS = {
    "song.mp3": ("mp3 libmp3lame", {}),
    "bare.mp3": ("mp3 libmp3lame", {"id3v2_version": "0"}),
    "song.flac": ("FLAC PCM_16", {}),
    "song.wav": ("WAV PCM_16", {}),
    "song.aiff": ("AIFF PCM_16", {}),
    "index last.m4a": ("ipod aac", {}),
    "index first.m4a": ("ipod alac", {"movflags": "faststart"}),
}
PICTURE = b"\xff\xd8\xff\xe0" + bytes(range(256)) * 9
CUES = b"\x01\x01CUE\0\xff\xe0" + bytes(range(200))
WAV_CUE = b"cue " + struct.pack("<II II4sIII", 28, 1, 1, 441, b"data", 0, 0, 441)


def make(folder, name):
    kind, options = KINDS[name]
    return write(folder / name, kind, **options)


def decorate(path, version=4):
    """Adds a title, a picture, a tempo and cue points, with no room to spare."""
    if path.suffix == ".wav":
        body = path.read_bytes()[8:] + WAV_CUE
        path.write_bytes(b"RIFF" + struct.pack("<I", len(body)) + body)
    file, options = mutagen.File(path), {}
    if file.tags is None:
        file.add_tags()
    if path.suffix == ".flac":
        picture = flac.Picture()
        picture.data, picture.mime = PICTURE, "image/jpeg"
        file.add_picture(picture)
        file.update(
            {"title": "Für Elise", "artist": ["A", "B"], "bpm": "97", "serato_markers_v2": CUES.hex()}
        )
    elif path.suffix == ".m4a":
        file.update({"©nam": "Für Elise", "tmpo": [97], "covr": [mp4.MP4Cover(PICTURE)]})
        file["----:com.serato.dj:markersv2"] = mp4.MP4FreeForm(CUES, mp4.AtomDataType.IMPLICIT)
    else:
        file.tags.add(id3.TIT2(encoding=1, text="Für Elise"))
        file.tags.add(id3.TBPM(encoding=0, text="97"))
        file.tags.add(id3.APIC(encoding=0, mime="image/jpeg", data=PICTURE))
        file.tags.add(
            id3.GEOB(encoding=0, mime="application/octet-stream", desc="Serato Markers2", data=CUES)
        )
        file.tags.add(id3.PRIV(owner="TRAKTOR4", data=CUES))
        options = {"v2_version": version}
    file.save(padding=lambda _: 0, **options)


def contents(path):
    """The key, and all else: the other tags, the tag's version, the pictures and the coded audio."""
    file = mutagen.File(path)
    tags = dict((file.tags or {}).items())
    names = ["TKEY", "initialkey", "----:com.apple.iTunes:initialkey"]
    keys = [value for name in names for value in tags.pop(name, [])]
    with av.open(str(path)) as container:
        packets = [bytes(packet) for packet in container.demux(audio=0)]
    pictures = [picture.write() for picture in getattr(file, "pictures", [])]
    return [key.decode() if isinstance(key, bytes) else key for key in keys], (
        tags,
        pictures,
        b"".join(packets),
    )


def tag(path, *flags):
    return run("analyze", path, "--write-tags", *flags)


@pytest.mark.parametrize("version", [None, 3, 4])
@pytest.mark.parametrize("name", KINDS)
def test_the_key_is_added_and_all_else_stays(tmp_path, name, version):
    path = make(tmp_path, name)
    if version:
        decorate(path, version)
    path.chmod(0o640)
    original, (_, before) = path.read_bytes(), contents(path)
    assert run("analyze", path).returncode == 0
    assert path.read_bytes() == original

    result = tag(path)
    assert (result.returncode, result.stderr) == (0, b"")
    assert contents(path) == (["C"], before)
    assert (os.listdir(tmp_path), path.stat().st_mode & 0o777) == ([name], 0o640)
    tagged = path.read_bytes()
    assert len(tagged) - len(original) < 100
    assert (WAV_CUE in tagged) == (WAV_CUE in original)
    if version and path.suffix in (".mp3", ".wav", ".aiff"):
        assert mutagen.File(path).tags.version == (2, version, 0)


@pytest.mark.parametrize("name", KINDS)
def test_a_key_is_replaced_only_on_request(tmp_path, name):
    path = make(tmp_path, name)
    decorate(path)
    _, before = contents(path)
    tag(path, "--key", "F#m")
    first = path.read_bytes()
    kept = tag(path)
    assert (kept.returncode, path.read_bytes()) == (0, first)
    assert b'"F#m" was kept; --replace-tags' in kept.stderr
    for style, expected in [("camelot", "8B"), ("open-key", "1d"), ("name", "C")]:
        assert tag(path, "--replace-tags", "--tag-style", style).returncode == 0
        assert contents(path) == ([expected], before)


def test_a_link_goes_on_leading_to_the_tagged_file(tmp_path):
    path = make(tmp_path, "song.flac")
    (tmp_path / "link.flac").symlink_to(path)
    assert tag(tmp_path / "link.flac").returncode == 0
    assert (tmp_path / "link.flac").is_symlink()
    assert contents(path)[0] == ["C"]


def test_files_that_cannot_be_tagged_safely_are_left_alone_and_the_rest_are_done(tmp_path):
    mp3 = make(tmp_path, "song.mp3").read_bytes()
    wav = make(tmp_path, "song.wav").read_bytes()
    (tmp_path / "two tags.mp3").write_bytes(b"ID3\x03\0\0\0\0\0\x10" + bytes(16) + mp3)
    (tmp_path / "debris.mp3").write_bytes(mp3.replace(b"TSSE", b"\0sse"))
    (tmp_path / "cut.mp3").write_bytes(mp3[: len(mp3) * 2 // 3])
    (tmp_path / "cut.wav").write_bytes(wav[: len(wav) * 2 // 3])
    (tmp_path / "locked.wav").write_bytes(wav)
    (tmp_path / "locked.wav").chmod(0o444)
    (tmp_path / "twin.wav").hardlink_to(tmp_path / "song.wav")
    write(tmp_path / "song.ogg", "OGG VORBIS")
    write(tmp_path / "fragments.m4a", "mp4 aac", movflags="empty_moov", frag_duration="1000000")
    before = {file.name: file.read_bytes() for file in tmp_path.iterdir()}

    result = tag(tmp_path)
    changed = [file.name for file in tmp_path.iterdir() if file.read_bytes() != before.get(file.name)]
    assert (result.returncode, changed) == (1, ["song.mp3"])
    for name in before.keys() - {"song.mp3"}:
        assert f"{name}: it was left as it is: ".encode() in result.stderr
