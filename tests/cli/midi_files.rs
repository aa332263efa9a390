//! The MIDI file reader.

use harmoscope::formats::{Cause, MidiFile};
use harmoscope::midi::MidiEvent;

use crate::music::{self, CADENCE, chunk, smf};

/// Middle C and then D, for 96 ticks each.
const TWO_NOTES: &[u8] = b"\0\x90\x3c\x40\x60\x3c\0\0\x3e\x40\x60\x3e\0";
const SIXTY_A_MINUTE: &[u8] = b"\xff\x51\x03\x0f\x42\x40";

/// Each note's key, start and end, in milliseconds.
fn notes(bytes: Vec<u8>) -> Vec<(u8, u32, u32)> {
    let milliseconds = |seconds: f64| (1000.0 * seconds).round() as u32;
    let score = MidiFile::from_bytes(bytes).unwrap().score(true);
    let times = |note: &harmoscope::score::Note| {
        [note.onset_seconds, note.onset_seconds + note.duration_seconds].map(milliseconds)
    };
    score.notes().iter().map(|note| (note.key, times(note)[0], times(note)[1])).collect()
}

#[test]
fn a_tempo_change_in_one_track_times_the_others() {
    let conductor = [b"\x60", SIXTY_A_MINUTE].concat();
    assert_eq!(notes(smf(1, 96, &[&conductor, TWO_NOTES])), [(60, 0, 500), (62, 500, 1500)]);
}

#[test]
fn the_tracks_of_type_two_play_in_turn_each_at_its_own_tempo() {
    let slow = [b"\0", SIXTY_A_MINUTE, TWO_NOTES].concat();
    assert_eq!(
        notes(smf(2, 96, &[&slow, TWO_NOTES])),
        [(60, 0, 1000), (62, 1000, 2000), (60, 2000, 2500), (62, 2500, 3000)]
    );
}

#[test]
fn smpte_time_ignores_the_tempo() {
    let track = [b"\0", SIXTY_A_MINUTE, TWO_NOTES].concat();
    let twenty_five_frames_of_forty_ticks = 0xe728;
    assert_eq!(notes(smf(0, twenty_five_frames_of_forty_ticks, &[&track])), [(60, 0, 96), (62, 96, 192)]);
}

#[test]
fn wrappers_unknown_chunks_and_interrupted_running_status_change_nothing() {
    let plain = smf(0, 96, &[TWO_NOTES]);
    let interrupted = |event: &[u8]| smf(0, 96, &[&[&TWO_NOTES[..7], event, &TWO_NOTES[7..]].concat()]);
    for file in [
        music::riff_midi(&plain),
        [&plain[..14], &chunk(b"XFIH", b"MTrk and more"), &plain[14..]].concat(),
        interrupted(b"\0\xff\x05\x04\x82\xb3\xff\xfe"),
        interrupted(b"\0\xf0\x02\x7d\xf7"),
        interrupted(b"\0\xf8"),
    ] {
        assert_eq!(MidiFile::from_bytes(file.clone()).unwrap().warning(), None);
        assert_eq!(notes(file), [(60, 0, 500), (62, 500, 1000)]);
    }
}

#[test]
fn meter_changes_move_the_bar_lines() {
    let waltz_after_one_bar = b"\x60\xff\x58\x04\x03\x02\x18\x08";
    let score = MidiFile::from_bytes(smf(1, 24, &[waltz_after_one_bar, TWO_NOTES])).unwrap().score(true);
    assert_eq!(score.grid().bars(0.0..10.0).map(|bar| bar.start_beats).collect::<Vec<_>>(), [0.0, 4.0, 7.0]);
}

#[test]
fn a_note_never_released_lasts_until_the_end_or_all_notes_off() {
    assert_eq!(notes(smf(1, 96, &[b"\0\x91\x30\x40", TWO_NOTES]))[0], (48, 0, 1000));
    assert_eq!(notes(smf(1, 96, &[b"\0\x91\x30\x40\x30\xb1\x7b\0", TWO_NOTES]))[0], (48, 0, 250));
}

#[test]
fn a_key_struck_again_before_its_release_stays_down() {
    let file = smf(0, 96, &[b"\0\x90\x3c\x40\x60\x3c\x40\0\x3c\0\x60\x3c\0"]);
    let midi = MidiFile::from_bytes(file.clone()).unwrap();
    let releases = midi.events().iter().filter(|(_, event)| matches!(event, MidiEvent::NoteOff { .. }));
    assert_eq!(releases.map(|(seconds, _)| *seconds).collect::<Vec<_>>(), [1.0]);
    assert_eq!(notes(file), [(60, 0, 500), (60, 500, 1000)]);
}

#[test]
fn drums_are_on_channel_ten_unless_the_file_moves_them() {
    let both_channels = b"\0\x90\x3c\x40\0\x99\x24\x40";
    let keys = |setup: &[u8]| {
        notes(smf(0, 96, &[&[setup, both_channels].concat()])).iter().map(|note| note.0).collect::<Vec<_>>()
    };
    assert_eq!(keys(b""), [60]);
    let swapped = b"\0\xf0\x0a\x41\x10\x42\x12\x40\x11\x15\x01\x19\xf7\0\xf0\x0a\x41\x10\x42\x12\x40\x10\x15\x00\x1b\xf7";
    assert_eq!(keys(swapped), [36]);
}

#[test]
fn a_file_cut_anywhere_is_refused_or_read_with_a_warning() {
    let whole = music::midi(&CADENCE);
    let (header_bytes, mut most_notes) = (22, 0);
    for length in 0..whole.len() {
        match MidiFile::from_bytes(whole[..length].to_vec()) {
            Ok(file) => {
                assert!(file.warning().unwrap().contains("cut off"));
                assert!(file.score(true).notes().len() >= most_notes);
                most_notes = file.score(true).notes().len();
            }
            Err(_) => assert!(length < header_bytes),
        }
    }
    assert_eq!(most_notes, 16);
}

#[test]
fn too_many_notes_or_beats_are_refused() {
    let flood = [b"\0\x90\x3c\x40".to_vec(), b"\0\x3c\x40".repeat(1_000_000)].concat();
    let frantic = b"\0\xff\x51\x03\0\0\x01\xff\xff\xff\x7f\x90\x3c\x40";
    for track in [&flood[..], frantic] {
        assert!(matches!(MidiFile::from_bytes(smf(0, 1, &[track])), Err(Cause::OverLimit(_))));
    }
}

#[test]
fn a_track_whose_length_is_a_few_bytes_wrong_is_read_whole_with_no_warning() {
    let whole = smf(1, 96, &[TWO_NOTES, TWO_NOTES]);
    let track_bytes = TWO_NOTES.len() + 4;
    for length_at in [21, 29 + track_bytes] {
        for error in [-4, -1, 1, 3, 8, 100] {
            let mut file = whole.clone();
            file[length_at] = (track_bytes as i32 + error) as u8;
            assert_eq!(MidiFile::from_bytes(file.clone()).unwrap().warning(), None, "{length_at} {error}");
            assert_eq!(notes(file), notes(whole.clone()), "{length_at} {error}");
        }
    }
}
