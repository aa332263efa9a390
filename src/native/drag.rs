//! Drags a file out of the window, for a DAW to take.

use std::path::PathBuf;

use egui::Context;

use super::Native;

/// Begins a drag, while the mouse button is down. It ends by itself, and a failure after this returns is silent.
pub(crate) fn drag_file(ctx: &Context, path: PathBuf) -> Result<(), String> {
    begin(Native::of(ctx).ok_or("this window cannot start a drag")?, path)
}

#[cfg(target_os = "linux")]
fn begin(_: Native, path: PathBuf) -> Result<(), String> {
    let drag = move || _ = crate::fault::contain(crate::fault::Part::Dialog, || super::xdnd::drag(&path));
    std::thread::Builder::new()
        .name("drag".to_owned())
        .spawn(drag)
        .map(drop)
        .map_err(|error| error.to_string())
}

/// Windows runs a loop of messages until the drop, so this must wait until the frame has been drawn.
#[cfg(windows)]
fn begin(native: Native, path: PathBuf) -> Result<(), String> {
    super::windows::soon(move || _ = start(native, path));
    Ok(())
}

#[cfg(target_os = "macos")]
use self::start as begin;

#[cfg(any(windows, target_os = "macos"))]
fn start(native: Native, path: PathBuf) -> Result<(), String> {
    let (item, image) = (
        drag::DragItem::Files(vec![path]),
        drag::Image::Raw(include_bytes!("../../assets/icon/48.png").into()),
    );
    let start = || drag::start_drag(&native, item, image, |_, _| {}, drag::Options::default());
    crate::fault::contain(crate::fault::Part::Dialog, start)
        .map_err(|fault| fault.to_string())?
        .map_err(|error| error.to_string())
}

#[cfg(not(any(windows, target_os = "macos", target_os = "linux")))]
fn begin(_: Native, _: PathBuf) -> Result<(), String> {
    Err("this system has no dragging".to_owned())
}
