//! The names of voicings, which must hold in all twelve keys.

use super::read;
use crate::theory::*;

/// Notes; key; accepted symbols; numeral; function. The names are model-labelled.
const IN_CONTEXT: &str = "\
    C4 E4 G4; C major; C; I; T
    E3 G3 C4; C major; C/E; I6; T
    A2 F3 C4; C major; F/A; IV6; S
    E2 A3 C#4; A major; A/E; I64
    C3 A3 E4; A minor; Am/C; i6; T
    D3 F3 C4; C major; Dm7; ii7; S
    E3 G#3 D#4; E major; Emaj7; IM7; T
    G2 F3 B3; C major; G7; V7; D
    B2 G3 D4 F4; C major; G7/B; V65; D
    F3 G3 B3 D4; C major; G7/F; V42; D
    C3 E3 G3 A3; C major; C6
    C3 Eb3 G3 A3; C minor; Cm6
    A2 G3 C4 E4; C major; Am7; vi7
    B2 F3 A3 D4; A minor; Bm7b5; ii%7; S
    G#3 B3 D4 F4; A minor; G#dim7; viio7; D
    D3 G#3 B3; A minor; G#dim/D; viio64; D
    D3 F#3 A3 C4; C major; D7; V7/V
    E3 G#3 B3; C major; E; V/vi
    Bb2 F3 D4; C major; Bb; bVII
    F3 Ab3 C4; C major; Fm; iv; S
    F3 Ab3 Db4; C minor; Db/F; bII6; S
    Ab2 C4 Eb4; C minor; Ab; VI
    G2 B3 D4; C minor; G; V; D
    Gb2 Db3 Bb3; Db major; Gb; IV; S
    F#2 C#3 A#3; B major; F#; V; D
    E#3 G#3 B3; F# major; E#dim; viio; D
    C3 E3 G#3; C major; Caug; I+
    E2 B2 E3; ; E5
    D3 A3 D4 G4; ; Dsus4
    A2 E3 A3 B3 E4; ; Asus2
    G2 F3 C4 D4; ; G7sus4
    C3 E3 G3 D4; ; Cadd9
    C2 E3 A3 D4 G4; ; C6/9
    C2 E3 Bb3 D4; ; C9
    D3 E3 G3 Bb3 C4; ; C9/D
    F2 E3 A3 C4 G4; ; Fmaj9
    D2 F3 A3 C4 E4; ; Dm9
    A2 G3 C4 D4 E4 B4; ; Am11
    G2 F3 B3 E4; ; G13
    G2 F3 Ab3 B3 D4; ; G7b9
    E2 G#3 D4 G4; ; E7#9
    C2 E3 G#3 Bb3; ; C7#5|C7b13
    F2 C3 A3 E4 B4; ; Fmaj7#11
    A2 C4 E4 G#4; ; Am(maj7)
    G2 F3 A3 C4; ; F/G|G9sus4";

const SHELLS_AND_COLOURS: &str = "\
    C3 E3 Bb3; ; C7
    C3 A3 E4; ; Am/C
    G2 C3 E3; ; C/G
    G2 A3 C4 E4; ; Am7/G
    B2 C4 E4 G4; ; Cmaj7/B
    C3 D4 F#4 A4; ; D7/C
    D3 C4 E4 G4; ; C/D
    C3 B3 D#4 F#4; ; B/C
    E3 C4 D4 G4; ; Cadd9/E
    C3 G3 D4 Eb4; ; Cm(add9)
    C3 Eb3 A3 D4; ; Cm6/9
    D3 F3 C4 E4; ; Dm9
    D3 G3 C4 F4; ; Dm11
    C3 E3 A3 B3 D4; ; Cmaj13
    C2 E3 G3 Bb3 D4 F4 A4; ; C13(add11)
    C3 E3 G3 Bb3 D#4 F#4 A4; ; C13#9#11
    D3 B3 D#4 F#4 A4; ; B7#9/D
    C3 A3 C#4 E4 G4; ; A7#9/C
    E3 A3 C4 D4; A minor; Am(add11)/E
    C4 D4 E4 F4 G4; ; Cadd9add11
    C3 B3 D4 F4; ; Bdim/C
    C4 D4 F4 G4; C major; Csus4(add9)
    G2 D3 F3 A3 C4; ; G9sus4
    G2 F3 A3 C4 E4; ; G13sus4
    G2 F3 B3 E4 Ab4; ; G13b9
    C3 E3 Bb3 D4 F#4; ; C9#11
    C3 E3 Bb3 D4 F#4 A4; ; C13#11
    C3 E3 Gb3 Bb3; ; C7b5
    G2 F3 B3 D#4 A#4; ; G7#5#9
    C3 E3 G#3 B3; ; Cmaj7#5
    C3 Eb3 Gb3 A3; ; Cdim7
    B2 D3 F3 G#3; A minor; G#dim7/B; viio65; D
    Ab2 C4 Eb4 F#4; C minor; Ab7; Ger; S
    Ab2 C4 F#4; C minor; Ab7; It; S
    Ab2 C4 D4 F#4; C minor; Ab7b5; Fr; S";

fn notes(text: &str, up: Interval) -> NoteSet {
    text.split(' ').map(|pitch| (read::<Pitch>(pitch) + up).midi() as u8).collect()
}

fn voicing(text: &str) -> Voicing {
    Voicing::new(notes(text, read("P1")), None)
}

#[test]
fn every_voicing_has_its_name_in_all_twelve_keys() {
    for line in IN_CONTEXT.lines().chain(SHELLS_AND_COLOURS.lines()) {
        let fields: Vec<&str> = line.split(';').map(str::trim).collect();
        for fifths in -5..=6 {
            let up = Interval::from_fifths(fifths);
            let key = fields[1].parse::<Key>().ok().map(|key| Key::new(key.tonic() + up, key.mode()));
            let voicing = Voicing::new(notes(fields[0], up), key);
            let VoicingName::Chord(chord) = voicing.name() else { panic!("{line}: no chord") };
            let is_accepted = |symbol: Chord| {
                let moved = Chord::new(symbol.root() + up, symbol.kind()).over(symbol.bass() + up);
                chord == if fifths == 0 { symbol } else { moved.respelled(key) }
            };
            assert!(fields[2].split('|').map(read).any(is_accepted), "{line}: {chord}, {fifths} fifths up");
            if let (Some(numeral), Some(key)) = (fields.get(3), key) {
                let found = voicing.numeral().unwrap();
                assert_eq!(found.to_string(), *numeral, "{line} in {key}");
                assert!(
                    fields.get(4).is_none_or(|&function| Function::of(found) == read(function)),
                    "{line}"
                );
            }
        }
    }
}

#[test]
fn single_notes_and_intervals_are_named_as_such() {
    assert_eq!(Voicing::new(NoteSet::EMPTY, None).name(), VoicingName::Silence);
    assert_eq!(voicing("Eb2 Eb4").name(), VoicingName::Note(read("Eb2")));
    for (low, high) in [("C4", "E4"), ("E4", "G#4"), ("C#4", "F#4"), ("Bb3", "Db4")] {
        assert_eq!(voicing(&format!("{low} {high}")).name(), VoicingName::Interval(read(low), read(high)));
    }
}

#[test]
fn a_bass_from_elsewhere_gives_a_rootless_reading() {
    let over = |bass, text| {
        Voicing::over(read::<NoteName>(bass).pitch_class(), notes(text, read("P1")), None).name()
    };
    assert_eq!(over("C", "E3 G3 B3 D4"), VoicingName::Chord(read("Cmaj9")));
    assert_eq!(over("G", "F3 A3 B3 E4"), VoicingName::Chord(read("G13")));
    assert_eq!(over("A", "C-1 E0 G0"), VoicingName::Chord(read("Am7")));
}

#[test]
fn notes_with_no_readable_name_are_a_cluster() {
    for notes in ["C4 C#4 D4", "C4 C#4 D4 E4", "C4 C#4 D4 Eb4 G4"] {
        assert_eq!(voicing(notes).name(), VoicingName::Cluster, "{notes}");
    }
}

/// Every set of three to seven pitch classes, over each of its notes.
fn every_voicing() -> impl Iterator<Item = NoteSet> {
    let shapes = (1..4096u128).step_by(2).filter(|shape| (3..=7).contains(&shape.count_ones()));
    shapes.flat_map(|shape| (48..60).map(move |bass| NoteSet::from_bits(shape << bass)))
}

#[test]
fn a_symbol_parsed_back_holds_every_note_and_adds_only_a_fifth_or_a_ninth_below_a_higher_tone() {
    for (notes, key) in every_voicing().zip(Key::ALL.map(Some).into_iter().chain([None]).cycle()) {
        let played = notes.pitch_classes();
        for chord in Voicing::new(notes, key).chords().map(|chord| read::<Chord>(&chord.to_string())) {
            assert!(played.is_subset(chord.tones()), "{chord} for {notes:?}");
            assert_eq!(chord.bass().pitch_class(), PitchClass::new(notes.lowest().unwrap().into()));
            let has_higher = chord.kind().intervals().any(|tone| tone.steps() > 8);
            for added in (chord.tones() - played).iter().map(|tone| tone.above(chord.root().pitch_class())) {
                assert!(added == 7 || added == 2 && has_higher, "{chord} for {notes:?}");
            }
        }
    }
}

#[test]
fn with_no_key_a_bass_is_a_natural_or_a_black_key_and_no_tone_has_a_double_accidental() {
    for chord in every_voicing().filter_map(|notes| Voicing::new(notes, None).chords().next()) {
        assert!(chord.bass() == chord.root() || (-6..=10).contains(&chord.bass().fifths()), "{chord}");
        assert!(chord.tones().iter().all(|tone| chord.spell(tone, None).sharps().abs() < 2), "{chord}");
    }
}

#[test]
fn a_bass_is_sharpened_to_a_white_key_only_where_the_key_has_it() {
    let first_inversion = |symbol, key| read::<Chord>(symbol).respelled(Some(read(key)));
    assert_eq!(first_inversion("C#/F", "F# minor").to_string(), "C#/E#");
    let dominant = first_inversion("D#/G", "G# minor");
    assert_eq!([dominant.to_string(), dominant.harte()], ["D#/G", "D#:maj/3"]);
}

#[test]
fn a_name_moves_with_its_notes() {
    for bits in (1..4096).step_by(2) {
        let [low, high] = [48, 53].map(|bass| Voicing::new(NoteSet::from_bits(bits << bass), None));
        assert!(low.chords().map(Chord::kind).eq(high.chords().map(Chord::kind)));
    }
}
