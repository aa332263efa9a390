"""Every kind of audio file that other programs write is read to its real end, or reported."""

import json
import os
import shutil
import struct
import subprocess

import av
import numpy as np
import pytest
import soundfile
from test_other_tools import RATE, sound

needs_ffmpeg = pytest.mark.skipif(not shutil.which("ffmpeg"), reason="ffmpeg is not installed")
CHORDS = ["C", "F", "G", "C"]


def run(*arguments, ffmpeg=False, **options):
    environment = os.environ if ffmpeg else os.environ | {"PATH": ""}
    command = [os.environ["HARMOSCOPE_PROGRAM"], *arguments]
    return subprocess.run(command, capture_output=True, check=False, env=environment, **options)


def hear(path, **options):
    """The chords that last, the length and the warnings."""
    result = run("analyze", "-f", "json", "--vocabulary", "triads", "--", path, **options)
    assert result.returncode == 0, result.stderr
    found = json.loads(result.stdout)
    held = [chord for chord in found["chords"] if chord["end_seconds"] - chord["start_seconds"] > 1]
    return [chord["symbol"] for chord in held], found["duration_seconds"], found["warnings"]


def write(path, kind, samples=None, rate=RATE, layout="stereo", video=False, **options):
    """`kind` is a container and a codec: libsndfile's names in capitals, or FFmpeg's."""
    container, codec, *endian = kind.split()
    samples = sound() if samples is None else samples
    if container.isupper():
        with soundfile.SoundFile(path, "w", rate, 2, codec, *endian, format=container) as file:
            for block in np.array_split(samples, 100):
                file.write(block)
        return path
    with av.open(str(path), "w", format=container, options=options) as file:
        if video:
            pictures = file.add_stream("mpeg4", rate=2, width=32, height=32)
        stream = file.add_stream(codec, rate=48000 if codec == "libopus" else rate, layout=layout)
        if codec.startswith("wma"):
            stream.bit_rate = 128000
        if video:
            for _ in range(20):
                file.mux(pictures.encode(av.VideoFrame.from_ndarray(np.zeros((32, 32, 3), np.uint8))))
            file.mux(pictures.encode(None))
        frame = av.AudioFrame.from_ndarray(np.ascontiguousarray(samples.T), format="fltp", layout="stereo")
        frame.sample_rate, frame.pts = RATE, 0
        file.mux(stream.encode(frame) + stream.encode(None))
    return path


def assert_whole(path, tolerance=0.06, **options):
    assert hear(path, **options) == (CHORDS, pytest.approx(8, abs=tolerance), [])


@pytest.mark.parametrize(
    "kind",
    [
        *[
            "ogg libopus",
            "webm libopus",
            "mp4 libopus",
            "matroska flac",
            "matroska aac",
            "matroska pcm_s24le",
        ],
        *["caf alac", "CAF PCM_24", "CAF FLOAT LITTLE", "CAF ULAW", "W64 PCM_16", "W64 MS_ADPCM"],
        *["AU ULAW", "AU PCM_24", "AU DOUBLE", "mp2 mp2", "adts aac", "WAV PCM_24 BIG", "WAV FLOAT BIG"],
        *["WAV IMA_ADPCM", "WAV MS_ADPCM", "AIFF IMA_ADPCM", "wav libmp3lame"],
    ],
)
def test_each_kind_is_read_with_no_other_program(tmp_path, kind):
    assert_whole(write(tmp_path / "sound", kind))


@pytest.mark.parametrize("kind", ["mp4 aac", "mov aac", "mov pcm_s24le", "mov pcm_s24be", "matroska libopus"])
def test_the_sound_of_a_longer_video_is_read(tmp_path, kind):
    assert_whole(write(tmp_path / "film", kind, video=True))


def test_a_stream_recorded_with_no_length_is_not_called_cut_off(tmp_path):
    assert_whole(write(tmp_path / "sound", "webm libopus", live="1"))


def test_a_last_packet_that_is_counted_as_full_is_no_cut(tmp_path):
    assert_whole(write(tmp_path / "sound", "caf alac", rate=8200))


def test_opus_in_six_channels_is_read(tmp_path):
    assert_whole(write(tmp_path / "sound", "ogg libopus", layout="5.1"))


def test_vorbis_inside_wav_is_read(tmp_path):
    pages = write(tmp_path / "sound", "OGG VORBIS").read_bytes()
    header = struct.pack("<4sIHHIIHH4sI", b"fmt ", 16, 0x674F, 2, RATE, 16000, 1, 16, b"data", len(pages))
    body = b"WAVE" + header + pages
    (tmp_path / "sound").write_bytes(b"RIFF" + struct.pack("<I", len(body)) + body)
    assert_whole(tmp_path / "sound")


@pytest.mark.parametrize(
    "kind",
    [
        *[
            "MP3 MPEG_LAYER_III",
            "mp3 libmp3lame",
            "mp2 mp2",
            "adts aac",
            "OGG VORBIS",
            "ogg libopus",
            "mp4 aac",
        ],
        *[
            "FLAC PCM_16",
            "WAV PCM_16",
            "AIFF PCM_16",
            "W64 PCM_16",
            "CAF PCM_16",
            "AU PCM_16",
            "webm libopus",
        ],
    ],
)
def test_two_files_joined_end_to_end_are_both_read(tmp_path, kind):
    halves = [write(tmp_path / "half", kind, half).read_bytes() for half in np.split(sound(), 2)]
    (tmp_path / "joined").write_bytes(b"".join(halves))
    assert_whole(tmp_path / "joined", tolerance=0.12)


def test_a_second_file_at_another_rate_keeps_its_pitch(tmp_path):
    first, second = np.split(sound(), 2)
    parts = [
        write(tmp_path / "a", "mp3 libmp3lame", first),
        write(tmp_path / "b", "mp3 libmp3lame", second, 32000),
    ]
    (tmp_path / "joined").write_bytes(b"".join(part.read_bytes() for part in parts))
    assert_whole(tmp_path / "joined")


@pytest.mark.parametrize("count", [0, 1, 40, None])
def test_an_mp3_is_read_whole_whatever_its_header_counts(tmp_path, count):
    path = write(tmp_path / "sound", "MP3 MPEG_LAYER_III")
    data = bytearray(path.read_bytes())
    header = data.index(b"Xing")
    if count is None:
        # A rip begins anywhere, so it has no header, and its first frame lacks the one before it.
        del data[: header + 500]
    else:
        data[header + 8 : header + 12] = count.to_bytes(4)
    path.write_bytes(data)
    assert_whole(path, tolerance=0.12)


@pytest.mark.parametrize("share", [0, 0.25])
@pytest.mark.parametrize(
    ("kind", "marker", "offset", "order"),
    [
        ("WAV PCM_16", b"data", 4, "little"),
        ("WAV IMA_ADPCM", b"data", 4, "little"),
        ("W64 PCM_16", b"data", 16, "little"),
        ("AIFF PCM_16", b"SSND", 4, "big"),
        ("AU PCM_16", b".snd", 8, "big"),
        ("CAF PCM_16", b"data", 8, "big"),
        ("FLAC PCM_16", b"fLaC", 22, "big"),
    ],
)
def test_a_size_that_is_zero_or_too_small_loses_nothing(tmp_path, kind, marker, offset, order, share):
    path = write(tmp_path / "sound", kind)
    data = bytearray(path.read_bytes())
    at = data.index(marker) + offset
    data[at : at + 4] = int(share * int.from_bytes(data[at : at + 4], order)).to_bytes(4, order)
    path.write_bytes(data)
    assert_whole(path)


@pytest.mark.parametrize("kind", ["ogg libopus", "webm libopus", "W64 PCM_16", "AU ULAW", "wav libmp3lame"])
def test_a_cut_is_reported(tmp_path, kind):
    path = write(tmp_path / "sound", kind)
    path.write_bytes(path.read_bytes()[: path.stat().st_size * 2 // 3])
    _, seconds, warnings = hear(path)
    assert 3 < seconds < 7
    assert "cut off" in warnings[0]


def test_a_folder_reports_all_sound_that_it_cannot_read_and_says_what_would_help(tmp_path):
    write(tmp_path / "no extension", "asf wmav2")
    write(tmp_path / "film.ts", "mpegts ac3")
    write(tmp_path / "surround.m4a", "mp4 aac", layout="5.1")
    write(tmp_path / "read.webm", "webm libopus")
    (tmp_path / "program.ts").write_text("export const answer = 42;\n" * 40)
    result = run("analyze", tmp_path, "-f", "csv")
    lines = result.stderr.decode().splitlines()
    assert (result.returncode, len(lines), result.stdout.count(b"C major")) == (1, 3, 1)
    assert all("installing ffmpeg would help" in line for line in lines)


@needs_ffmpeg
@pytest.mark.parametrize("name", ["-version", "concat:a|b", "pipe:0", "100%d.m4a"])
def test_ffmpeg_reads_the_rest_under_any_name(tmp_path, name):
    write(tmp_path / "sound", "mp4 aac", layout="5.1").rename(tmp_path / name)
    assert_whole(name, ffmpeg=True, cwd=tmp_path)


@needs_ffmpeg
def test_ffmpeg_follows_no_playlist(tmp_path):
    write(tmp_path / "other.wma", "asf wmav2")
    assert_whole(tmp_path / "other.wma", tolerance=0.12, ffmpeg=True)
    (tmp_path / "list.wma").write_text("ffconcat version 1.0\nfile other.wma\n")
    result = run("analyze", tmp_path / "list.wma", ffmpeg=True)
    assert (result.returncode, result.stdout) == (1, b"")


@pytest.mark.parametrize("kind", ["WAV PCM_16", "mp3 libmp3lame", "mp4 aac"])
def test_standard_input_is_read_like_a_file(tmp_path, kind):
    assert_whole("-", input=write(tmp_path / "sound", kind).read_bytes())


def test_standard_input_has_a_name_of_its_own(tmp_path):
    piped = write(tmp_path / "sound", "FLAC PCM_16").read_bytes()
    result = run("analyze", "-", "sound", "-f", "csv", "--out", "out", input=piped, cwd=tmp_path)
    assert [row.split(b",")[0] for row in result.stdout.splitlines()] == [b"file", b"stdin", b"sound"]
    assert sorted(file.name for file in (tmp_path / "out").iterdir()) == ["sound.csv", "stdin.csv"]
    assert run("analyze", "-", input=b"").stderr == b"error: stdin: the file is empty\n"
    assert run("analyze", "-", "--write-tags", input=piped).returncode == 2
