use super::super::stored::read_history;
use super::*;

#[test]
fn everything_comes_back_exactly() {
    for seed in 0..40 {
        let mut saved = eventful(seed, 100).history;
        let bytes = saved.to_bytes();
        let mut loaded = History::from_bytes(&bytes).unwrap();
        assert_eq!((loaded.to_bytes(), loaded.timeline()), (bytes, saved.timeline()), "seed {seed}");
        for timeline in [Timeline::Song, Timeline::Free] {
            for history in [&mut saved, &mut loaded] {
                history.show(timeline);
                history.undo();
            }
            assert_eq!((loaded.chords(), loaded.keys()), (saved.chords(), saved.keys()), "seed {seed}");
            assert_eq!(
                (loaded.grid(), &loaded.lane().columns),
                (saved.grid(), &saved.lane().columns),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn an_hour_of_noise_and_random_chords_is_small() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut history = Host::new().history;
    let chords: Vec<_> =
        "C Dm Em F G7 Am Bb Ab D7/F# E7 Fm6 Cmaj7 Gsus4 Eb Bm7b5 A7".split(' ').map(readout).collect();
    let mut chord = chords[0];
    for quarter in 0..3600 * 4 {
        if quarter % 3 == 0 {
            chord = Readout { confidence: random.f32(), ..chords[random.usize(..chords.len())] };
            chord.notes = chord.notes.iter().map(|key| key - 12 * random.u8(..3)).collect();
        }
        let profile = std::array::from_fn(|_| random.f32());
        history.push(&Readout { seconds: f64::from(quarter) / 4.0, profile, ..chord }, None);
    }
    let bytes = history.to_bytes().len();
    assert!(history.chords().len() > 4000 && bytes < 145_000, "{bytes} bytes");

    fn memory<T>(list: &Vec<T>) -> usize {
        list.capacity() * size_of::<T>()
    }
    let lane = history.lane();
    let lists = memory(&lane.columns) + memory(&lane.heard_chords) + memory(&lane.chords);
    let bytes = lists + history.recent.capacity() * size_of::<Readout>();
    assert!(bytes < 1_500_000, "{bytes} bytes in memory");
}

#[test]
fn a_cut_or_a_changed_bit_is_refused() {
    let bytes = eventful(1, 30).history.to_bytes();
    for index in 0..bytes.len() {
        assert_eq!(History::from_bytes(&bytes[..index]).err(), Some(RestoreError::Damaged));
        let mut changed = bytes.clone();
        changed[index] ^= 1;
        // A bit of padding, or another way of compressing the same bytes, does no harm.
        assert!(
            History::from_bytes(&changed).ok().is_none_or(|history| history.to_bytes() == bytes),
            "byte {index}"
        );
    }
}

#[test]
fn a_newer_version_is_told_from_damage() {
    let mut bytes = History::rolling().to_bytes();
    bytes[3] += 1;
    assert_eq!(History::from_bytes(&bytes).err(), Some(RestoreError::Newer));
}

#[test]
fn damage_behind_a_good_checksum_is_refused_or_harmless() {
    let plain =
        miniz_oxide::inflate::decompress_to_vec_zlib(&eventful(2, 40).history.to_bytes()[4..]).unwrap();
    let mut random = fastrand::Rng::with_seed(2);
    let mut refused = 0;
    for _ in 0..3000 {
        let mut changed = plain.clone();
        changed[random.usize(..plain.len())] = random.u8(..);
        match read_history(&changed) {
            Some(history) => {
                let mut host = Host { history, ..Host::new() };
                host.play("C", 1.0);
                assert!(History::from_bytes(&host.history.to_bytes()).is_ok());
            }
            None => refused += 1,
        }
    }
    assert!(refused > 300, "{refused}");
}

/// Release 0.1.0 wrote the bytes, and listed what they hold in the text beside them.
#[test]
fn the_first_releases_history_opens_whole() {
    let bytes = std::fs::read("tests/fixtures/released/history.bin").unwrap();
    let expected = std::fs::read_to_string("tests/fixtures/released/history.txt").unwrap();
    let opened = History::from_bytes(&bytes).unwrap();
    for history in [History::from_bytes(&opened.to_bytes()).unwrap(), opened] {
        assert_eq!(listed(history), expected.lines().collect::<Vec<_>>());
    }
}

/// Both timelines, with their corrections and then without.
fn listed(mut history: History) -> Vec<String> {
    let mut lines = vec![format!("shown {:?}", history.timeline())];
    for timeline in [Timeline::Song, Timeline::Free] {
        history.show(timeline);
        let columns = history.chromagram(f64::MIN..f64::MAX);
        let sum: f32 = columns.iter().flat_map(ChromaColumn::profile).sum();
        lines.push(format!(
            "{timeline:?}: {} columns, sum {sum:.1}, {:?} cents",
            columns.len(),
            history.tuning_cents()
        ));
        for grid in history.grid().iter() {
            lines.extend(grid.tempos().iter().map(|tempo| format!("tempo {} {}", tempo.beats, tempo.bpm)));
            let meter = |bar: &Bar| (bar.start_beats, bar.number, bar.meter.numerator, bar.meter.denominator);
            lines.extend(grid.meters().iter().map(|bar| format!("meter {:?}", meter(bar))));
        }
        for _ in 0..2 {
            for it in history.chords() {
                let notes: Vec<_> = it.notes.iter().collect();
                let chord =
                    (it.start_seconds, it.end_seconds, it.chord, it.confidence, notes, it.top, it.corrected);
                lines.push(format!("chord {chord:?}"));
            }
            for it in history.keys() {
                let key =
                    (it.start_seconds, it.end_seconds, it.key.to_string(), history.scale(it), it.corrected);
                lines.push(format!("key {key:?}"));
            }
            let undone = std::iter::from_fn(|| history.can_undo().then(|| history.undo())).count();
            lines.push(format!("{undone} corrections undone"));
        }
    }
    lines
}
