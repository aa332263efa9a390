//! These open no input and play nothing, so they are quiet on any machine.

use super::*;

/// A MIDI file with two seconds each of C major and A minor.
const TWO_CHORDS: &[u8] = b"MThd\0\0\0\x06\0\0\0\x01\0\x18MTrk\0\0\0\x29\
    \0\x90\x30\x50\0\x40\x50\0\x43\x50\x60\x30\0\0\x40\0\0\x43\0\
    \0\x39\x50\0\x3c\x50\0\x40\x50\x60\x39\0\0\x3c\0\0\x40\0\0\xff\x2f\0";

/// An app that keeps its work in `folder`.
fn started(folder: &tempfile::TempDir) -> Worker {
    let devices = Devices { audio_input: Choice::Off, midi_input: Choice::Off, ..Devices::default() };
    let shared = Shared::new(Preferences { devices, ..Preferences::default() }, None);
    Worker::new(shared, Keyboards::new(), None, Some(folder.path().join("kept")))
}

fn play_a_minor(worker: &Worker) {
    let mut engine = crate::engine::Engine::new(8000.0).unwrap();
    for key in [57, 60, 64] {
        engine.midi(crate::midi::MidiEvent::NoteOn { channel: 0, key, velocity: 0.8 });
    }
    engine.process(&[], &[], 16_000, |_, readout| worker.shared.lock().session.hear(readout, None));
}

fn notice(worker: &Worker) -> String {
    worker.shared.lock().session.notice.clone().unwrap_or_default()
}

fn session_on(bytes: &[u8]) -> (Worker, tempfile::TempDir, Result<(), formats::Error>) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("song.mid");
    std::fs::write(&path, bytes).unwrap();
    let mut worker = started(&folder);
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

#[test]
fn corrections_belong_to_a_files_content_and_outlive_closing_renaming_and_a_kill() {
    let (mut worker, folder, _) = session_on(TWO_CHORDS);
    let [song, renamed, other] =
        ["song.mid", "renamed.mid", "other.mid"].map(|name| folder.path().join(name));
    let open = |worker: &mut Worker, path: &PathBuf| {
        worker.obey(AppRequest::Open(path.clone())).unwrap();
        chords(worker)
    };
    chords(&mut worker);
    assert!(!folder.path().join("kept/corrections").exists());
    worker.shared.lock().session.history.correct_chord(2.0..4.0, "F".parse().ok());

    // The same notes, one of them louder.
    let mut louder = TWO_CHORDS.to_vec();
    louder[25] += 1;
    std::fs::write(&other, louder).unwrap();
    assert_eq!(open(&mut worker, &other), ["C", "Am"]);
    std::fs::rename(song, &renamed).unwrap();
    assert_eq!(open(&mut worker, &renamed), ["C", "F"]);

    worker.shared.lock().session.history.correct_chord(0.0..2.0, "G".parse().ok());
    worker.tick().unwrap();
    drop(worker);
    let mut worker = started(&folder);
    assert_eq!(open(&mut worker, &renamed), ["G", "F"]);
    worker.shared.lock().session.history.undo();
    worker.obey(AppRequest::Close).unwrap();
    assert_eq!(open(&mut worker, &renamed), ["C", "F"]);
}

#[test]
fn the_free_play_timeline_outlives_a_restart_and_a_second_window() {
    let (mut worker, folder, _) = session_on(TWO_CHORDS);
    worker.obey(AppRequest::Close).unwrap();
    play_a_minor(&worker);
    worker.obey(AppRequest::Open(folder.path().join("song.mid"))).unwrap();

    let second = started(&folder);
    assert!(notice(&second).contains("already open"));
    worker.end();
    second.end();
    let mut worker = started(&folder);
    assert_eq!(chords(&mut worker), ["Am"]);

    worker.shared.lock().session.history.clear();
    worker.end();
    assert!(chords(&mut started(&folder)).is_empty());
}

#[test]
fn a_kept_timeline_that_cannot_be_read_is_set_aside_and_a_failure_to_save_is_told() {
    let folder = tempfile::tempdir().unwrap();
    let kept = folder.path().join("kept");
    std::fs::create_dir(&kept).unwrap();
    std::fs::write(kept.join("free-play.history"), b"HSH\xff").unwrap();
    let mut worker = started(&folder);
    assert!(
        notice(&worker).contains("free-play.history could not be read: the saved history is from a newer")
    );
    assert_eq!(std::fs::read(kept.join("free-play.unread-1.history")).unwrap(), b"HSH\xff");

    play_a_minor(&worker);
    std::fs::create_dir(kept.join("free-play.history")).unwrap();
    worker.obey(AppRequest::Close).unwrap();
    assert!(notice(&worker).contains("free-play.history"));
}

#[test]
fn after_a_panic_it_waits_for_the_notice_to_be_dismissed() {
    let (mut worker, _folder, _) = session_on(TWO_CHORDS);
    fault::PROVOKED.set(Some(Part::Devices));
    worker.step(Vec::new());
    fault::PROVOKED.set(None);
    worker.step(Vec::new());
    assert!(notice(&worker).starts_with("Listening and playing stopped"));
    assert!(worker.shared.lock().status.file.is_none());
    worker.shared.lock().session.notice = None;
    worker.step(Vec::new());
    assert!(worker.shared.lock().status.file.is_some());
}

#[test]
fn picked_channels_are_remembered_until_another_input_is_picked() {
    let folder = tempfile::tempdir().unwrap();
    let mut worker = started(&folder);
    worker.menus.1 = Channels::All.menu(8);
    worker.step(vec![AppRequest::PickAudioChannels(7)]);
    assert_eq!(worker.shared.lock().preferences().devices.audio_channels, Channels::One(7));
    worker.step(vec![AppRequest::PickAudioInput(1)]);
    assert_eq!(worker.shared.lock().preferences().devices.audio_channels, Channels::All);
}
