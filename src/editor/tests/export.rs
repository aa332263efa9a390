//! What Export saves, and what it says of that.

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::Mutex;

use egui::OutputCommand;

use super::timeline::pick;
use super::*;
use crate::formats::{
    Analysis, AnalysisOptions, Format, MidiFile, Report, SharedAnalysis, strip_annotations,
};

fn copied(window: &mut Window, what: &str) -> String {
    match &window.click(&format!("Copy {what} as a chord chart")).1[..] {
        [OutputCommand::CopyText(chart)] => chart.clone(),
        commands => panic!("{commands:?}"),
    }
}

#[test]
fn what_was_selected_to_be_corrected_is_exported_alone_only_if_the_user_says_so() {
    for is_dragged in [false, true] {
        let mut window = Host::after(&SONG).open();
        let range = [window.chord_lane(4.1), window.chord_lane(5.9)];
        if is_dragged {
            _ = window.stroke(&range)
        } else {
            pick(&mut window, 5.0)
        }
        for name in ["Correct", "7", "Correct", "Export"] {
            window.click(name);
        }
        let chart = copied(&mut window, "everything");
        assert!(["Am", "D7", "G7"].iter().all(|chord| chart.contains(chord)), "{chart}");

        window.click("Export");
        window.click("Only 0:04 to 0:06");
        let chart = copied(&mut window, "the selection");
        assert!(chart.contains("D7") && !chart.contains("Am"), "{chart}");
        assert!(window.shows("The chord chart of 0:04 to 0:06 is on the clipboard."));
    }
}

#[test]
fn a_files_exports_are_the_command_lines_with_or_without_a_forced_key() {
    static ANSWER: Mutex<PathBuf> = Mutex::new(PathBuf::new());
    let folder = tempfile::tempdir().unwrap();
    let (path, saved) = (folder.path().join("song.mid"), folder.path().join("saved"));
    let mut song = Report::new("Song", &Host::after(&SONG).history).render(Format::ChordsMidi).unwrap();
    // Block chords would not keep this bass's velocity.
    let struck = song.windows(3).position(|event| event == [0x90, 36, 80]).unwrap();
    song[struck + 2] = 111;
    std::fs::write(&path, &song).unwrap();
    saved.clone_into(&mut ANSWER.lock().unwrap());
    let analysed = |key| {
        let mut options = AnalysisOptions::default();
        options.settings.key = key;
        Analysis::of(&path, &options, |_| ControlFlow::Continue(())).unwrap()
    };

    let analysis = analysed(None);
    let history = analysis.history().clone();
    let file =
        FileStatus { path: path.clone(), analysis: Some(SharedAnalysis(analysis.into())), ..app::file() };
    let mut window = Host { history, app: Some(app::status(Some(file))), ..Host::new() }.open();
    window.host().editor.dialogs.ask_to_save = |_| Some(ANSWER.lock().unwrap().clone());
    for key in [None, "Eb minor".parse().ok()] {
        window.host().parameters.settings.key = key;
        let expected = analysed(key);
        assert_eq!(expected.history().piece_key(), key.or("C".parse().ok()));
        for &format in Format::ALL {
            window.click("Export");
            window.click(&format!("Save: {} (.{})…", format.title(), format.extension()));
            while window.host().editor.dialogs.is_busy() {
                std::thread::yield_now();
                window.0.step();
            }
            window.0.run();
            window.click("Dismiss");
            let bytes = std::fs::read(&saved).unwrap();
            assert!(bytes == expected.report().render(format).unwrap(), "{format:?} in {key:?}");
            assert!(format != Format::Hmidi || strip_annotations(&bytes).unwrap() == song);
        }
    }
}

#[test]
fn a_dragged_range_is_copied_as_a_chart() {
    let mut window = Host::after(&SONG).open();
    let range = [window.chord_lane(2.1), window.chord_lane(5.9)];
    window.stroke(&range);
    window.click("Export");
    let copied = window.click("Copy the selection as a chord chart").1;
    let [OutputCommand::CopyText(chart)] = &copied[..] else { panic!("{copied:?}") };
    assert!(chart.contains("Am") && chart.contains("Dm") && !chart.contains("G7"), "{chart}");
}

#[test]
fn every_format_is_saved_off_the_editors_thread_and_a_failure_is_told() {
    static ANSWER: Mutex<PathBuf> = Mutex::new(PathBuf::new());
    let folder = tempfile::tempdir().unwrap();
    let mut window = Host::after(&SONG).open();
    window.host().editor.dialogs.ask_to_save = |_| Some(ANSWER.lock().unwrap().clone());
    let save = |window: &mut Window, format: Format, path: &std::path::Path| {
        // The dialog stays open for as long as this is held, and frames are drawn meanwhile.
        let mut answer = ANSWER.lock().unwrap();
        *answer = path.to_owned();
        window.click("Export");
        window.click(&format!("Save: {} (.{})…", format.title(), format.extension()));
        assert!(window.host().editor.dialogs.is_busy());
        drop(answer);
        while window.host().editor.dialogs.is_busy() {
            std::thread::yield_now();
            window.0.step();
        }
        window.0.run();
        let told = legibility::texts(window).into_iter().find(|text| text.contains(&*path.to_string_lossy()));
        window.click("Dismiss");
        told.unwrap()
    };
    for &format in Format::ALL {
        let path = folder.path().join(format!("song.{}", format.suffix()));
        assert!(save(&mut window, format, &path).starts_with("Saved"));
        assert!(path.metadata().unwrap().len() > 50, "{format:?}");
    }
    let chords = MidiFile::open(folder.path().join("song.chords.mid")).unwrap();
    let a_minor = chords
        .events()
        .iter()
        .find(|(_, event)| matches!(event, MidiEvent::NoteOn { key, .. } if key % 12 == 9));
    assert!((a_minor.unwrap().0 - CHORD_SECONDS).abs() < 0.1);

    let input = folder.path().join("song.chords.mid");
    window.host().app = Some(AppStatus {
        file: Some(FileStatus { path: input.clone(), ..Default::default() }),
        ..Default::default()
    });
    window.0.run();
    assert!(save(&mut window, Format::Text, &input).contains("not saved"));
    assert!(MidiFile::open(&input).is_ok());
}
