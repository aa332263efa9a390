//! These open no input and play nothing, so they are quiet on any machine.

use super::*;

/// A MIDI file with two seconds each of C major and A minor.
const TWO_CHORDS: &[u8] = b"MThd\0\0\0\x06\0\0\0\x01\0\x18MTrk\0\0\0\x29\
    \0\x90\x30\x50\0\x40\x50\0\x43\x50\x60\x30\0\0\x40\0\0\x43\0\
    \0\x39\x50\0\x3c\x50\0\x40\x50\x60\x39\0\0\x3c\0\0\x40\0\0\xff\x2f\0";

fn session_on(bytes: &[u8]) -> (Worker, tempfile::TempDir, Result<(), formats::Error>) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("song.mid");
    std::fs::write(&path, bytes).unwrap();
    let devices = Devices { audio_input: Choice::Off, midi_input: Choice::Off };
    let preferences = Preferences { devices, ..Preferences::default() };
    let mut worker = Worker::new(Shared::new(preferences, None), Keyboards::new(), None);
    let opened = worker.obey(AppRequest::Open(path));
    (worker, folder, opened)
}

/// The chords, once the analysis is done.
fn chords(worker: &mut Worker) -> Vec<String> {
    loop {
        worker.tick().unwrap();
        let state = worker.shared.lock();
        if state.status.file.as_ref().is_none_or(|file| file.progress.is_none()) {
            return state.session.history.chords().iter().map(|span| span.chord.to_string()).collect();
        }
        drop(state);
        std::thread::sleep(TICK);
    }
}

#[test]
fn a_file_is_analysed_whole_and_closing_it_goes_back_to_the_inputs() {
    let (mut worker, _folder, _) = session_on(TWO_CHORDS);
    assert_eq!(chords(&mut worker), ["C", "Am"]);
    worker.obey(AppRequest::Seek(99.0)).unwrap();
    worker.tick().unwrap();
    assert_eq!(
        worker.shared.lock().status.file.as_ref().map(|file| file.position_seconds.round()),
        Some(4.0)
    );

    worker.obey(AppRequest::Close).unwrap();
    assert!(chords(&mut worker).is_empty() && worker.shared.lock().status.file.is_none());
}

#[test]
fn a_change_of_setting_analyses_again_and_keeps_the_corrections() {
    let (mut worker, _folder, _) = session_on(TWO_CHORDS);
    chords(&mut worker);
    worker.shared.lock().session.history.correct_chord(2.0..4.0, "F".parse().ok());
    let before = worker.shared.lock().session.history.changes();
    worker.shared.lock().session.parameters.settings.vocabulary = crate::engine::Vocabulary::Triads;
    assert_eq!(chords(&mut worker), ["C", "F"]);
    assert_ne!(worker.shared.lock().session.history.changes(), before);
}

#[test]
fn a_file_that_is_not_music_is_named_and_nothing_else_changes() {
    let (worker, _folder, opened) = session_on(b"not music at all");
    assert!(opened.unwrap_err().to_string().contains("song.mid"));
    assert!(matches!(worker.activity, Activity::Listening(_)));
}
