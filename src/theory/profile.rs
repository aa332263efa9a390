//! Pitch-class profiles, and how well one fits each key.

/// How much of each pitch class there is, from C upward, on any scale.
pub type Profile = [f32; 12];

/// Listeners' ratings of each pitch class in C major (Krumhansl and Kessler, 1982).
pub const MAJOR_PROFILE: Profile = [6.35, 2.23, 3.48, 2.33, 4.38, 4.09, 2.52, 5.19, 2.39, 3.66, 2.29, 2.88];

/// The same ratings in C minor.
pub const MINOR_PROFILE: Profile = [6.33, 2.68, 3.52, 5.38, 2.60, 3.53, 2.54, 4.75, 3.98, 2.69, 3.34, 3.17];

/// The correlation, -1 to 1, of `profile` with the ratings of each key, by [`Key::index`](super::Key::index).
/// A flat or non-finite profile fits no key, and gives zeros.
pub fn key_strengths(profile: &Profile) -> [f32; 24] {
    let heard = standardised(profile);
    let ratings = [standardised(&MAJOR_PROFILE), standardised(&MINOR_PROFILE)];
    std::array::from_fn(|key| {
        ratings[key / 12].iter().enumerate().map(|(degree, rating)| rating * heard[(key + degree) % 12]).sum()
    })
}

/// Zero mean and unit length, so that a dot product is a correlation.
fn standardised(profile: &Profile) -> Profile {
    let wide = profile.map(f64::from);
    let mean = wide.iter().sum::<f64>() / 12.0;
    let length = wide.iter().map(|value| (value - mean).powi(2)).sum::<f64>().sqrt();
    if length > 1e-6 * mean.abs() { wide.map(|value| ((value - mean) / length) as f32) } else { [0.0; 12] }
}

/// The correlation of two profiles, or 0 if either is flat.
#[cfg(feature = "editor")]
pub(crate) fn correlation(a: &Profile, b: &Profile) -> f32 {
    standardised(a).iter().zip(standardised(b)).map(|(a, b)| a * b).sum()
}
