//! Ways to play a chord on a guitar or a ukulele, found by trying every fret within a hand's reach.

use std::fmt;

use super::Instrument;
use crate::history::History;
use crate::theory::{Chord, PitchClass, PitchClassSet};

/// The frets that one hand covers, and the highest that its first finger goes to.
const REACH: u8 = 4;
const HIGHEST_POSITION: u8 = 10;
/// A capo is suggested no higher than this, and each fret of it must save this much effort.
const HIGHEST_SUGGESTED: u8 = 7;
const CAPO_EFFORT: (f32, f32) = (0.35, 0.06);
/// The effort of a chord that has no shape at all.
const UNPLAYABLE: f32 = 12.0;

/// A fret for each string, from the one nearest the player's chin. `None` is a string that is not played.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Shape {
    pub frets: Vec<Option<u8>>,
    /// The first string that a barre covers. It lies on the lowest fret.
    pub barre_from: Option<usize>,
    /// Roughly how hard it is: 2 for the easiest open chords, and 5 for a barre.
    effort: f32,
}

impl Shape {
    /// The lowest and the highest fret that is pressed.
    pub fn span(&self) -> Option<(u8, u8)> {
        let pressed = || self.frets.iter().flatten().copied().filter(|&fret| fret > 0);
        pressed().min().zip(pressed().max())
    }
}

/// As players write one: `x32010`.
impl fmt::Display for Shape {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.frets.iter().try_for_each(|fret| match fret {
            Some(fret @ 10..) => write!(formatter, "({fret})"),
            Some(fret) => write!(formatter, "{fret}"),
            None => formatter.write_str("x"),
        })
    }
}

/// The open strings as MIDI keys.
fn strings(instrument: Instrument) -> &'static [i32] {
    match instrument {
        Instrument::Guitar => &[40, 45, 50, 55, 59, 64],
        Instrument::Ukulele => &[67, 60, 64, 69],
        Instrument::Piano => &[],
    }
}

/// Every shape that a hand can make, the easiest first. A guitar's has the chord's bass as its lowest note.
pub(crate) fn shapes(chord: Chord, instrument: Instrument) -> Vec<Shape> {
    let has_bass = instrument == Instrument::Guitar;
    let chord = if has_bass { chord } else { chord.over(chord.root()) };
    let found = shapes_with(chord, instrument, essential(chord, if has_bass { 5 } else { 4 }));
    if found.is_empty() && !has_bass && chord.tones().len() > 4 {
        // Four strings cannot always reach a ninth and its root.
        return shapes_with(chord, instrument, chord.tones().without(chord.root().pitch_class()));
    }
    found
}

fn shapes_with(chord: Chord, instrument: Instrument, needed: PitchClassSet) -> Vec<Shape> {
    let (strings, has_bass) = (strings(instrument), instrument == Instrument::Guitar);
    let mut shapes: Vec<Shape> = Vec::new();
    for position in (1..=HIGHEST_POSITION).filter(|_| !strings.is_empty()) {
        let mut hands: Vec<Vec<Option<u8>>> = vec![Vec::new()];
        for string in strings {
            let sounding = |fret: &u8| chord.tones().contains(PitchClass::new(string + i32::from(*fret)));
            let frets = [0].into_iter().chain(position..position + REACH).filter(sounding).map(Some);
            let frets: Vec<_> = frets.chain((has_bass || chord.tones().len() == 2).then_some(None)).collect();
            hands = hands
                .iter()
                .flat_map(|hand| frets.iter().map(|&fret| [&hand[..], &[fret]].concat()))
                .collect();
        }
        for shape in hands.into_iter().filter_map(|frets| judged(frets, strings, chord, needed)) {
            shapes.extend(Some(shape).filter(|shape| !shapes.contains(shape)));
        }
    }
    shapes.sort_by(|a, b| a.effort.total_cmp(&b.effort));
    shapes
}

/// The tones that may not be left out. The fifth goes first, then what lies under the top tone, then the root.
fn essential(chord: Chord, most: usize) -> PitchClassSet {
    let (root, mut tones) = (chord.root().pitch_class(), chord.tones());
    if tones.len() > 3 && root + 7 != chord.bass().pitch_class() {
        tones = tones.without(root + 7);
    }
    for above in [5, 2, 0] {
        if tones.len() > most {
            tones = tones.without(root + above);
        }
    }
    tones
}

/// The shape with its effort, if it plays the chord and four fingers can hold it.
fn judged(frets: Vec<Option<u8>>, strings: &[i32], chord: Chord, needed: PitchClassSet) -> Option<Shape> {
    let played: Vec<(usize, u8)> =
        frets.iter().enumerate().filter_map(|(string, fret)| Some((string, (*fret)?))).collect();
    let &[(first, first_fret), second, .., (last, last_fret)] = &played[..] else { return None };
    let key = |(string, fret): (usize, u8)| strings[string] + i32::from(fret);
    let tones: PitchClassSet = played.iter().map(|&stop| PitchClass::new(key(stop))).collect();
    let (is_guitar, is_power) = (strings.len() > 4, chord.tones().len() == 2);
    let has_its_bass = !is_guitar || PitchClass::new(key(played[0])) == chord.bass().pitch_class();
    if !has_its_bass || !needed.is_subset(tones) || played.len() < 4 && !is_power {
        return None;
    }

    let mut shape = Shape { frets, barre_from: None, effort: 0.0 };
    let (low, high) = shape.span().unwrap_or_default();
    let pressed = played.iter().filter(|stop| stop.1 > 0).count();
    let lowest: Vec<usize> =
        played.iter().filter(|stop| stop.1 == low && low > 0).map(|stop| stop.0).collect();
    let covers = |from: &usize| shape.frets[*from..].iter().all(|fret| fret.is_some_and(|fret| fret > 0));
    shape.barre_from = lowest.first().copied().filter(|from| pressed > 3 && lowest.len() > 1 && covers(from));
    let fingers = if shape.barre_from.is_some() { 1 + pressed - lowest.len() } else { pressed };
    let skipped = last - first + 1 - played.len();
    if fingers > 4 || skipped > 1 {
        return None;
    }

    let (has_open, span, is_in_root_position) =
        (pressed < played.len(), high - low, chord.bass() == chord.root());
    let efforts = [
        0.5 * fingers as f32 + 0.35 * f32::from(high) + [0.0, 0.0, 0.2, 1.5][usize::from(span)],
        1.2 * f32::from(shape.barre_from.is_some()),
        // Strings that must be kept quiet: under the bass, within the shape, and over it.
        0.7 * first as f32
            + 3.0 * skipped as f32
            + (strings.len() - 1 - last) as f32 * if is_power && is_guitar { -0.3 } else { 1.7 },
        0.5 * (chord.tones().len() - tones.len()) as f32,
        // Open strings among high frets are rare, since such a shape cannot be moved.
        if has_open && high > 3 {
            0.5 * f32::from(high - 4) + if is_guitar { 3.0 } else { 0.5 }
        } else {
            0.0
        },
        // A ukulele's neighbouring strings are not doubled where a finger can help it.
        0.6 * f32::from(!is_guitar && key(played[1]) == key(played[2])),
    ];
    let awkward = [
        // A barre that does not hold the bass.
        shape.barre_from.is_some_and(|from| from != first),
        // Fingers on the same fret of far strings, with open ones between.
        shape.barre_from.is_none()
            && span > 0
            && has_open
            && lowest.first() == Some(&first)
            && lowest.last() > Some(&(first + 2)),
        // The first finger on the lowest string, and the others beyond it, around open ones.
        has_open && first == 0 && first_fret > 0 && first_fret < high && is_in_root_position,
        // Fingers that must cross.
        has_open
            && span > 1
            && first_fret == high
            && (last_fret == high || !is_power && pressed + 1 == played.len() && last + 1 < strings.len()),
        has_open && is_power && first_fret > 0,
        // A full grip with open strings under it is not one that players know.
        has_open
            && is_in_root_position
            && first_fret > 0
            && (key(second) - key(played[0])) % 12 == 3
            && first_fret < 5
            && chord.kind().has_seventh(),
    ];
    let muddy = is_in_root_position && ![4, 7, 12].contains(&(key(second) - key(played[0])));
    let awkwardness = 1.8 * awkward.into_iter().filter(|&is| is).count() as f32 + 0.6 * f32::from(muddy);
    shape.effort = efforts.iter().sum::<f32>() + if is_guitar { awkwardness } else { 0.0 };
    Some(shape)
}

/// The fret for a capo that makes the chords of `history`, moved by `semitones`, easiest to play. 0 is no capo.
pub(crate) fn easiest_capo(history: &History, semitones: i32, instrument: Instrument) -> u8 {
    // A player leaves out what is hard about a rare chord, so only triads count.
    let mut seconds: Vec<(Chord, f32)> = Vec::new();
    for span in history.chords() {
        let triad = Chord::new(span.chord.root(), span.chord.kind().triad()).respelled(None);
        let length = (span.end_seconds - span.start_seconds) as f32;
        match seconds.iter_mut().find(|(known, _)| *known == triad) {
            Some((_, total)) => *total += length,
            None => seconds.push((triad, length)),
        }
    }
    seconds.sort_by(|a, b| b.1.total_cmp(&a.1));
    seconds.truncate(8);
    let total: f32 = seconds.iter().map(|each| each.1).sum();
    let effort = |fret: u8| {
        let of = |chord: Chord| {
            let shape =
                shapes(chord.transposed(semitones - i32::from(fret), None), instrument).into_iter().next();
            // An open chord is as good as any other. It is barres that tire.
            shape.map_or(UNPLAYABLE, |shape| shape.effort.max(3.5) + f32::from(shape.barre_from.is_some()))
        };
        let capo = if fret == 0 { 0.0 } else { CAPO_EFFORT.0 + CAPO_EFFORT.1 * f32::from(fret) };
        (seconds.iter().map(|&(chord, length)| of(chord) * length / total).sum::<f32>() + capo, fret)
    };
    (0..=HIGHEST_SUGGESTED).map(effort).min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |(_, fret)| fret)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::theory::NoteSet;

    #[track_caller]
    fn assert_first(instrument: Instrument, known: &str) {
        let words: Vec<&str> = known.split_whitespace().collect();
        let first = |name: &str| shapes(name.parse().unwrap(), instrument)[0].to_string();
        let wrong: Vec<_> =
            words.chunks(2).map(|pair| (pair, first(pair[0]))).filter(|(pair, got)| pair[1] != got).collect();
        assert!(wrong.is_empty(), "{wrong:?}");
    }

    #[test]
    fn the_shapes_that_every_guitarist_knows_come_first() {
        assert_first(
            Instrument::Guitar,
            "C x32010  A x02220  G 320003  E 022100  D xx0232  Am x02210  Em 022000  Dm xx0231
             C7 x32310  A7 x02020  G7 320001  E7 020100  D7 xx0212  B7 x21202
             Cmaj7 x32000  Fmaj7 xx3210  Amaj7 x02120  Dmaj7 xx0222  Am7 x02010  Em7 020000  Dm7 xx0211
             Dsus4 xx0233  Asus2 x02200  Esus4 022200  Cadd9 x32030  D/F# 200232  G/B x20003  C/E 032010
             F 133211  F# 244322  Ab 466544  Fm 133111  F#m 244222  Gm 355333  G#m 466444  F7 131211  Gm7 353333
             Bb x13331  B x24442  Db x46664  Bbm x13321  Bm x24432  Cm x35543  C#m x46654  Bm7 x24232  Cm7 x35343
             E5 022xxx  A5 x022xx  G5 355xxx",
        );
    }

    #[test]
    fn so_do_a_ukuleles() {
        assert_first(
            Instrument::Ukulele,
            "C 0003  G 0232  F 2010  A 2100  D 2220  Bb 3211  Am 2000  Dm 2210  Em 0432  Gm 0231  Bm 4222
             C7 0001  G7 0212  A7 0100  E7 1202  B7 2322  Am7 0000  Cmaj7 0002",
        );
    }

    #[test]
    fn every_chord_that_audio_names_has_a_shape_of_its_own_notes() {
        for instrument in [Instrument::Guitar, Instrument::Ukulele] {
            for (root, kind) in
                PitchClass::all().flat_map(|root| crate::engine::harmony::KINDS.map(|kind| (root, kind)))
            {
                let chord = Chord::spelled(root, kind, root, None);
                let shape = shapes(chord, instrument).into_iter().next().unwrap_or_else(|| panic!("{chord}"));
                let stops = strings(instrument).iter().zip(&shape.frets);
                let tones: PitchClassSet = stops
                    .filter_map(|(string, fret)| Some(PitchClass::new(string + i32::from((*fret)?))))
                    .collect();
                assert!(
                    tones.is_subset(chord.tones()) && chord.tones().len() - tones.len() <= 1,
                    "{chord} {shape}"
                );
            }
        }
    }

    #[test]
    fn a_capo_turns_barres_into_open_chords_and_is_left_off_where_there_are_none() {
        let capo = |names: &str| {
            let mut history = History::new();
            let chords = names.split(' ').zip(0..).map(|(name, bar)| {
                (f64::from(bar)..f64::from(bar + 1), name.parse().unwrap(), NoteSet::EMPTY)
            });
            history.set_chords(chords);
            easiest_capo(&history, 0, Instrument::Guitar)
        };
        assert_eq!(
            [capo("G D Em C"), capo("Ab Eb Fm Db"), capo("Bb F Gm Eb"), capo("B F# G#m E")],
            [0, 1, 3, 4]
        );
    }
}
