//! The ring buffer that carries readouts away from the audio thread.
//!
//! It holds far more music than [`PATIENCE`]. So if it is full though it was emptied within that time, the host
//! is rendering faster than real time and has no deadline to miss: only then does the writer wait. Hosts do not
//! all announce a bounce, and nice-plug reports VST3's announcement one activation late, so this asks neither.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::thread;
use std::time::{Duration, Instant};

use ringbuf::traits::{Consumer, Observer, Producer, Split};
use ringbuf::{HeapCons, HeapProd, HeapRb};

use crate::engine::Readout;
use crate::history::Transport;
use crate::parameters::Parameters;

/// Over 15 seconds of music at the engine's fastest rate of readouts.
const CAPACITY: usize = 1024;
const PATIENCE: Duration = Duration::from_secs(4);
const RETRY: Duration = Duration::from_micros(500);

/// A readout, with the host's place and the parameters at its moment.
#[derive(Clone, Copy, Default)]
pub(super) struct Entry {
    pub readout: Readout,
    pub transport: Option<Transport>,
    pub parameters: Parameters,
}

/// The audio thread's end.
pub(super) struct Writer {
    ring: HeapProd<Entry>,
    drained: Arc<Stopwatch>,
}

pub(super) struct Reader {
    ring: HeapCons<Entry>,
    drained: Arc<Stopwatch>,
}

pub(super) fn new() -> (Writer, Reader) {
    let (producer, consumer) = HeapRb::new(CAPACITY).split();
    let drained = Arc::new(Stopwatch { origin: Instant::now(), restarted_ms: AtomicU64::new(0) });
    (Writer { ring: producer, drained: drained.clone() }, Reader { ring: consumer, drained })
}

impl Writer {
    /// Drops the readout if the reader has stalled. The history then shows a gap.
    pub fn push(&mut self, entry: Entry) {
        while self.ring.is_full() && self.drained.elapsed() < PATIENCE {
            thread::sleep(RETRY);
        }
        let _ = self.ring.try_push(entry);
    }
}

impl Reader {
    /// Hands over the readouts that are waiting, and counts them. It stops there, however fast more arrive.
    pub fn drain(&mut self, take: impl FnMut(&Entry)) -> usize {
        self.drained.restart();
        let (older, newer) = self.ring.as_slices();
        older.iter().chain(newer).for_each(take);
        let count = older.len() + newer.len();
        self.ring.skip(count)
    }
}

struct Stopwatch {
    origin: Instant,
    restarted_ms: AtomicU64,
}

impl Stopwatch {
    fn restart(&self) {
        self.restarted_ms.store(self.origin.elapsed().as_millis() as u64, Relaxed);
    }

    fn elapsed(&self) -> Duration {
        self.origin.elapsed().saturating_sub(Duration::from_millis(self.restarted_ms.load(Relaxed)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn write(writer: &mut Writer, numbers: std::ops::Range<usize>) {
        for number in numbers {
            let readout = Readout { seconds: number as f64, ..Readout::default() };
            writer.push(Entry { readout, ..Entry::default() });
        }
    }

    fn read(reader: &mut Reader, numbers: &mut Vec<usize>) {
        reader.drain(|entry| numbers.push(entry.readout.seconds as usize));
    }

    #[test]
    fn a_writer_faster_than_real_time_loses_nothing() {
        let (mut writer, mut reader) = new();
        let bounce = thread::spawn(move || write(&mut writer, 0..5 * CAPACITY));
        let mut numbers = Vec::new();
        while !bounce.is_finished() {
            thread::sleep(Duration::from_millis(20));
            read(&mut reader, &mut numbers);
        }
        read(&mut reader, &mut numbers);
        assert!(numbers.into_iter().eq(0..5 * CAPACITY));
    }

    #[test]
    fn a_stalled_reader_costs_a_gap_and_never_holds_up_the_writer() {
        let (mut writer, mut reader) = new();
        // In real time, the ring takes longer than this to fill.
        writer.drained = Arc::new(Stopwatch { origin: Instant::now() - PATIENCE, restarted_ms: 0.into() });
        let mut numbers = Vec::new();
        write(&mut writer, 0..3 * CAPACITY);
        read(&mut reader, &mut numbers);
        write(&mut writer, 9000..9001);
        read(&mut reader, &mut numbers);
        assert!(numbers.into_iter().eq((0..CAPACITY).chain([9000])));
    }
}
