//! The writers, on histories made by hand. What other tools make of their files is tested from Python.

use harmoscope::formats::{Format, MidiFile, Report};
use harmoscope::history::{Curve, Grid, History, Meter};
use harmoscope::theory::{Notation, NoteSet};

/// Chords in E flat major, each with its length in seconds. `N` is a rest.
fn history(chords: &[(&str, f64)], grid: Option<Grid>) -> History {
    let mut history = History::new();
    let mut now = 0.0;
    let spans = chords.iter().filter_map(|(name, seconds)| {
        now += seconds;
        (*name != "N").then(|| (now - seconds..now, name.parse().unwrap(), NoteSet::EMPTY))
    });
    history.set_chords(spans.collect::<Vec<_>>());
    history.set_keys([(0.0..now, "Eb major".parse().unwrap())]);
    grid.into_iter().for_each(|grid| history.set_grid(grid));
    history
}

fn song() -> History {
    history(
        &[("Eb", 2.0), ("Cm7", 1.0), ("Ab", 1.0), ("Fm", 1.5), ("Bb7/D", 0.5), ("N", 2.0), ("Eb", 4.0)],
        Some(Grid::new()),
    )
}

fn text(report: &Report, format: Format) -> String {
    String::from_utf8(report.render(format).unwrap()).unwrap()
}

/// What stands between the bar lines of a chart.
fn bars(chart: &str) -> Vec<String> {
    let bars = chart.lines().flat_map(|line| line.split('|').skip(1)).filter(|bar| !bar.is_empty());
    bars.map(|bar| bar.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

#[test]
fn a_chart_shows_bars_with_slashes_where_chords_are_unequal() {
    let chart = Report::new("Song", &song()).chart();
    assert_eq!(bars(&chart), ["E♭", "Cm7 A♭", "Fm / / B♭7/D", "N.C.", "E♭", "E♭"], "{chart}");
    assert!(chart.starts_with("Song\nKey: E♭ major   Camelot: 5B"), "{chart}");
    assert!(Report::new("Song", &song()).notation(Notation::Ascii).chart().is_ascii());
}

#[test]
fn a_chord_between_beats_is_marked() {
    let history = history(&[("Eb", 0.75), ("Ab", 1.25)], Some(Grid::new()));
    assert_eq!(bars(&Report::new("", &history).chart()), ["E♭ / &A♭ / /"]);
}

#[test]
fn a_range_keeps_the_songs_bar_numbers_and_times() {
    let history = song();
    let report = Report::new("Song", &history).range(2.0..4.0);
    assert_eq!(bars(&report.chart()), ["Cm7 A♭"]);
    assert!(report.chart().contains("\n2  0:02  | "), "{}", report.chart());
    assert_eq!(text(&report, Format::Lab), "2.000\t3.000\tC:min7\n3.000\t4.000\tAb:maj\n");
}

#[test]
fn bars_are_estimated_through_uneven_timing() {
    let chords = [
        ("N", 0.7),
        ("Eb", 2.37),
        ("Cm", 2.46),
        ("Ab", 1.17),
        ("Bb", 1.24),
        ("Eb", 4.75),
        ("Fm", 2.33),
        ("Bb", 2.42),
    ];
    let chart = Report::new("", &history(&chords, None)).chart();
    assert_eq!(bars(&chart), ["E♭", "Cm", "A♭ B♭", "E♭", "E♭", "Fm", "B♭"], "{chart}");
}

#[test]
fn block_chords_lie_on_the_songs_own_beats() {
    let mut grid = Grid::new();
    grid.set_meter(0.0, Meter { numerator: 3, denominator: 4 });
    grid.set_tempo(6.0, 60.0);
    let history = history(&[("Eb", 3.0), ("Ab", 3.0), ("Bb7/D", 3.0)], Some(grid.clone()));
    let bytes = Report::new("", &history).range(6.0..9.0).render(Format::ChordsMidi).unwrap();
    let score = MidiFile::from_bytes(bytes).unwrap().score(true);
    assert_eq!(score.grid().bar_at(9.0), grid.bar_at(9.0));
    let notes: Vec<_> =
        score.notes().iter().map(|note| (note.key, note.onset_beats, note.onset_seconds)).collect();
    assert_eq!(notes, [38, 56, 58, 62, 65].map(|key| (key, 9.0, 6.0)));
}

/// Each tempo that a lead sheet is played at, and each that is printed.
fn sheet_tempos(report: &Report) -> [Vec<f64>; 2] {
    let xml = text(report, Format::MusicXml);
    ["<sound tempo=\"", "<per-minute>"].map(|before| {
        xml.split(before)
            .skip(1)
            .map(|rest| rest.split(['"', '<']).next().unwrap().parse().unwrap())
            .collect()
    })
}

#[test]
fn the_lead_sheet_has_every_tempo_and_a_stretch_has_its_own() {
    let mut grid = Grid::new();
    for (beats, bpm) in [(4.0, 60.0), (10.0, 80.0), (11.0, 160.0)] {
        grid.set_tempo(beats, bpm);
    }
    let history = history(&[("Eb", 2.0), ("Ab", 4.0), ("Bb", 3.125), ("Eb", 1.5)], Some(grid));
    let whole = Report::new("", &history);
    assert_eq!(sheet_tempos(&whole), [vec![120.0, 60.0, 80.0, 160.0], vec![120.0, 60.0, 160.0]]);
    assert!(text(&whole, Format::MusicXml).contains(">48</offset>"));
    assert!(whole.chart().contains("The tempo ranges from 60 to 160."));
    assert_eq!(sheet_tempos(&whole.range(2.0..6.0)), [[60.0], [60.0]]);
}

#[test]
fn estimated_bars_are_the_same_in_midi_and_musicxml() {
    let chords = [("N", 0.9), ("Eb", 2.43), ("Cm", 2.36), ("Ab", 2.41), ("Bb", 2.4), ("Eb", 4.8)];
    let history = history(&chords, None);
    for report in [Report::new("", &history), Report::new("", &history).range(3.33..15.3)] {
        let score = MidiFile::from_bytes(report.render(Format::ChordsMidi).unwrap()).unwrap().score(true);
        let tempos: Vec<_> = score.grid().tempos().iter().map(|tempo| tempo.bpm.round()).collect();
        assert_eq!((tempos, &sheet_tempos(&report)[1]), (vec![100.0], &vec![100.0]));
        let last = score.notes().last().unwrap();
        assert!((last.onset_seconds - 10.5).abs() < 0.001);
        let bar = score.grid().bar_at(last.onset_beats + 0.5);
        assert!((bar.start_beats - last.onset_beats).abs() < 0.2 && bar.meter == Meter::default());
    }
}

#[test]
fn json_and_csv_hold_the_same_chords_with_every_curve() {
    assert!(Curve::new("always_seven", "Always seven", |_| Some(7.0)).register());
    let history = song();
    let report = Report::new("Song", &history);
    let json: serde_json::Value = serde_json::from_str(&text(&report, Format::Json)).unwrap();
    assert_eq!((&json["version"], &json["key"]), (&1.into(), &"Eb major".into()));
    let chord = &json["chords"][4];
    assert_eq!([&chord["symbol"], &chord["numeral"], &chord["function"]], ["Bb7/D", "V65", "D"]);
    assert_eq!(
        [&chord["bar"], &chord["beat"], &chord["curves"]["always_seven"]].map(|x| x.as_f64()),
        [3.0, 4.0, 7.0].map(Some)
    );

    let csv = text(&report, Format::Csv);
    let row = |index| csv.lines().nth(index).unwrap().split(',');
    assert_eq!(row(0).count(), row(5).count());
    for (heading, cell) in row(0).zip(row(5)).skip(1) {
        let value = chord.get(heading).unwrap_or_else(|| &chord["curves"][heading]);
        assert_eq!(cell, value.to_string().trim_matches('"').replace("null", ""), "{heading}");
    }
    assert!(text(&report, Format::Svg).contains(">Always seven<"));
}

#[test]
fn a_name_stays_text() {
    let history = song();
    let report = Report::new("=1+1;@A1 <b>&\u{1b}", &history);
    assert!(text(&report, Format::Csv).contains("\n'=1+1;'@A1 <b>& ,"));
    for format in [Format::Svg, Format::MusicXml] {
        assert!(text(&report, format).contains(">=1+1;@A1 &lt;b&gt;&amp; <"));
    }
}

#[test]
fn an_empty_history_can_be_written_in_every_format() {
    for &format in Format::ALL {
        let bytes = Report::new("Nothing", &History::new()).render(format).unwrap();
        assert_eq!(bytes.is_empty(), format == Format::Lab, "{format:?}");
        assert!(!String::from_utf8_lossy(&bytes).contains("NaN"), "{format:?}");
    }
}
