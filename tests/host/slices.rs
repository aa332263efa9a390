//! Events inside a block: automation and transport changes move neither the bars nor the notes.

use harmoscope::history::History;

use crate::raw::{Block, Clap, Event, Format, Place, Port, for_both_formats};
use crate::rig::music::PROGRESSION;
use crate::rig::saved;

for_both_formats!(
    automation_leaves_the_bars_alone_after_a_change_of_meter,
    notes_leave_in_order_at_their_own_frames
);

const FRAMES_A_BEAT: usize = 24_000;

fn play(
    plugin: &mut impl Format,
    frames: usize,
    place: Option<Place>,
    events: Vec<(i32, Event)>,
) -> Vec<(u32, i16)> {
    let mut samples = vec![vec![0.0; frames]; 2];
    plugin.process(&Block {
        frames,
        inputs: Vec::new(),
        outputs: vec![Port::new(&mut samples)],
        place,
        events,
    })
}

/// In a song of two bars of 4/4 and then 3/4.
fn place(frame: usize) -> Place {
    let beats = frame as f64 / FRAMES_A_BEAT as f64;
    let (first_beat, first_bar, beats_a_bar) = if beats < 8.0 { (0.0, 0, 4) } else { (8.0, 2, 3) };
    let bars = ((beats - first_beat) / f64::from(beats_a_bar)).floor();
    let bar_start_beats = first_beat + bars * f64::from(beats_a_bar);
    Place { beats, bar_start_beats, bar: first_bar + bars as i32, beats_a_bar }
}

/// The history of six bars with a chord each, in blocks that also have the `extra` events.
fn six_bars<F: Format>(extra: impl Fn(usize) -> Vec<(i32, Event)>) -> History {
    let mut plugin = F::open([0, 0, 2]).unwrap();
    for frame in (0..20 * FRAMES_A_BEAT).step_by(4000) {
        let (now, mut events) = (place(frame), Vec::new());
        if now.beats == now.bar_start_beats {
            for (bar, down) in [(now.bar + 3, false), (now.bar, true)] {
                events.extend(
                    PROGRESSION[bar as usize % 4].map(|key| (0, Event::Key { key: key.into(), down })),
                );
            }
        }
        play(&mut plugin, 4000, Some(now), [events, extra(frame)].concat());
    }
    saved::history(&plugin.finish())
}

#[track_caller]
fn assert_on_the_grid(history: &History) {
    let meters =
        history.grid().unwrap().meters().iter().map(|bar| (bar.number, bar.start_beats, bar.meter.numerator));
    assert_eq!(meters.collect::<Vec<_>>(), [(1, 0.0, 4), (3, 8.0, 3)]);
    assert_eq!(history.grid().unwrap().tempos().len(), 1);
    let starts: Vec<f64> = history.chords().iter().map(|span| span.start_seconds).collect();
    let expected = [0.0, 2.0, 4.0, 5.5, 7.0, 8.5];
    assert_eq!(starts.len(), expected.len(), "{starts:?}");
    assert!(starts.iter().zip(expected).all(|(start, bar)| (start - bar).abs() < 0.04), "{starts:?}");
}

fn automation_leaves_the_bars_alone_after_a_change_of_meter<F: Format>() {
    assert_on_the_grid(&six_bars::<F>(|_| {
        vec![(10, Event::Automation(0.4)), (2000, Event::Automation(0.6))]
    }));
}

#[test]
fn a_transport_event_inside_a_block_is_counted_once() {
    assert_on_the_grid(&six_bars::<Clap>(|frame| {
        vec![(1000, Event::Transport(place(frame + 1000))), (3000, Event::Transport(place(frame + 3000)))]
    }));
}

fn notes_leave_in_order_at_their_own_frames<F: Format>() {
    let mut plugin = F::open([0, 0, 2]).unwrap();
    let (key, knob) =
        (|frame, key| (frame, Event::Key { key, down: true }), |frame| (frame, Event::Automation(0.3)));
    let events =
        vec![key(5, 60), key(100, 61), knob(100), key(100, 62), knob(300), key(4096, 63), key(4999, 64)];
    assert_eq!(
        play(&mut plugin, 5000, None, events),
        [(5, 60), (100, 61), (100, 62), (4096, 63), (4999, 64)]
    );

    // Out of order, and outside the block.
    let events = vec![key(40, 70), knob(50), key(20, 71), knob(10), knob(9000), key(9000, 72), key(-3, 73)];
    let sent = play(&mut plugin, 64, None, events);
    assert!(
        sent.is_sorted_by_key(|&(frame, _)| frame) && sent.iter().all(|&(frame, _)| frame < 64),
        "{sent:?}"
    );
    assert_eq!(sent.len(), 4);
}
