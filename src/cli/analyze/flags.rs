//! A flag for each parameter that declares one.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, Command};

use crate::engine::Settings;
use crate::parameters::{Flag, Parameter, Parameters, Scale, key_number};
use crate::theory::Key;

/// The parameters as the flags have set them.
#[derive(Default)]
pub(super) struct Flags(pub Parameters);

impl clap::Args for Flags {
    fn augment_args(command: Command) -> Command {
        command.args(Parameter::ALL.iter().filter_map(argument))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for Flags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut flags = Self::default();
        flags.update_from_arg_matches(matches).map(|()| flags)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        for parameter in Parameter::ALL {
            let number = parameter.flag.and_then(|flag| match flag {
                Flag::Value { .. } => matches.get_one(parameter.id).copied(),
                Flag::Switch { .. } => matches.get_flag(parameter.id).then_some(1.0),
            });
            if let Some(number) = number {
                parameter.set(&mut self.0, number);
            }
        }
        Ok(())
    }
}

fn argument(parameter: &Parameter) -> Option<Arg> {
    let argument = Arg::new(parameter.id);
    let argument = match parameter.flag? {
        Flag::Switch { long, help } => {
            return Some(argument.long(long).help(help).action(ArgAction::SetTrue));
        }
        Flag::Value { long, value_name, help } => argument.long(long).value_name(value_name).help(help),
    };
    let (scale, default) = (parameter.field.scale, parameter.default_number());
    Some(match scale {
        Scale::Options(options) => {
            let words = PossibleValuesParser::new(options.iter().map(|option| word(option.1)));
            let parser = words.map(move |word| scale.parse(&word).unwrap_or(default));
            argument.ignore_case(true).value_parser(parser).default_value(word(&scale.text(default)))
        }
        Scale::Key => {
            argument.value_parser(|text: &str| text.parse::<Key>().map(|key| key_number(Some(key))))
        }
        Scale::Share { .. } => argument
            .value_parser(move |text: &str| number_within(text, scale.range()))
            .default_value(word(&default.to_string())),
        Scale::Tuning => argument.value_parser(|text: &str| number_within(text, Settings::TUNING_RANGE_HZ)),
    })
}

/// A value as it is typed. clap keeps it until the program ends.
fn word(text: &str) -> &'static str {
    text.to_lowercase().leak()
}

fn number_within(text: &str, range: std::ops::RangeInclusive<f32>) -> Result<f32, String> {
    let number = text.trim().parse().ok().filter(|number| range.contains(number));
    number.ok_or_else(|| format!("it must be a number from {} to {}", range.start(), range.end()))
}
