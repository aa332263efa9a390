//! Chooses a note's name from its key, its chord, and the notes around it, without allocating.
//!
//! Each of the two or three names of a pitch class collects a cost, and the cheapest wins. Distances
//! are on the line of fifths (Temperley, 2001), where plain intervals are short and odd ones long.

use super::{Chord, Key, Mode, NoteName, Numeral, PitchClass};

/// The middle of a key's notes, in fifths above its tonic. Raised notes are a little commoner than
/// lowered ones, so each lies just sharp of the middle of the scale (with the leading note, in minor).
const MAJOR_CENTRE: f32 = 2.2;
const MINOR_CENTRE: f32 = 0.8;

// Costs, in units of one fifth's distance from the middle of the key.
/// For each fifth from the middle of the notes nearby.
const FROM_NEIGHBOURS: f32 = 1.0;
/// For contradicting the chord's name for the note.
const AGAINST_CHORD: f32 = 4.0;
/// For a note outside the chord that is not written as leading up to the chord tone above it.
const NOT_LEADING: f32 = 3.0;
/// For sounding an augmented or diminished interval that no usual chord has.
const ODD_INTERVAL: f32 = 4.0;
/// For moving to the next note by a chromatic semitone: G♯ goes to A, and A♭ to G.
const CHROMATIC_DEPARTURE: f32 = 8.0;
/// For being reached by one, which chromatic lines cannot avoid.
const CHROMATIC_ARRIVAL: f32 = 2.0;

/// Gathers the evidence for one note.
pub(crate) struct Speller {
    /// The names on either side of the key's middle, with their costs so far.
    names: [(NoteName, f32); 2],
    /// The sums of the nearby notes' weighted fifths, and of their weights.
    nearby: (f32, f32),
}

impl Speller {
    pub fn new(class: PitchClass, key: Key) -> Self {
        let centre =
            key.tonic().fifths() as f32 + if key.mode() == Mode::Major { MAJOR_CENTRE } else { MINOR_CENTRE };
        let flat = NoteName::in_window(class, centre as i32 - 11);
        let names = [flat, NoteName::from_fifths(flat.fifths() + 12)];
        Self { names: names.map(|name| (name, (name.fifths() as f32 - centre).abs())), nearby: (0.0, 0.0) }
    }

    /// The harmony, as [`harmony_names`] spells it.
    pub fn in_chord(&mut self, names: &[Option<NoteName>; 12]) {
        self.charge(AGAINST_CHORD, |name| names[name.pitch_class().index()].is_some_and(|own| own != name));
        let class = self.names[0].0.pitch_class();
        if let (None, Some(above)) = (names[class.index()], names[(class + 1).index()]) {
            self.charge(NOT_LEADING, |name| distance(name, above) != 5);
        }
    }

    /// A note close in time; `weight` falls from 1 with its distance.
    pub fn near(&mut self, other: NoteName, weight: f32) {
        self.nearby = (self.nearby.0 + weight * other.fifths() as f32, self.nearby.1 + weight);
    }

    /// A note that sounds at the same time.
    pub fn against(&mut self, other: NoteName) {
        // The tritone (6), diminished seventh (9) and augmented sixth (10) belong to usual chords.
        self.charge(ODD_INTERVAL, |name| matches!(distance(name, other), 7 | 8 | 11..));
    }

    /// The note a semitone away that this one moves to.
    pub fn leads_to(&mut self, other: NoteName) {
        self.charge(CHROMATIC_DEPARTURE, |name| distance(name, other) != 5);
    }

    /// The note a semitone away that moves to this one.
    pub fn follows(&mut self, other: NoteName) {
        self.charge(CHROMATIC_ARRIVAL, |name| distance(name, other) != 5);
    }

    pub fn name(&self) -> NoteName {
        let (sum, weight) = self.nearby;
        // A lone neighbour says less about the middle than many do.
        let pull = FROM_NEIGHBOURS * weight / (weight + 1.0);
        let [flat, sharp] = self.names.map(|(name, cost)| {
            cost + if weight > 0.0 { pull * (name.fifths() as f32 - sum / weight).abs() } else { 0.0 }
        });
        self.names[usize::from(sharp < flat)].0
    }

    fn charge(&mut self, cost: f32, applies: impl Fn(NoteName) -> bool) {
        for (name, total) in &mut self.names {
            *total += if applies(*name) { cost } else { 0.0 };
        }
    }
}

fn distance(a: NoteName, b: NoteName) -> i32 {
    (a.fifths() - b.fifths()).abs()
}

/// The names of a chord's tones by pitch class, as its numeral has them: the "seventh" of a
/// German sixth in C is F♯, and a diminished seventh is stacked on its leading note.
pub(crate) fn harmony_names(chord: Chord, numeral: Numeral, key: Key) -> [Option<NoteName>; 12] {
    let mut names = [None; 12];
    let raised_fourth = numeral
        .is_augmented_sixth()
        .then(|| [2, 6].map(|up| NoteName::from_fifths(key.tonic().fifths() + up)));
    let spelled = chord.respelled(Some(key)).notes().chain(numeral.chord(key).notes());
    for name in spelled.chain(raised_fourth.into_iter().flatten()) {
        names[name.pitch_class().index()] = Some(name);
    }
    names
}
