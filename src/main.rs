//! The `harmoscope` program.

fn main() {}
