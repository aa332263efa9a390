//! These hold for any declaration, so a new parameter needs no test of its plumbing.

use super::*;

/// Every step of a stepped scale, or some of a smooth one.
fn numbers(scale: Scale) -> Vec<f32> {
    let (low, high) = scale.range().into_inner();
    let steps = if scale.is_stepped() { high as u8 } else { 4 };
    let at = |step| scale.snapped(low + (high - low) * f32::from(step) / f32::from(steps));
    (0..=steps).map(|step| if step == 0 { low } else { at(step) }).collect()
}

#[test]
fn each_parameter_sets_its_own_field_and_no_other() {
    for parameter in Parameter::ALL {
        assert_eq!(Parameter::ALL.iter().filter(|other| *other == parameter).count(), 1);
        assert!(parameter.field.scale.contains(parameter.default_number()), "{parameter:?}");
        for number in numbers(parameter.field.scale) {
            let mut all = Parameters::default();
            parameter.set(&mut all, number);
            for other in Parameter::ALL {
                let expected = if other == parameter { number } else { other.default_number() };
                assert_eq!(other.get(&all), expected, "{other:?} after setting {parameter:?}");
            }
            assert_eq!(serde_json::from_value::<Parameters>(serde_json::json!(all)).unwrap(), all);
        }
    }
}

#[test]
fn every_value_is_read_as_it_is_written() {
    for scale in Parameter::ALL.iter().map(|parameter| parameter.field.scale) {
        for number in numbers(scale) {
            let text = scale.text(number);
            assert_eq!([scale.parse(&text), scale.parse(&text.to_uppercase())], [Some(number); 2], "{text}");
        }
    }
}

#[test]
fn the_manual_lists_every_parameter_and_flag() {
    let manual = include_str!("../../docs/plugin.md");
    let flags = include_str!("../../docs/command-line.md");
    for parameter in Parameter::ALL {
        assert!(manual.contains(&format!("| `{}` |", parameter.name)), "{parameter:?}");
        if let Some(Flag::Value { long, .. } | Flag::Switch { long, .. }) = parameter.flag {
            assert!(flags.contains(&format!("--{long}")), "--{long}");
        }
    }
}
