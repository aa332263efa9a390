//! The torus on which Krumhansl and Kessler (1982) placed the 24 keys by their perceived likeness.

use std::f32::consts::TAU;

use crate::theory::profile::Profile;
use crate::theory::{Key, Mode};

/// A place on the torus: two angles, each from 0 up to 360 degrees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Place {
    /// The angle that the circle of fifths goes round once.
    pub fifths_degrees: f32,
    /// The angle on which keys a major third apart agree.
    pub thirds_degrees: f32,
}

impl Place {
    /// Where a key lies.
    pub fn of_key(key: Key) -> Self {
        let fifths = key.tonic().fifths() as f32;
        let (on_c_fifths, on_c_thirds) =
            if key.mode() == Mode::Major { (-48.1, 113.4) } else { (14.8, 78.4) };
        Self::wrapped(on_c_fifths - 30.0 * fifths, on_c_thirds - 90.0 * fifths)
    }

    /// Where any profile lies, from the phases of its fifth and third Fourier coefficients. A silent
    /// or flat profile lies nowhere.
    pub fn of_profile(profile: &Profile) -> Option<Self> {
        let [(fifths_size, fifths), (thirds_size, thirds)] = [5, 3].map(|cycles| {
            let terms = profile.iter().enumerate().map(|(class, &strength)| {
                let (sin, cos) = (-TAU * (cycles * class % 12) as f32 / 12.0).sin_cos();
                (strength * cos, strength * sin)
            });
            let (real, imaginary) = terms.fold((0.0, 0.0), |sum, term| (sum.0 + term.0, sum.1 + term.1));
            (f32::hypot(real, imaginary), imaginary.atan2(real).to_degrees())
        });
        let has_a_phase = fifths_size.max(thirds_size) > 1e-4 * profile.iter().sum::<f32>();
        has_a_phase.then(|| Self::wrapped(348.0 - fifths, 124.0 - thirds))
    }

    fn wrapped(fifths_degrees: f32, thirds_degrees: f32) -> Self {
        // A tiny negative angle would round up to 360 itself.
        let wrap = |degrees: f32| degrees.rem_euclid(360.0) % 360.0;
        Self { fifths_degrees: wrap(fifths_degrees), thirds_degrees: wrap(thirds_degrees) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::theory::profile::{MAJOR_PROFILE, MINOR_PROFILE};

    #[test]
    fn each_keys_profile_lies_at_the_keys_own_place() {
        let apart = |a: f32, b: f32| ((a - b + 540.0) % 360.0 - 180.0).abs();
        for key in Key::ALL {
            let mut profile = if key.mode() == Mode::Major { MAJOR_PROFILE } else { MINOR_PROFILE };
            profile.rotate_right(key.tonic().pitch_class().index());
            let (heard, published) = (Place::of_profile(&profile).unwrap(), Place::of_key(key));
            assert!(apart(heard.fifths_degrees, published.fifths_degrees) < 1.5, "{key}: {heard:?}");
            assert!(apart(heard.thirds_degrees, published.thirds_degrees) < 6.5, "{key}: {heard:?}");
        }
    }

    #[test]
    fn silence_and_a_flat_profile_lie_nowhere() {
        assert_eq!(Place::of_profile(&[0.0; 12]), None);
        assert_eq!(Place::of_profile(&[1.0; 12]), None);
    }
}
