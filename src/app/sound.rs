//! Sound devices. Each stream's callback only moves stereo frames through a ring buffer, and no ring
//! joins an input to an output.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use cpal::traits::{DeviceTrait, HostTrait, StreamTrait};
use cpal::{Device, Error, ErrorKind, FromSample, SampleFormat, SizedSample, Stream, StreamConfig};
use ringbuf::traits::{Consumer, Producer, Split};
use ringbuf::{HeapCons, HeapProd, HeapRb};

/// Left and right.
pub(super) type Frame = [f32; 2];

/// An open device, and this thread's end of its ring.
pub(super) struct Port<End> {
    pub ring: End,
    pub sample_rate_hz: u32,
    lost: Arc<AtomicBool>,
    _stream: Stream,
}

pub(super) type Input = Port<HeapCons<Frame>>;
pub(super) type Output = Port<HeapProd<Frame>>;

impl<End> Port<End> {
    /// Whether the device has been unplugged or has stopped.
    pub fn is_lost(&self) -> bool {
        self.lost.load(Ordering::Relaxed)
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

/// The names of the inputs, without repeats.
pub(super) fn input_names() -> Vec<String> {
    let mut names = Vec::new();
    for name in cpal::default_host().input_devices().into_iter().flatten().map(|device| device.to_string()) {
        if !names.contains(&name) {
            names.push(name);
        }
    }
    names
}

/// Opens the input of that name, or the system's own.
pub(super) fn open_input(name: Option<&str>) -> Result<Input, Error> {
    let host = cpal::default_host();
    let device = match name {
        Some(name) => host.input_devices()?.find(|device| device.to_string() == name),
        None => host.default_input_device(),
    };
    let device = device.ok_or(Error::new(ErrorKind::DeviceNotAvailable))?;
    let config = device.default_input_config()?;
    let (producer, ring) = HeapRb::new(config.sample_rate() as usize).split();
    let lost = Arc::default();
    let stream = for_format!(config.sample_format(), record(&device, config.config(), producer, &lost))?;
    stream.play()?;
    Ok(Port { ring, sample_rate_hz: config.sample_rate(), lost, _stream: stream })
}

/// Opens the system's output, with a quarter of a second in its ring.
pub(super) fn open_output() -> Result<Output, Error> {
    let device =
        cpal::default_host().default_output_device().ok_or(Error::new(ErrorKind::DeviceNotAvailable))?;
    let config = device.default_output_config()?;
    let (ring, consumer) = HeapRb::new(config.sample_rate() as usize / 4).split();
    let lost = Arc::default();
    let stream = for_format!(config.sample_format(), play(&device, config.config(), consumer, &lost))?;
    stream.play()?;
    Ok(Port { ring, sample_rate_hz: config.sample_rate(), lost, _stream: stream })
}

fn record<T>(
    device: &Device,
    config: StreamConfig,
    mut ring: HeapProd<Frame>,
    lost: &Arc<AtomicBool>,
) -> Result<Stream, Error>
where
    T: SizedSample,
    f32: FromSample<T>,
{
    let channels = usize::from(config.channels).max(1);
    // Every channel is heard, wherever on an interface the instrument is plugged in.
    let fold = |samples: &[T]| {
        let mut frame = Frame::default();
        samples
            .iter()
            .enumerate()
            .for_each(|(channel, sample)| frame[channel % 2] += sample.to_sample::<f32>());
        frame
    };
    let callback = move |samples: &[T], _: &_| _ = ring.push_iter(samples.chunks(channels).map(fold));
    device.build_input_stream(config, callback, on_error(lost), None)
}

fn play<T>(
    device: &Device,
    config: StreamConfig,
    mut ring: HeapCons<Frame>,
    lost: &Arc<AtomicBool>,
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
    device.build_output_stream(config, callback, on_error(lost), None)
}

fn on_error(lost: &Arc<AtomicBool>) -> impl FnMut(Error) + Send + 'static {
    let lost = Arc::clone(lost);
    move |error| {
        if !matches!(error.kind(), ErrorKind::Xrun | ErrorKind::DeviceChanged | ErrorKind::RealtimeDenied) {
            lost.store(true, Ordering::Relaxed);
        }
    }
}
