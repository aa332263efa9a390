//! Cuts a VST3 block at each change of a parameter, and hands nice-plug the slices.
//!
//! nice-plug would cut it too, but then works out the bar as if the meter had never changed.

use std::cell::Cell;
use std::ptr;

use vst3::Steinberg::Vst::ProcessContext_::StatesAndFlags_::{kPlaying, kTempoValid};
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::{kNotImplemented, kResultFalse, kResultOk, tresult};
use vst3::{Class, ComRef, ComWrapper, Interface};

use crate::plugin::guard::audio::{Block, Port, Stereo, listed};
use crate::plugin::guard::layout::Kind;
use crate::plugin::guard::slice::Slice;

/// # Safety
///
/// Here and below, `call` is what a host passed to the `process` that is running, with 32-bit samples or none.
pub(super) unsafe fn block(call: &ProcessData, kind: Kind) -> Block<'_> {
    let count = |count: i32| if call.numSamples > 0 { count.max(0) as usize } else { 0 };
    // SAFETY: VST3 has every buffer hold the whole block.
    unsafe {
        let inputs = listed(call.inputs, if kind == Kind::Effect { count(call.numInputs) } else { 0 });
        let outputs = listed(call.outputs, count(call.numOutputs));
        let [input, sidechain, output] = [inputs.first(), inputs.get(1), outputs.first()].map(|bus| {
            bus.map_or_else(Port::default, |bus| {
                Port::new(bus.__field0.channelBuffers32, count(bus.numChannels))
            })
        });
        Block { input, sidechain, output, frames: count(call.numSamples) as u32 }
    }
}

pub(super) unsafe fn mark_outputs_as_sounding(call: &ProcessData) {
    if call.numSamples > 0 && call.numOutputs > 0 && !call.outputs.is_null() {
        // SAFETY: the outputs are the plugin's to write.
        unsafe { (*call.outputs).silenceFlags = 0 };
    }
}

/// The objects through which nice-plug sees one slice of the host's lists. They are made ahead of time.
pub(super) struct Slicer {
    sample_rate_hz: f64,
    /// IDs from here up stand for MIDI controllers, which are events to nice-plug and need no cut.
    first_controller: ParamID,
    stereo: Stereo,
    changes: ComWrapper<Changes>,
    heard: ComWrapper<Sliced<IEventList>>,
    sent: ComWrapper<Sliced<IEventList>>,
}

impl Slicer {
    pub fn new(plugin: &impl IMidiMappingTrait, sample_rate_hz: f64) -> Self {
        let mut first_controller = ParamID::MAX;
        // SAFETY: the pointer is to an ID.
        unsafe { plugin.getMidiControllerAssignment(0, 0, 0, &mut first_controller) };
        Self {
            sample_rate_hz,
            first_controller,
            stereo: Stereo::default(),
            changes: ComWrapper::new(Changes { all: Sliced::new(), queue: ComWrapper::new(Sliced::new()) }),
            heard: ComWrapper::new(Sliced::new()),
            sent: ComWrapper::new(Sliced::new()),
        }
    }

    /// Plays a block to nice-plug's `plugin`, which must have been set up.
    pub unsafe fn listen(&mut self, plugin: &impl IAudioProcessorTrait, call: &ProcessData, block: &Block) {
        let mut next_slice = Some(Slice::first(block.frames));
        while let Some(mut slice) = next_slice {
            // SAFETY: the host's list and context are null or last for this call.
            let (changes, context) =
                unsafe { (ComRef::from_raw(call.inputParameterChanges), call.processContext.as_ref()) };
            changes.inspect(|&changes| self.cut(&mut slice, changes));
            next_slice = slice.next();

            let mut context = context.map(|&context| moved_on(context, slice.start(), self.sample_rate_hz));
            let [mut main, mut sidechain] = self.stereo.fold(block, slice);
            let mut buses = [&mut main, &mut sidechain].map(|channels| AudioBusBuffers {
                numChannels: 2,
                silenceFlags: 0,
                __field0: AudioBusBuffers__type0 { channelBuffers32: channels.as_mut_ptr() },
            });
            let buses = buses.as_mut_ptr();
            let mut part = ProcessData {
                processMode: call.processMode,
                symbolicSampleSize: SymbolicSampleSizes_::kSample32 as i32,
                numSamples: slice.len() as i32,
                numInputs: 2,
                numOutputs: 1,
                inputs: buses,
                outputs: buses,
                inputParameterChanges: self.changes.all.show(
                    call.inputParameterChanges,
                    slice,
                    &self.changes,
                ),
                outputParameterChanges: call.outputParameterChanges,
                inputEvents: self.heard.show(call.inputEvents, slice, &self.heard),
                outputEvents: self.sent.show(call.outputEvents, slice, &self.sent),
                processContext: context.as_mut().map_or(ptr::null_mut(), ptr::from_mut),
            };
            // SAFETY: everything that `part` points to outlives the call.
            unsafe { plugin.process(&mut part) };
        }
    }

    fn cut(&self, slice: &mut Slice, changes: ComRef<IParameterChanges>) {
        // SAFETY: they are the host's own methods, with indices that it gave.
        unsafe {
            let queues = (0..changes.getParameterCount())
                .filter_map(|index| ComRef::from_raw(changes.getParameterData(index)));
            for queue in queues.filter(|queue| queue.getParameterId() < self.first_controller) {
                for (time, _) in (0..queue.getPointCount()).filter_map(|index| point(queue, index)) {
                    slice.cut_at(time);
                }
            }
        }
    }
}

/// A time and a value that is a number.
unsafe fn point(queue: ComRef<IParamValueQueue>, index: i32) -> Option<(i64, f64)> {
    let (mut time, mut value) = (0, 0.0);
    // SAFETY: the queue is alive, and both pointers are to locals.
    let result = unsafe { queue.getPoint(index, &mut time, &mut value) };
    (result == kResultOk && value.is_finite()).then_some((time.into(), value))
}

/// The context some frames later. Its bar stays, since only the host knows what meter the next one has.
fn moved_on(mut context: ProcessContext, frames: u32, sample_rate_hz: f64) -> ProcessContext {
    if context.state & kPlaying as u32 != 0 && frames > 0 {
        context.projectTimeSamples = context.projectTimeSamples.saturating_add(frames.into());
        if context.state & kTempoValid as u32 != 0 {
            context.projectTimeMusic += f64::from(frames) / sample_rate_hz * context.tempo / 60.0;
        }
    }
    context
}

/// One of the host's lists, seen from a slice. Its methods are called only inside [`Slicer::listen`].
struct Sliced<I> {
    whole: Cell<*mut I>,
    slice: Cell<Slice>,
}

impl<I: Interface> Sliced<I> {
    fn new() -> Self {
        Self { whole: Cell::new(ptr::null_mut()), slice: Cell::default() }
    }

    /// Turns to a slice of `whole`, and gives the `object` that shows it. A missing list stays missing.
    fn show<C: Class>(&self, whole: *mut I, slice: Slice, object: &ComWrapper<C>) -> *mut I {
        self.whole.set(whole);
        self.slice.set(slice);
        object
            .as_com_ref::<I>()
            .filter(|_| !whole.is_null())
            .map_or(ptr::null_mut(), |object| object.as_ptr())
    }

    fn whole(&self) -> ComRef<'_, I> {
        // SAFETY: `show` gives out the object only for a list that is there, which lasts for the host's call.
        unsafe { ComRef::from_raw_unchecked(self.whole.get()) }
    }
}

impl Class for Sliced<IEventList> {
    type Interfaces = (IEventList,);
}

impl IEventListTrait for Sliced<IEventList> {
    unsafe fn getEventCount(&self) -> i32 {
        // SAFETY: it is the host's own method.
        unsafe { self.whole().getEventCount() }
    }

    /// An event of another slice, or one that cannot be read, becomes one of a type that nice-plug passes over.
    unsafe fn getEvent(&self, index: i32, place: *mut Event) -> tresult {
        // SAFETY: zeros are a valid event, the type says which member is in use, and nice-plug has made room.
        unsafe {
            let (slice, mut event) = (self.slice.get(), std::mem::zeroed::<Event>());
            let is_read = self.whole().getEvent(index, &mut event) == kResultOk;
            let is_hollow =
                event.r#type == Event_::EventTypes_::kDataEvent as u16 && event.__field0.data.bytes.is_null();
            if !is_read || is_hollow || !slice.holds(event.sampleOffset.into()) {
                event.r#type = Event_::EventTypes_::kChordEvent as u16;
            }
            place.write(Event { sampleOffset: slice.offset(event.sampleOffset.into()) as i32, ..event });
        }
        kResultOk
    }

    unsafe fn addEvent(&self, event: *mut Event) -> tresult {
        // SAFETY: nice-plug passes an event.
        unsafe {
            let sampleOffset = (*event).sampleOffset + self.slice.get().start() as i32;
            self.whole().addEvent(&mut Event { sampleOffset, ..*event })
        }
    }
}

struct Changes {
    all: Sliced<IParameterChanges>,
    /// nice-plug is done with one parameter's queue before it asks for the next.
    queue: ComWrapper<Sliced<IParamValueQueue>>,
}

impl Class for Changes {
    type Interfaces = (IParameterChanges,);
}

impl IParameterChangesTrait for Changes {
    unsafe fn getParameterCount(&self) -> i32 {
        // SAFETY: it is the host's own method.
        unsafe { self.all.whole().getParameterCount() }
    }

    unsafe fn getParameterData(&self, index: i32) -> *mut IParamValueQueue {
        // SAFETY: it is the host's own method.
        let whole = unsafe { self.all.whole().getParameterData(index) };
        self.queue.show(whole, self.all.slice.get(), &self.queue)
    }

    unsafe fn addParameterData(&self, _: *const ParamID, _: *mut i32) -> *mut IParamValueQueue {
        ptr::null_mut()
    }
}

impl Class for Sliced<IParamValueQueue> {
    type Interfaces = (IParamValueQueue,);
}

impl IParamValueQueueTrait for Sliced<IParamValueQueue> {
    unsafe fn getParameterId(&self) -> ParamID {
        // SAFETY: it is the host's own method.
        unsafe { self.whole().getParameterId() }
    }

    unsafe fn getPointCount(&self) -> i32 {
        // SAFETY: it is the host's own method.
        unsafe { self.whole().getPointCount() }
    }

    /// A point of another slice cannot be read, and nice-plug passes over it.
    unsafe fn getPoint(&self, index: i32, offset: *mut i32, value: *mut f64) -> tresult {
        let slice = self.slice.get();
        // SAFETY: the queue is alive, and nice-plug has made room for both answers.
        unsafe {
            let Some(point) = point(self.whole(), index).filter(|&(time, _)| slice.holds(time)) else {
                return kResultFalse;
            };
            (*offset, *value) = (slice.offset(point.0) as i32, point.1);
        }
        kResultOk
    }

    unsafe fn addPoint(&self, _: i32, _: f64, _: *mut i32) -> tresult {
        kNotImplemented
    }
}
