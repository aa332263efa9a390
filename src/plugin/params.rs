//! The parameters as hosts see them, and the hooks through which nice-plug saves and loads.

use std::sync::Arc;

use nice_plug::plugin::ParamValue;
use nice_plug::prelude::*;

use super::hosted::Shared;
use super::state::{self, Fields, Values};
use crate::parameters::{Parameter, Parameters, Place};

pub(super) struct HostParams {
    /// One for each of [`Parameter::ALL`].
    controls: Box<[(Parameter, Control)]>,
    /// What is saved beside the parameters.
    pub shared: Arc<Shared>,
}

/// A parameter in one of nice-plug's types.
pub(super) enum Control {
    Stepped(IntParam),
    Smooth(FloatParam),
    /// The only type that nice-plug can mark as the bypass.
    Bypass(BoolParam),
}

impl Control {
    fn new(parameter: &Parameter) -> Self {
        let (scale, default) = (parameter.field.scale, parameter.default_number());
        let (min, max) = scale.range().into_inner();
        if *parameter == Parameter::BYPASS {
            Self::Bypass(
                BoolParam::new(parameter.name, default == 1.0)
                    .with_value_to_string(Arc::new(move |on| scale.text(on.into())))
                    .with_string_to_value(Arc::new(move |text| Some(scale.parse(text)? == 1.0)))
                    .make_bypass(),
            )
        } else if scale.is_stepped() {
            Self::Stepped(
                IntParam::new(
                    parameter.name,
                    default as i32,
                    IntRange::Linear { min: min as i32, max: max as i32 },
                )
                .with_value_to_string(Arc::new(move |number| scale.text(number as f32)))
                .with_string_to_value(Arc::new(move |text| Some(scale.parse(text)? as i32))),
            )
        } else {
            Self::Smooth(
                FloatParam::new(parameter.name, default, FloatRange::Linear { min, max })
                    .with_value_to_string(Arc::new(move |number| scale.text(number)))
                    .with_string_to_value(Arc::new(move |text| scale.parse(text))),
            )
        }
    }

    fn number(&self) -> f32 {
        match self {
            Self::Stepped(param) => param.value() as f32,
            Self::Smooth(param) => param.value(),
            Self::Bypass(param) => param.value().into(),
        }
    }

    fn unmodulated_number(&self) -> f32 {
        match self {
            Self::Stepped(param) => param.unmodulated_plain_value() as f32,
            Self::Smooth(param) => param.unmodulated_plain_value(),
            Self::Bypass(param) => param.unmodulated_plain_value().into(),
        }
    }

    /// `number` on the host's scale from 0 to 1.
    pub fn normalized(&self, number: f32) -> f32 {
        match self {
            Self::Stepped(param) => param.preview_normalized(number as i32),
            Self::Smooth(param) => param.preview_normalized(number),
            Self::Bypass(_) => number,
        }
    }

    fn pointer(&self) -> ParamPtr {
        match self {
            Self::Stepped(param) => param.as_ptr(),
            Self::Smooth(param) => param.as_ptr(),
            Self::Bypass(param) => param.as_ptr(),
        }
    }
}

impl Default for HostParams {
    fn default() -> Self {
        let controls = Parameter::ALL.iter().map(|parameter| (*parameter, Control::new(parameter))).collect();
        Self { controls, shared: Arc::default() }
    }
}

impl HostParams {
    /// The values in force. The audio thread may ask.
    pub fn parameters(&self) -> Parameters {
        let mut all = Parameters::default();
        for (parameter, control) in &self.controls {
            parameter.set(&mut all, parameter.field.scale.snapped(control.number()));
        }
        all
    }

    /// Lays the parameters out for a controller's eight knobs. The first page has those at hand in the window.
    pub fn add_pages(&self, section: &mut impl RemoteControlsSection) {
        let page_of = |parameter: &Parameter| match parameter.place {
            Place::Bar(_) | Place::PluginBar(_) => Some("Main"),
            Place::Sheet | Place::PluginSheet => {
                Some(if *parameter == Parameter::HOLD { "Main" } else { "More" })
            }
            Place::Host => None,
        };
        for name in ["Main", "More"] {
            section.add_page(name, |page| {
                for (_, control) in self.controls.iter().filter(|(it, _)| page_of(it) == Some(name)) {
                    match control {
                        Control::Stepped(param) => page.add_param(param),
                        Control::Smooth(param) => page.add_param(param),
                        Control::Bypass(param) => page.add_param(param),
                    }
                }
            });
        }
    }

    pub fn control(&self, parameter: Parameter) -> Option<&Control> {
        self.controls.iter().find(|(known, _)| *known == parameter).map(|(_, control)| control)
    }

    /// What is saved, which is without a host's modulation.
    fn values(&self) -> Values {
        let value =
            |(parameter, control): &(Parameter, Control)| (parameter.id.into(), control.unmodulated_number());
        self.controls.iter().map(value).collect()
    }
}

/// nice-plug sets parameters before it shows us the rest of a state, and checks none. So it gets the copy that
/// our checksum covers, or none if the state is to be refused.
pub(super) fn take_from_fields(host_state: &mut PluginState) {
    let numbers = state::read(&host_state.fields).map(|saved| saved.numbers).unwrap_or_default();
    let typed = |(parameter, number): (Parameter, f32)| {
        let value = match parameter.field.scale.is_stepped() {
            _ if parameter == Parameter::BYPASS => ParamValue::Bool(number == 1.0),
            true => ParamValue::I32(number as i32),
            false => ParamValue::F32(number),
        };
        (parameter.id.to_owned(), value)
    };
    host_state.params = numbers.into_iter().map(typed).collect();
}

// SAFETY: the pointers are into a box that `self` owns and never changes, and nice-plug keeps `self` in its `Arc`
// for as long as it uses them.
unsafe impl Params for HostParams {
    fn param_map(&self) -> Vec<(String, ParamPtr, String)> {
        let entry = |(parameter, control): &(Parameter, Control)| {
            (parameter.id.into(), control.pointer(), String::new())
        };
        self.controls.iter().map(entry).collect()
    }

    fn serialize_fields(&self) -> Fields {
        self.shared.lock().save(&self.values())
    }

    fn deserialize_fields(&self, fields: &Fields) {
        let saved = state::read(fields);
        self.shared.lock().restore(saved, fields);
    }
}
