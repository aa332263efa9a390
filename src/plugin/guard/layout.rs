//! The numbers of channels that the plugins agree to.

use nice_plug::prelude::*;

const STEREO: NonZeroU32 = new_nonzero_u32(2);

/// The effect's ports as nice-plug sees them, whatever the host has chosen.
pub const EFFECT_PORTS: &[AudioIOLayout] = &[AudioIOLayout {
    main_input_channels: Some(STEREO),
    aux_input_ports: &[STEREO],
    names: PortNames { aux_inputs: &["Sidechain"], ..PortNames::const_default() },
    ..INSTRUMENT_PORTS[0]
}];
pub const INSTRUMENT_PORTS: &[AudioIOLayout] =
    &[AudioIOLayout { main_output_channels: Some(STEREO), ..AudioIOLayout::const_default() }];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Effect,
    Instrument,
}

/// Channels on each port. A port with none is left out.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub input: u32,
    pub sidechain: u32,
    pub output: u32,
}

const fn layout(input: u32, output: u32, sidechain: u32) -> Layout {
    Layout { input, sidechain, output }
}

impl Kind {
    pub fn of<P: Plugin>() -> Self {
        let has_input = P::AUDIO_IO_LAYOUTS.iter().any(|ports| ports.main_input_channels.is_some());
        if has_input { Self::Effect } else { Self::Instrument }
    }

    /// What a CLAP host chooses from. A project knows a layout by its place here, so new ones go last.
    pub fn layouts(self) -> &'static [(&'static str, Layout)] {
        const EFFECT: &[(&str, Layout)] = &[
            ("Stereo with sidechain", layout(2, 2, 2)),
            ("Mono with sidechain", layout(1, 1, 1)),
            ("Stereo", layout(2, 2, 0)),
            ("Mono", layout(1, 1, 0)),
            ("Stereo with mono sidechain", layout(2, 2, 1)),
            ("Mono with stereo sidechain", layout(1, 1, 2)),
            ("Mono to stereo", layout(1, 2, 0)),
            ("Mono to stereo with mono sidechain", layout(1, 2, 1)),
            ("Mono to stereo with stereo sidechain", layout(1, 2, 2)),
            ("5.1", layout(6, 6, 0)),
            ("5.1 with mono sidechain", layout(6, 6, 1)),
            ("5.1 with stereo sidechain", layout(6, 6, 2)),
            ("7.1", layout(8, 8, 0)),
            ("7.1 with mono sidechain", layout(8, 8, 1)),
            ("7.1 with stereo sidechain", layout(8, 8, 2)),
        ];
        const INSTRUMENT: &[(&str, Layout)] = &[("Stereo", layout(0, 2, 0)), ("Mono", layout(0, 1, 0))];
        match self {
            Self::Effect => EFFECT,
            Self::Instrument => INSTRUMENT,
        }
    }

    /// Whether to agree to what a VST3 host asks for. Anything is taken in which no sound is lost.
    pub fn accepts(self, layout: Layout) -> bool {
        match self {
            Self::Effect => layout.input > 0 && (layout.input == layout.output || layout.is_mono_to_stereo()),
            Self::Instrument => layout.input == 0 && layout.sidechain == 0 && layout.output > 0,
        }
    }
}

impl Layout {
    pub fn is_mono_to_stereo(self) -> bool {
        (self.input, self.output) == (1, 2)
    }
}
