//! The embedded fonts, which the editor and the PDF share. `assets/fonts/make.py` says what is in them.

/// Each weight is its letters and then its musical signs.
pub(crate) static FILES: [(&str, &[u8]); 4] = [
    ("text-regular", include_bytes!("../assets/fonts/text-regular.otf")),
    ("signs-regular", include_bytes!("../assets/fonts/signs-regular.ttf")),
    ("text-bold", include_bytes!("../assets/fonts/text-bold.otf")),
    ("signs-bold", include_bytes!("../assets/fonts/signs-bold.ttf")),
];
