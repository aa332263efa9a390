//! A host's samples: passed from input to output, and folded to the stereo that nice-plug is given.

use std::marker::PhantomData;
use std::ptr::{self, NonNull};

use super::layout::Layout;
use super::slice::{MAX_FRAMES, Slice};

/// The channels that a host passed for one port, which need not be the ones agreed.
#[derive(Clone, Copy, Default)]
pub(super) struct Port<'host> {
    channels: &'host [*mut f32],
    samples: PhantomData<&'host mut [f32]>,
}

impl Port<'_> {
    /// # Safety
    ///
    /// `channels` is null or points to `count` pointers, each null or to a whole block of samples. They stay valid
    /// while the port lives. Channels may share their samples, so no reference to any outlives a call here.
    pub unsafe fn new(channels: *mut *mut f32, count: usize) -> Self {
        // SAFETY: as the caller promises.
        Self { channels: unsafe { listed(channels, count) }, samples: PhantomData }
    }

    fn channel(self, index: usize) -> Option<NonNull<f32>> {
        NonNull::new(*self.channels.get(index)?)
    }

    /// Sums the even channels into the left side and the odd ones into the right, as the engine does with a file's.
    fn fold(self, slice: Slice, sides: &mut [[f32; MAX_FRAMES as usize]]) {
        for (first, side) in sides.iter_mut().enumerate() {
            let side = &mut side[..slice.len() as usize];
            let channels = (first..self.channels.len()).step_by(2).filter_map(|index| self.channel(index));
            let length = side.len();
            // SAFETY: a slice lies inside its block, and nothing writes to the host's samples meanwhile.
            let mut parts = channels.map(|channel| unsafe {
                std::slice::from_raw_parts(channel.add(slice.start() as usize).as_ptr(), length)
            });
            match parts.next() {
                Some(part) => side.copy_from_slice(part),
                None => side.fill(0.0),
            }
            parts.for_each(|part| side.iter_mut().zip(part).for_each(|(sum, sample)| *sum += sample));
        }
    }
}

/// An array from a host, which may leave out an empty one.
///
/// # Safety
///
/// `first` is null, or points to `count` items that stay as they are for `'host`.
pub(super) unsafe fn listed<'host, T>(first: *const T, count: usize) -> &'host [T] {
    // SAFETY: as the caller promises.
    if first.is_null() { &[] } else { unsafe { std::slice::from_raw_parts(first, count) } }
}

/// One block's samples, as the host passed them.
pub(super) struct Block<'host> {
    pub input: Port<'host>,
    pub sidechain: Port<'host>,
    pub output: Port<'host>,
    pub frames: u32,
}

impl Block<'_> {
    /// Copies each input to its output, and silences outputs that have none. It comes after the listening,
    /// since a host may use the sidechain's memory for an output.
    pub fn pass(&self, agreed: Layout) {
        for index in 0..self.output.channels.len() {
            let Some(output) = self.output.channel(index) else { continue };
            let doubled = self.input.channel(0).filter(|_| index == 1 && agreed.is_mono_to_stereo());
            // SAFETY: both have `frames` samples, and the copy allows them to overlap.
            unsafe {
                match self.input.channel(index).or(doubled) {
                    Some(input) if input == output => {}
                    Some(input) => ptr::copy(input.as_ptr(), output.as_ptr(), self.frames as usize),
                    None => output.write_bytes(0, self.frames as usize),
                }
            }
        }
    }
}

/// The samples that nice-plug sees: left and right of the main input, then of the sidechain.
pub(super) struct Stereo(Box<[[f32; MAX_FRAMES as usize]]>);

impl Default for Stereo {
    fn default() -> Self {
        Self(vec![[0.0; MAX_FRAMES as usize]; 4].into())
    }
}

impl Stereo {
    /// The main and the sidechain's channels for a slice of `block`, valid until the next call.
    pub fn fold(&mut self, block: &Block, slice: Slice) -> [[*mut f32; 2]; 2] {
        let (main, sidechain) = self.0.split_at_mut(2);
        [(block.input, main), (block.sidechain, sidechain)].map(|(port, sides)| {
            port.fold(slice, sides);
            let first = sides.as_flattened_mut().as_mut_ptr();
            [first, first.wrapping_add(MAX_FRAMES as usize)]
        })
    }
}
