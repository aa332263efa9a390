//! Sound devices. Each stream's callback only moves stereo frames through a ring buffer, and no ring
//! joins an input to an output.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use cpal::traits::{DeviceTrait, HostTrait, StreamTrait};
use cpal::{Device, Error, ErrorKind, FromSample, SampleFormat, SizedSample, Stream, StreamConfig};
use ringbuf::traits::{Consumer, Producer, Split};
use ringbuf::{HeapCons, HeapProd, HeapRb};

use super::choice::Channels;
use super::systems;

/// Left and right.
pub(super) type Frame = [f32; 2];

/// An open device, and this thread's end of its ring.
pub(super) struct Port<End> {
    pub ring: End,
    pub sample_rate_hz: u32,
    pub channel_count: u16,
    failure: Arc<OnceLock<Error>>,
    _stream: Stream,
}

pub(super) type Input = Port<HeapCons<Frame>>;
pub(super) type Output = Port<HeapProd<Frame>>;

impl<End> Port<End> {
    /// Why the device has stopped, if it has.
    pub fn failure(&self) -> Option<&Error> {
        self.failure.get()
    }

    fn start(
        stream: Stream,
        config: StreamConfig,
        ring: End,
        failure: Arc<OnceLock<Error>>,
    ) -> Result<Self, Error> {
        stream.play()?;
        let (sample_rate_hz, channel_count) = (config.sample_rate, config.channels);
        Ok(Self { ring, sample_rate_hz, channel_count, failure, _stream: stream })
    }
}

/// Calls `$build::<T>` with the type of sample that a device uses.
macro_rules! for_format {
    ($format:expr, $build:ident $arguments:tt) => {
        match $format {
            SampleFormat::I16 => $build::<i16> $arguments,
            SampleFormat::I24 => $build::<cpal::I24> $arguments,
            SampleFormat::I32 => $build::<i32> $arguments,
            SampleFormat::U8 => $build::<u8> $arguments,
            _ => $build::<f32> $arguments,
        }
    };
}

pub(super) fn open_input(device: &Device, channels: Channels) -> Result<Input, Error> {
    let ((config, format), failure) = (systems::input_config(device)?, Arc::default());
    let (producer, ring) = HeapRb::new(config.sample_rate as usize).split();
    let stream = for_format!(format, record(device, config, channels.indices(), producer, &failure))?;
    Port::start(stream, config, ring, failure)
}

pub(super) fn open_default_input(channels: Channels) -> Result<Input, Error> {
    systems::open_default(HostTrait::default_input_device, |device| open_input(device, channels))
}

/// Opens the system's output, with a quarter of a second in its ring.
pub(super) fn open_output() -> Result<Output, Error> {
    systems::open_default(HostTrait::default_output_device, |device| {
        let ((config, format), failure) = (systems::output_config(device)?, Arc::default());
        let (ring, consumer) = HeapRb::new(config.sample_rate as usize / 4).split();
        let stream = for_format!(format, play(device, config, consumer, &failure))?;
        Port::start(stream, config, ring, failure)
    })
}

fn record<T>(
    device: &Device,
    config: StreamConfig,
    heard: Range<usize>,
    mut ring: HeapProd<Frame>,
    failure: &Arc<OnceLock<Error>>,
) -> Result<Stream, Error>
where
    T: SizedSample,
    f32: FromSample<T>,
{
    let channels = usize::from(config.channels).max(1);
    // The heard channels go left and right by turns, and a lone one to both sides.
    let fold = move |samples: &[T]| {
        let mut frame = Frame::default();
        for (place, sample) in samples.iter().take(heard.end).skip(heard.start).enumerate() {
            frame[place % 2] += sample.to_sample::<f32>();
        }
        if heard.len().min(channels) == 1 { [frame[0]; 2] } else { frame }
    };
    let callback = move |samples: &[T], _: &_| _ = ring.push_iter(samples.chunks(channels).map(&fold));
    device.build_input_stream(config, callback, on_error(failure), None)
}

fn play<T>(
    device: &Device,
    config: StreamConfig,
    mut ring: HeapCons<Frame>,
    failure: &Arc<OnceLock<Error>>,
) -> Result<Stream, Error>
where
    T: SizedSample + FromSample<f32>,
{
    let channels = usize::from(config.channels).max(1);
    let callback = move |samples: &mut [T], _: &_| {
        for samples in samples.chunks_mut(channels) {
            let [left, right] = ring.try_pop().unwrap_or_default();
            let frame = if channels == 1 { [left.midpoint(right); 2] } else { [left, right] };
            for (channel, sample) in samples.iter_mut().enumerate() {
                *sample =
                    T::from_sample(frame.get(channel).map_or(0.0, |value| value.clamp(-1.0, 0.999_999)));
            }
        }
    };
    device.build_output_stream(config, callback, on_error(failure), None)
}

fn on_error(failure: &Arc<OnceLock<Error>>) -> impl FnMut(Error) + Send + 'static {
    let failure = Arc::clone(failure);
    move |error| {
        if !matches!(error.kind(), ErrorKind::Xrun | ErrorKind::DeviceChanged | ErrorKind::RealtimeDenied) {
            failure.get_or_init(|| error);
        }
    }
}
