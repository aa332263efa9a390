//! Names, times, numbers and tables as people read them.

/// `text` without the characters that XML forbids or a terminal would act on.
pub(crate) fn printable(text: &str) -> String {
    text.replace(
        |character: char| character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}'),
        " ",
    )
}

/// A time as `m:ss`, or `h:mm:ss` from an hour on.
pub(crate) fn clock_time(seconds: f64) -> String {
    let (sign, whole) = (if seconds <= -1.0 { "-" } else { "" }, seconds.abs() as u64);
    match whole / 3600 {
        0 => format!("{sign}{}:{:02}", whole / 60, whole % 60),
        hours => format!("{sign}{hours}:{:02}:{:02}", whole / 60 % 60, whole % 60),
    }
}

/// Rounds for a file that people may read too.
pub(crate) fn rounded(value: impl Into<f64>, decimals: i32) -> f64 {
    let scale = 10f64.powi(decimals);
    // Adding zero turns -0.0 into 0.0.
    (value.into() * scale).round() / scale + 0.0
}

/// Rows as lines of aligned columns.
pub(crate) fn columns(rows: &[impl AsRef<[String]>]) -> String {
    let mut widths = Vec::new();
    for row in rows.iter().map(AsRef::as_ref) {
        widths.resize(widths.len().max(row.len()), 0);
        widths.iter_mut().zip(row).for_each(|(widest, cell)| *widest = width(cell).max(*widest));
    }
    let line = |row: &[String]| {
        let cells: Vec<_> = row.iter().zip(&widths).map(|(cell, &width)| format!("{cell:width$}")).collect();
        cells.join("  ").trim_end().to_owned() + "\n"
    };
    rows.iter().map(|row| line(row.as_ref())).collect()
}

pub(super) fn width(text: &str) -> usize {
    text.chars().count()
}
