//! The VST3 plugin, with just enough of a host around it.

#![allow(non_snake_case, clippy::unnecessary_cast)]

use std::cell::RefCell;
use std::ffi::c_void;
use std::sync::LazyLock;
use std::{mem, ptr};

use libloading::Library;
use vst3::Steinberg::Vst::ProcessContext_::StatesAndFlags_::*;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;
use vst3::{Class, ComPtr, ComWrapper, Interface};

use super::{Block, Event as Ours, Format, Layout, Place, Port, first};
use crate::rig::{self, RATE_HZ};

// SAFETY: the file is our own plugin.
static LIBRARY: LazyLock<Library> = LazyLock::new(|| unsafe { Library::new(rig::library()) }.unwrap());

pub struct Vst3 {
    component: ComPtr<IComponent>,
    processor: ComPtr<IAudioProcessor>,
    response: ParamID,
}

impl Vst3 {
    /// The ID and flags of the parameter at a place in the list.
    pub fn parameter(component: &ComPtr<IComponent>, index: i32) -> ParameterInfo {
        // SAFETY: zeros are a valid description.
        unsafe {
            let mut info = mem::zeroed();
            assert_eq!(
                component.cast::<IEditController>().unwrap().getParameterInfo(index, &mut info),
                kResultOk
            );
            info
        }
    }

    pub fn create(class_index: i32) -> ComPtr<IComponent> {
        // SAFETY: these are VST3's calls, in its order.
        unsafe {
            let entry =
                LIBRARY.get::<extern "system" fn() -> *mut IPluginFactory>(b"GetPluginFactory").unwrap();
            let factory = ComPtr::from_raw(entry()).unwrap();
            let (mut class, mut object) = (mem::zeroed::<PClassInfo>(), ptr::null_mut());
            assert_eq!(factory.getClassInfo(class_index, &mut class), kResultOk);
            factory.createInstance(class.cid.as_ptr(), IComponent::IID.as_ptr().cast(), &mut object);
            let component = ComPtr::<IComponent>::from_raw(object.cast()).unwrap();
            assert_eq!(component.initialize(ptr::null_mut()), kResultOk);
            component
        }
    }
}

impl Format for Vst3 {
    fn open(layout: Layout) -> Option<Self> {
        let component = Self::create(i32::from(layout[0] == 0));
        let processor = component.cast::<IAudioProcessor>().unwrap();
        let [input, sidechain, mut output] = layout.map(|channels| (1_u64 << channels) - 1);
        let mut inputs: Vec<u64> = [input, sidechain].into_iter().filter(|&speakers| speakers > 0).collect();
        // SAFETY: these are VST3's calls, in its order.
        unsafe {
            if processor.setBusArrangements(first(&mut inputs), inputs.len() as i32, &mut output, 1)
                != kResultOk
            {
                return None;
            }
            let buses = (0..).zip(inputs).map(|(index, speakers)| (0, index, speakers));
            for (direction, index, asked) in buses.chain([(1, 0, output)]) {
                let (mut agreed, mut info) = (0, mem::zeroed::<BusInfo>());
                processor.getBusArrangement(direction, index, &mut agreed);
                component.getBusInfo(MediaTypes_::kAudio as i32, direction, index, &mut info);
                assert_eq!(
                    [agreed.count_ones(), info.channelCount as u32],
                    [asked.count_ones(); 2],
                    "{layout:?}"
                );
            }
            let mut setup = ProcessSetup {
                processMode: 0,
                symbolicSampleSize: 0,
                maxSamplesPerBlock: 512,
                sampleRate: RATE_HZ,
            };
            let results =
                [processor.setupProcessing(&mut setup), component.setActive(1), processor.setProcessing(1)];
            assert_eq!(results, [kResultOk; 3]);
        }
        Some(Self { response: Self::parameter(&component, 2).id, component, processor })
    }

    fn process(&mut self, block: &Block) -> Vec<(u32, i16)> {
        let (mut notes, mut points) = (Vec::new(), Vec::new());
        for &(frame, event) in &block.events {
            match event {
                Ours::Key { key, down } => notes.push(note(frame, key, down)),
                Ours::Automation(value) => points.push((frame, value)),
                Ours::Transport(_) => unreachable!("VST3 has no such event"),
            }
        }
        let [heard, sent] = [notes, Vec::new()].map(|events| ComWrapper::new(Events(events.into())));
        let changes = ComWrapper::new(Changes(ComWrapper::new(Queue { id: self.response, points })));
        let bus = |port: &Port| AudioBusBuffers {
            numChannels: port.count as i32,
            silenceFlags: 0,
            __field0: AudioBusBuffers__type0 { channelBuffers32: port.pointer() },
        };
        let [mut inputs, mut outputs] =
            [&block.inputs, &block.outputs].map(|ports| ports.iter().map(bus).collect::<Vec<_>>());
        let mut context = block.place.map(context);
        let mut call = ProcessData {
            processMode: 0,
            symbolicSampleSize: 0,
            numSamples: block.frames as i32,
            numInputs: inputs.len() as i32,
            numOutputs: outputs.len() as i32,
            inputs: first(&mut inputs),
            outputs: first(&mut outputs),
            inputParameterChanges: pointer(&changes),
            outputParameterChanges: ptr::null_mut(),
            inputEvents: pointer(&heard),
            outputEvents: pointer(&sent),
            processContext: context.as_mut().map_or(ptr::null_mut(), ptr::from_mut),
        };
        // SAFETY: every pointer is null or to something that outlives the call.
        assert_eq!(unsafe { self.processor.process(&mut call) }, kResultOk);
        let strikes = sent
            .0
            .take()
            .into_iter()
            .filter(|event| event.r#type == Event_::EventTypes_::kNoteOnEvent as u16);
        // SAFETY: the type says which member is in use.
        strikes.map(|event| (event.sampleOffset as u32, unsafe { event.__field0.noteOn.pitch })).collect()
    }

    fn finish(self) -> Vec<u8> {
        let stream = ComWrapper::new(Stream::default());
        // SAFETY: these are VST3's calls, in its order.
        unsafe {
            self.processor.setProcessing(0);
            self.component.setActive(0);
            assert_eq!(self.component.getState(pointer(&stream)), kResultOk);
        }
        rig::saved::pack(&serde_json::from_slice(&stream.0.take()).unwrap())
    }
}

fn pointer<I: Interface>(object: &ComWrapper<impl Class>) -> *mut I {
    object.as_com_ref().unwrap().as_ptr()
}

fn note(sampleOffset: i32, pitch: i16, down: bool) -> Event {
    let on = NoteOnEvent { channel: 0, pitch, tuning: 0.0, velocity: 0.7, length: 0, noteId: -1 };
    let off = NoteOffEvent { channel: 0, pitch, velocity: 0.0, noteId: -1, tuning: 0.0 };
    let (kind, __field0) = match down {
        true => (Event_::EventTypes_::kNoteOnEvent, Event__type0 { noteOn: on }),
        false => (Event_::EventTypes_::kNoteOffEvent, Event__type0 { noteOff: off }),
    };
    Event { busIndex: 0, sampleOffset, ppqPosition: 0.0, flags: 0, r#type: kind as u16, __field0 }
}

fn context(place: Place) -> ProcessContext {
    ProcessContext {
        state: (kPlaying | kTempoValid | kTimeSigValid | kProjectTimeMusicValid | kBarPositionValid) as u32,
        sampleRate: RATE_HZ,
        projectTimeSamples: (place.beats / 2.0 * RATE_HZ) as i64,
        projectTimeMusic: place.beats,
        barPositionMusic: place.bar_start_beats,
        tempo: 120.0,
        timeSigNumerator: place.beats_a_bar.into(),
        timeSigDenominator: 4,
        // SAFETY: it holds only numbers.
        ..unsafe { mem::zeroed() }
    }
}

/// Makes a type a class with one interface.
macro_rules! classes {
    ($($class:ty: $interface:ty),*) => {$(impl Class for $class { type Interfaces = ($interface,); })*};
}
classes!(Events: IEventList, Changes: IParameterChanges, Queue: IParamValueQueue, Stream: IBStream);

struct Events(RefCell<Vec<Event>>);

impl IEventListTrait for Events {
    unsafe fn getEventCount(&self) -> i32 {
        self.0.borrow().len() as i32
    }
    unsafe fn getEvent(&self, index: i32, event: *mut Event) -> tresult {
        // SAFETY: the plugin has made room.
        unsafe { event.write(self.0.borrow()[index as usize]) };
        kResultOk
    }
    unsafe fn addEvent(&self, event: *mut Event) -> tresult {
        // SAFETY: the plugin passes an event.
        self.0.borrow_mut().push(unsafe { *event });
        kResultOk
    }
}

struct Changes(ComWrapper<Queue>);

impl IParameterChangesTrait for Changes {
    unsafe fn getParameterCount(&self) -> i32 {
        1
    }
    unsafe fn getParameterData(&self, _: i32) -> *mut IParamValueQueue {
        pointer(&self.0)
    }
    unsafe fn addParameterData(&self, _: *const ParamID, _: *mut i32) -> *mut IParamValueQueue {
        ptr::null_mut()
    }
}

struct Queue {
    id: ParamID,
    points: Vec<(i32, f64)>,
}

impl IParamValueQueueTrait for Queue {
    unsafe fn getParameterId(&self) -> ParamID {
        self.id
    }
    unsafe fn getPointCount(&self) -> i32 {
        self.points.len() as i32
    }
    unsafe fn getPoint(&self, index: i32, frame: *mut i32, value: *mut f64) -> tresult {
        // SAFETY: the plugin has made room.
        unsafe { (*frame, *value) = self.points[index as usize] };
        kResultOk
    }
    unsafe fn addPoint(&self, _: i32, _: f64, _: *mut i32) -> tresult {
        kNotImplemented
    }
}

/// It can only be written to.
#[derive(Default)]
struct Stream(RefCell<Vec<u8>>);

impl IBStreamTrait for Stream {
    unsafe fn write(&self, bytes: *mut c_void, count: i32, written: *mut i32) -> tresult {
        // SAFETY: the plugin passes that many bytes, and room for the answer.
        unsafe {
            self.0.borrow_mut().extend(std::slice::from_raw_parts(bytes.cast::<u8>(), count as usize));
            written.write(count);
        }
        kResultOk
    }
    unsafe fn read(&self, _: *mut c_void, _: i32, _: *mut i32) -> tresult {
        kNotImplemented
    }
    unsafe fn seek(&self, _: i64, _: i32, _: *mut i64) -> tresult {
        kNotImplemented
    }
    unsafe fn tell(&self, _: *mut i64) -> tresult {
        kNotImplemented
    }
}
