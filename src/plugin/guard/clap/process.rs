//! Cuts a CLAP block at each change of a parameter or of the transport, and hands nice-plug the slices.
//!
//! nice-plug would cut it too, but then works out the bar as if the meter had never changed, and moves a transport
//! event on by its own time. It also sends a window's parameter changes after later notes.

use std::cell::{Cell, UnsafeCell};
use std::ops::Range;
use std::ptr;

use clap_sys::audio_buffer::clap_audio_buffer;
use clap_sys::events::*;
use clap_sys::fixedpoint::{CLAP_BEATTIME_FACTOR, CLAP_SECTIME_FACTOR};
use clap_sys::plugin::clap_plugin;
use clap_sys::process::clap_process;

use crate::plugin::guard::audio::{Block, Port, Stereo, listed};
use crate::plugin::guard::layout::Kind;
use crate::plugin::guard::slice::Slice;

/// # Safety
///
/// Here and below, `call` is what a host passed to the `process` that is running.
pub(super) unsafe fn block(call: &clap_process, kind: Kind) -> Block<'_> {
    // SAFETY: CLAP has every buffer hold the whole block.
    unsafe {
        let input_count = if kind == Kind::Effect { call.audio_inputs_count } else { 0 };
        let inputs = listed(call.audio_inputs, input_count as usize);
        let outputs = listed(call.audio_outputs, call.audio_outputs_count as usize);
        let [input, sidechain, output] = [inputs.first(), inputs.get(1), outputs.first()].map(|buffer| {
            buffer
                .map_or_else(Port::default, |buffer| Port::new(buffer.data32, buffer.channel_count as usize))
        });
        Block { input, sidechain, output, frames: call.frames_count }
    }
}

pub(super) unsafe fn mark_outputs_as_varying(call: &clap_process) {
    // SAFETY: the outputs are the plugin's to write.
    if let Some(output) = unsafe { call.audio_outputs.as_mut() }.filter(|_| call.audio_outputs_count > 0) {
        output.constant_mask = 0;
    }
}

/// Plays a block to nice-plug's `plugin`, which must be active.
pub(super) unsafe fn listen(
    plugin: &clap_plugin,
    call: &clap_process,
    block: &Block,
    stereo: &mut Stereo,
    sample_rate_hz: f64,
) {
    let Some(process) = plugin.process else { return };
    // SAFETY: the host's lists and transport are null or last for this call.
    let (heard, sent, transport) =
        unsafe { (call.in_events.as_ref(), call.out_events.as_ref(), call.transport.as_ref()) };
    let heard = HostEvents(heard);
    // The latest transport, and the frame at which it was true.
    let mut transport = transport.map(|&transport| (transport, 0));
    let (mut next_slice, mut next_event) = (Some(Slice::first(block.frames)), 0);
    while let Some(mut slice) = next_slice {
        let indices = heard.of_slice(next_event, &mut slice);
        if let Some(event) = indices.clone().rev().find_map(|index| heard.get(index)?.transport()) {
            transport = Some((event, slice.start()));
        }
        let now =
            transport.map(|(then, frame)| moved_on(then, f64::from(slice.start() - frame), sample_rate_hz));
        (next_slice, next_event) = (slice.next(), indices.end);

        let inbox = Inbox { table: INBOX, heard, indices, slice, lent: UnsafeCell::new(Event::default()) };
        let outbox = sent.map(|sent| Outbox { table: OUTBOX, sent, slice, latest_time: Cell::new(0) });
        let [mut main, mut sidechain] = stereo.fold(block, slice);
        let mut buffers = [&mut main, &mut sidechain].map(|channels| clap_audio_buffer {
            data32: channels.as_mut_ptr(),
            data64: ptr::null_mut(),
            channel_count: 2,
            latency: 0,
            constant_mask: 0,
        });
        let buffers = buffers.as_mut_ptr();
        let part = clap_process {
            steady_time: -1,
            frames_count: slice.len(),
            transport: now.as_ref().map_or(ptr::null(), ptr::from_ref),
            audio_inputs: buffers,
            audio_outputs: buffers,
            audio_inputs_count: 2,
            audio_outputs_count: 1,
            in_events: ptr::from_ref(&inbox).cast(),
            out_events: outbox.as_ref().map_or(ptr::null(), |outbox| ptr::from_ref(outbox).cast()),
        };
        // SAFETY: everything that `part` points to outlives the call.
        unsafe { process(plugin, &part) };
    }
}

/// The transport some frames later. Its bar stays, since only the host knows what meter the next one has.
fn moved_on(mut transport: clap_event_transport, frames: f64, sample_rate_hz: f64) -> clap_event_transport {
    let has = |flag| transport.flags & flag != 0;
    if has(CLAP_TRANSPORT_IS_PLAYING) && has(CLAP_TRANSPORT_HAS_TEMPO) && frames > 0.0 {
        let (seconds, gained_bpm) = (frames / sample_rate_hz, transport.tempo_inc * frames);
        let beats = seconds * (transport.tempo + gained_bpm / 2.0) / 60.0;
        let add = |fixed: i64, amount: f64, factor: i64| {
            fixed.saturating_add((amount * factor as f64).round() as i64)
        };
        transport.song_pos_beats = add(transport.song_pos_beats, beats, CLAP_BEATTIME_FACTOR);
        transport.song_pos_seconds = add(transport.song_pos_seconds, seconds, CLAP_SECTIME_FACTOR);
        transport.tempo += gained_bpm;
    }
    transport
}

/// A copy of any of CLAP's own events, of which the transport is the largest.
#[derive(Clone, Copy)]
#[repr(C)]
union Event {
    header: clap_event_header,
    sysex: clap_event_midi_sysex,
    transport: clap_event_transport,
    bytes: [u8; size_of::<clap_event_transport>()],
}

impl Default for Event {
    fn default() -> Self {
        Self { bytes: [0; _] }
    }
}

impl Event {
    /// `None` for an event that nice-plug has no use for, or could not read.
    unsafe fn copy(original: *const clap_event_header) -> Option<Self> {
        let mut event = Self::default();
        // SAFETY: an event is as long as its header says, and any bytes make a valid member of the union.
        unsafe {
            let header = original.as_ref().filter(|header| header.space_id == CLAP_CORE_EVENT_SPACE_ID)?;
            let size = (header.size as usize).clamp(size_of::<clap_event_header>(), size_of::<Self>());
            ptr::copy_nonoverlapping(original.cast::<u8>(), (&raw mut event).cast(), size);
            (header.type_ != CLAP_EVENT_MIDI_SYSEX || !event.sysex.buffer.is_null()).then_some(event)
        }
    }

    fn header(&self) -> clap_event_header {
        // SAFETY: every event starts with one.
        unsafe { self.header }
    }

    fn time(&self) -> i64 {
        self.header().time.into()
    }

    fn transport(&self) -> Option<clap_event_transport> {
        // SAFETY: any bytes make a valid transport.
        (self.header().type_ == CLAP_EVENT_TRANSPORT).then_some(unsafe { self.transport })
    }
}

#[derive(Clone, Copy)]
struct HostEvents<'call>(Option<&'call clap_input_events>);

impl HostEvents<'_> {
    fn len(self) -> u32 {
        // SAFETY: it is the host's own function, during the call that the list is for.
        self.0.and_then(|list| Some(unsafe { list.size?(list) })).unwrap_or(0)
    }

    fn get(self, index: u32) -> Option<Event> {
        // SAFETY: as above, and callers keep the index under `len`.
        unsafe { Event::copy(self.0?.get?(self.0?, index)) }
    }

    /// Cuts `slice` at the first change inside it, and gives the events from `first` on that belong to it.
    fn of_slice(self, first: u32, slice: &mut Slice) -> Range<u32> {
        let count = self.len();
        let from_first = || (first..count).filter_map(|index| Some((index, self.get(index)?)));
        for (_, event) in from_first() {
            if [CLAP_EVENT_PARAM_VALUE, CLAP_EVENT_PARAM_MOD, CLAP_EVENT_TRANSPORT]
                .contains(&event.header().type_)
            {
                slice.cut_at(event.time());
            }
            if slice.is_before(event.time()) {
                break;
            }
        }
        first..from_first().find(|(_, event)| slice.is_before(event.time())).map_or(count, |(index, _)| index)
    }
}

/// A slice's events, timed from its start. Like [`Outbox`], it begins with CLAP's table.
#[repr(C)]
struct Inbox<'call> {
    table: clap_input_events,
    heard: HostEvents<'call>,
    indices: Range<u32>,
    slice: Slice,
    /// nice-plug is done with one event before it asks for the next.
    lent: UnsafeCell<Event>,
}

const INBOX: clap_input_events =
    clap_input_events { ctx: ptr::null_mut(), size: Some(count), get: Some(lend) };

unsafe extern "C" fn count(list: *const clap_input_events) -> u32 {
    // SAFETY: only an inbox has this function.
    unsafe { &*list.cast::<Inbox>() }.indices.len() as u32
}

unsafe extern "C" fn lend(list: *const clap_input_events, place: u32) -> *const clap_event_header {
    // SAFETY: only an inbox has this function.
    let inbox = unsafe { &*list.cast::<Inbox>() };
    let event = inbox.indices.clone().nth(place as usize).and_then(|index| inbox.heard.get(index));
    // nice-plug passes over a null, and has the transport already.
    let Some(mut event) = event.filter(|event| event.transport().is_none()) else { return ptr::null() };
    event.header.time = inbox.slice.offset(event.time());
    // SAFETY: nothing refers to the event that was lent before.
    unsafe { inbox.lent.get().write(event) };
    inbox.lent.get().cast()
}

/// Passes a slice's events to the host, timed from the block's start and never going back.
#[repr(C)]
struct Outbox<'call> {
    table: clap_output_events,
    sent: &'call clap_output_events,
    slice: Slice,
    latest_time: Cell<u32>,
}

const OUTBOX: clap_output_events = clap_output_events { ctx: ptr::null_mut(), try_push: Some(send) };

unsafe extern "C" fn send(list: *const clap_output_events, event: *const clap_event_header) -> bool {
    // SAFETY: only an outbox has this function, and nice-plug calls it with an event.
    let (outbox, event) = unsafe { (&*list.cast::<Outbox>(), Event::copy(event)) };
    let (Some(mut event), Some(push)) = (event, outbox.sent.try_push) else { return false };
    outbox.latest_time.set(outbox.latest_time.get().max(event.header().time));
    event.header.time = outbox.slice.start() + outbox.latest_time.get();
    // SAFETY: it is the host's own function, during the call that the list is for.
    unsafe { push(outbox.sent, ptr::from_ref(&event).cast()) }
}
