//! A stepped parameter whose values are those of a type that knows nothing of plugins.

use std::sync::Arc;

use nice_plug::prelude::*;

/// Hosts and saved states hold an option's place in the list, so the order is fixed for good.
pub(super) struct Choice<T> {
    pub param: IntParam,
    values: Vec<T>,
}

impl<T: Copy + PartialEq + Default> Choice<T> {
    /// The first option is the default. A user may type an option's name in any case.
    pub fn new(name: &str, options: &[(T, &str)]) -> Self {
        let labels: Vec<String> = options.iter().map(|(_, label)| (*label).to_owned()).collect();
        let values = options.iter().map(|&(value, _)| value).collect();
        Self::with_parser(name, values, labels, |_| None)
    }

    /// `parse` reads other ways to write an option than its label.
    pub fn with_parser(
        name: &str,
        values: Vec<T>,
        labels: Vec<String>,
        parse: fn(&str) -> Option<String>,
    ) -> Self {
        let range = IntRange::Linear { min: 0, max: values.len() as i32 - 1 };
        let shown = labels.clone();
        let param = IntParam::new(name, 0, range)
            .with_value_to_string(Arc::new(move |index| {
                shown.get(index as usize).cloned().unwrap_or_default()
            }))
            .with_string_to_value(Arc::new(move |text| {
                let find = |text: &str| labels.iter().position(|label| label.eq_ignore_ascii_case(text));
                find(text).or_else(|| find(&parse(text)?)).map(|index| index as i32)
            }));
        Self { param, values }
    }

    pub fn value(&self) -> T {
        self.values.get(self.param.value() as usize).copied().unwrap_or_default()
    }

    /// `value` on the host's scale from 0 to 1.
    pub fn normalized(&self, value: T) -> f32 {
        let index = self.values.iter().position(|&option| option == value).unwrap_or(0);
        self.param.preview_normalized(index as i32)
    }
}
