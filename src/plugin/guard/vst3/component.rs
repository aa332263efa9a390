//! One guarded VST3 plugin. It answers for the audio buses itself, and forwards the rest.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};

use atomic_refcell::AtomicRefCell;
use nice_plug::prelude::Vst3Plugin;
use nice_plug::wrapper::vst3::Wrapper;
use vst3::Steinberg::Vst::ChannelContext::IInfoListenerTrait;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::{
    FIDString, FUnknown, IBStream, IPlugView, IPluginBaseTrait, TBool, TUID, kInvalidArgument, kResultFalse,
    kResultOk, tresult,
};
use vst3::{Class, ComPtr};

use super::ardour;
use super::process::{self, Slicer};
use crate::plugin::guard::audio::listed;
use crate::plugin::guard::layout::{Kind, Layout};
use crate::plugin::guard::slice::MAX_FRAMES;

const SAMPLE_32: i32 = SymbolicSampleSizes_::kSample32 as i32;

pub(super) struct Component<P: Vst3Plugin> {
    inner: Wrapper<P>,
    /// The speakers agreed for the input, the sidechain and the output, a bit each.
    speakers: [AtomicU64; 3],
    is_active: AtomicBool,
    is_in_ardour: AtomicBool,
    /// Present once the host has set processing up.
    slicer: AtomicRefCell<Option<Slicer>>,
}

impl<P: Vst3Plugin> Component<P> {
    pub fn new() -> Self {
        let inputs = if Kind::of::<P>() == Kind::Effect { SpeakerArr::kStereo } else { SpeakerArr::kEmpty };
        Self {
            inner: Wrapper::new(),
            speakers: [inputs, inputs, SpeakerArr::kStereo].map(AtomicU64::new),
            is_active: AtomicBool::new(false),
            is_in_ardour: AtomicBool::new(false),
            slicer: AtomicRefCell::new(None),
        }
    }

    fn speakers(&self, direction: BusDirection, index: i32) -> Option<SpeakerArrangement> {
        let [input, sidechain, output] = &self.speakers;
        let has_inputs = Kind::of::<P>() == Kind::Effect;
        match (direction == BusDirections_::kInput as i32, index) {
            (true, 0) if has_inputs => Some(input.load(Relaxed)),
            (true, 1) if has_inputs => Some(sidechain.load(Relaxed)),
            (false, 0) => Some(output.load(Relaxed)),
            _ => None,
        }
    }
}

fn layout(speakers: [SpeakerArrangement; 3]) -> Layout {
    let [input, sidechain, output] = speakers.map(u64::count_ones);
    Layout { input, sidechain, output }
}

impl<P: Vst3Plugin> Class for Component<P> {
    type Interfaces = <Wrapper<P> as Class>::Interfaces;
}

impl<P: Vst3Plugin> IComponentTrait for Component<P> {
    unsafe fn getBusInfo(
        &self,
        media: MediaType,
        direction: BusDirection,
        index: i32,
        info: *mut BusInfo,
    ) -> tresult {
        // SAFETY: the pointer is the host's, and nice-plug has filled it in if it succeeds.
        unsafe {
            let result = self.inner.getBusInfo(media, direction, index, info);
            if result == kResultOk && media == MediaTypes_::kAudio as i32 {
                let Some(speakers) = self.speakers(direction, index) else { return kInvalidArgument };
                (*info).channelCount = speakers.count_ones() as i32;
            }
            result
        }
    }

    unsafe fn setActive(&self, state: TBool) -> tresult {
        self.is_active.store(false, Relaxed);
        // SAFETY: it takes no pointer.
        let result = unsafe { self.inner.setActive(state) };
        self.is_active.store(state != 0 && result == kResultOk, Relaxed);
        result
    }

    forward! { IComponentTrait:
        getControllerClassId(id: *mut TUID) -> tresult;
        setIoMode(mode: IoMode) -> tresult;
        getBusCount(media: MediaType, direction: BusDirection) -> i32;
        getRoutingInfo(from: *mut RoutingInfo, to: *mut RoutingInfo) -> tresult;
        activateBus(media: MediaType, direction: BusDirection, index: i32, state: TBool) -> tresult;
        setState(stream: *mut IBStream) -> tresult;
        getState(stream: *mut IBStream) -> tresult;
    }
}

impl<P: Vst3Plugin> IAudioProcessorTrait for Component<P> {
    unsafe fn setBusArrangements(
        &self,
        inputs: *mut SpeakerArrangement,
        input_count: i32,
        outputs: *mut SpeakerArrangement,
        output_count: i32,
    ) -> tresult {
        // SAFETY: each array is as long as the host says.
        let [inputs, outputs] = [(inputs, input_count), (outputs, output_count)]
            .map(|(first, count)| unsafe { listed(first, count.max(0) as usize) });
        let asked = match (inputs, outputs) {
            ([], &[output]) => [SpeakerArr::kEmpty, SpeakerArr::kEmpty, output],
            (&[input], &[output]) => [input, SpeakerArr::kEmpty, output],
            (&[input, sidechain], &[output]) => [input, sidechain, output],
            _ => return kResultFalse,
        };
        if !Kind::of::<P>().accepts(layout(asked)) {
            return kResultFalse;
        }
        self.speakers.iter().zip(asked).for_each(|(agreed, speakers)| agreed.store(speakers, Relaxed));
        kResultOk
    }

    unsafe fn getBusArrangement(
        &self,
        direction: BusDirection,
        index: i32,
        place: *mut SpeakerArrangement,
    ) -> tresult {
        let Some(speakers) = self.speakers(direction, index).filter(|_| !place.is_null()) else {
            return kInvalidArgument;
        };
        // SAFETY: the host has made room for it.
        unsafe { place.write(speakers) };
        kResultOk
    }

    unsafe fn setupProcessing(&self, setup: *mut ProcessSetup) -> tresult {
        // SAFETY: the pointer is null or to the host's set-up.
        let Some(&setup) = (unsafe { setup.as_ref() }) else { return kInvalidArgument };
        let (SAMPLE_32, Ok(mut slicer)) = (setup.symbolicSampleSize, self.slicer.try_borrow_mut()) else {
            return kResultFalse;
        };
        *slicer = Some(Slicer::new(&self.inner, setup.sampleRate));
        // SAFETY: the pointer is to a set-up of ours.
        unsafe {
            self.inner.setupProcessing(&mut ProcessSetup { maxSamplesPerBlock: MAX_FRAMES as i32, ..setup })
        }
    }

    unsafe fn process(&self, call: *mut ProcessData) -> tresult {
        // SAFETY: the host's buffers and lists last for this call.
        unsafe {
            // A call with no samples only delivers parameters, and hosts leave its other fields as they please.
            let is_readable =
                |call: &&ProcessData| call.symbolicSampleSize == SAMPLE_32 || call.numSamples <= 0;
            let Some(call) = call.as_ref().filter(is_readable) else { return kInvalidArgument };
            let block = process::block(call, Kind::of::<P>());
            if (self.is_active.load(Relaxed) || block.frames == 0)
                && let Ok(Some(slicer)) = self.slicer.try_borrow_mut().as_deref_mut()
            {
                slicer.listen(&self.inner, call, &block);
            }
            block.pass(layout(self.speakers.each_ref().map(|speakers| speakers.load(Relaxed))));
            process::mark_outputs_as_sounding(call);
        }
        kResultOk
    }

    forward! { IAudioProcessorTrait:
        canProcessSampleSize(size: i32) -> tresult;
        getLatencySamples() -> u32;
        setProcessing(state: TBool) -> tresult;
        getTailSamples() -> u32;
    }
}

impl<P: Vst3Plugin> IPluginBaseTrait for Component<P> {
    unsafe fn initialize(&self, host: *mut FUnknown) -> tresult {
        // SAFETY: the pointer is null or to the host's context.
        unsafe {
            self.is_in_ardour.fetch_or(ardour::is_host(host), Relaxed);
            self.inner.initialize(host)
        }
    }

    forward! { IPluginBaseTrait: terminate() -> tresult; }
}

impl<P: Vst3Plugin> IEditControllerTrait for Component<P> {
    unsafe fn createView(&self, name: FIDString) -> *mut IPlugView {
        // SAFETY: nice-plug returns null, or a view with a reference that is ours.
        let view = unsafe { ComPtr::from_raw(self.inner.createView(name)) };
        let view = if self.is_in_ardour.load(Relaxed) { view.and_then(ardour::shrinkable) } else { view };
        view.map_or(std::ptr::null_mut(), ComPtr::into_raw)
    }

    forward! { IEditControllerTrait:
        setComponentState(stream: *mut IBStream) -> tresult;
        setState(stream: *mut IBStream) -> tresult;
        getState(stream: *mut IBStream) -> tresult;
        getParameterCount() -> i32;
        getParameterInfo(index: i32, info: *mut ParameterInfo) -> tresult;
        getParamStringByValue(id: ParamID, value: f64, text: *mut String128) -> tresult;
        getParamValueByString(id: ParamID, text: *mut TChar, value: *mut f64) -> tresult;
        normalizedParamToPlain(id: ParamID, value: f64) -> f64;
        plainParamToNormalized(id: ParamID, value: f64) -> f64;
        getParamNormalized(id: ParamID) -> f64;
        setParamNormalized(id: ParamID, value: f64) -> tresult;
        setComponentHandler(handler: *mut IComponentHandler) -> tresult;
    }
}

impl<P: Vst3Plugin> IMidiMappingTrait for Component<P> {
    forward! { IMidiMappingTrait:
        getMidiControllerAssignment(bus: i32, channel: i16, controller: CtrlNumber, id: *mut ParamID) -> tresult;
    }
}

impl<P: Vst3Plugin> INoteExpressionControllerTrait for Component<P> {
    forward! { INoteExpressionControllerTrait:
        getNoteExpressionCount(bus: i32, channel: i16) -> i32;
        getNoteExpressionInfo(bus: i32, channel: i16, index: i32, info: *mut NoteExpressionTypeInfo) -> tresult;
        getNoteExpressionStringByValue(bus: i32, channel: i16, id: u32, value: f64, text: *mut String128) -> tresult;
        getNoteExpressionValueByString(bus: i32, channel: i16, id: u32, text: *const TChar, value: *mut f64) -> tresult;
    }
}

impl<P: Vst3Plugin> IProcessContextRequirementsTrait for Component<P> {
    forward! { IProcessContextRequirementsTrait: getProcessContextRequirements() -> u32; }
}

impl<P: Vst3Plugin> IUnitInfoTrait for Component<P> {
    forward! { IUnitInfoTrait:
        getUnitCount() -> i32;
        getUnitInfo(index: i32, info: *mut UnitInfo) -> tresult;
        getProgramListCount() -> i32;
        getProgramListInfo(index: i32, info: *mut ProgramListInfo) -> tresult;
        getProgramName(list: ProgramListID, index: i32, name: *mut String128) -> tresult;
        getProgramInfo(list: ProgramListID, index: i32, attribute: CString, value: *mut String128) -> tresult;
        hasProgramPitchNames(list: ProgramListID, index: i32) -> tresult;
        getProgramPitchName(list: ProgramListID, index: i32, key: i16, name: *mut String128) -> tresult;
        getSelectedUnit() -> UnitID;
        selectUnit(unit: UnitID) -> tresult;
        getUnitByBus(media: MediaType, direction: BusDirection, bus: i32, channel: i32, unit: *mut UnitID) -> tresult;
        setUnitProgramData(id: i32, index: i32, stream: *mut IBStream) -> tresult;
    }
}

impl<P: Vst3Plugin> IInfoListenerTrait for Component<P> {
    forward! { IInfoListenerTrait: setChannelContextInfos(list: *mut IAttributeList) -> tresult; }
}
