//! Brings what an earlier release saved up to the present version of its format.
//!
//! Each saved format has a list of migrations, and its version is one more than their count. So the only way to
//! raise a version is to say how the one before is read.

/// Turns one version into the next, or gives `None` if the data is damaged.
pub(crate) type Migration<T> = fn(T) -> Option<T>;

/// The migrations of one format: from version 1 to 2, from 2 to 3, and so on. None is ever changed or removed.
pub(crate) struct Migrations<T: 'static>(pub &'static [Migration<T>]);

impl<T> Migrations<T> {
    /// The version that is written.
    pub const fn version(&self) -> u32 {
        self.0.len() as u32 + 1
    }

    /// `data` of that `version` in the present one. `None` if it is damaged, or no such version is known.
    pub fn apply(&self, version: u32, data: T) -> Option<T> {
        let due = self.0.get(version.checked_sub(1)? as usize..)?;
        due.iter().try_fold(data, |data, migration| migration(data))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_version_goes_through_the_migrations_after_it_in_order() {
        let format = Migrations::<String>(&[
            |text| (!text.is_empty()).then(|| text + " tempo"),
            |text| Some(text + " sections"),
        ]);
        let from = |version| format.apply(version, "chords".to_owned());
        assert_eq!(format.version(), 3);
        assert_eq!(
            [1, 2, 3].map(|version| from(version).unwrap()),
            ["chords tempo sections", "chords sections", "chords"]
        );
        assert_eq!([from(0), from(4), format.apply(1, String::new())], [None, None, None]);
    }
}
