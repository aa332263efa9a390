//! The editor in a host's window on Windows.

use std::ptr::{null, null_mut};
use std::time::{Duration, Instant};
use std::{env, fs, mem, thread};

use clack_extensions::gui::{GuiApiType, GuiConfiguration, PluginGui, Window};
use windows_sys::Win32::Foundation::{HWND, POINT};
use windows_sys::Win32::Graphics::Gdi::*;
use windows_sys::Win32::UI::Input::KeyboardAndMouse::{GetFocus, SetFocus, VK_SPACE};
use windows_sys::Win32::UI::WindowsAndMessaging::*;
use windows_sys::w;

use crate::rig::music::song;
use crate::rig::{EFFECT, Instance, RATE_HZ};

const SIZE: [i32; 2] = [1040, 720];

/// Runs the host's loop of messages until `is_done`, which sees each message first.
#[track_caller]
fn pump(mut is_done: impl FnMut(Option<&MSG>) -> bool) {
    let start = Instant::now();
    loop {
        assert!(start.elapsed() < Duration::from_secs(60), "waited in vain");
        // SAFETY: zeros are a valid message, and it is this thread's own.
        unsafe {
            let mut message = mem::zeroed();
            let has_one = PeekMessageW(&mut message, null_mut(), 0, 0, PM_REMOVE) != 0;
            if is_done(has_one.then_some(&message)) {
                return;
            } else if has_one {
                DispatchMessageW(&message);
            } else {
                thread::sleep(Duration::from_millis(20));
            }
        }
    }
}

/// What the screen shows of a window, as red, green and blue.
fn picture(window: HWND) -> Vec<u8> {
    let ([width, height], mut corner) = (SIZE, POINT::default());
    let mut pixels = vec![[0u8; 4]; (width * height) as usize];
    // SAFETY: the bitmap and the vector have the size that the header gives, and all that is made is freed.
    unsafe {
        ClientToScreen(window, &mut corner);
        let screen = GetDC(null_mut());
        let (memory, bitmap) = (CreateCompatibleDC(screen), CreateCompatibleBitmap(screen, width, height));
        SelectObject(memory, bitmap);
        BitBlt(memory, 0, 0, width, height, screen, corner.x, corner.y, SRCCOPY);
        let mut info = BITMAPINFO::default();
        let header = &mut info.bmiHeader;
        (header.biSize, header.biWidth, header.biHeight) =
            (size_of::<BITMAPINFOHEADER>() as u32, width, -height);
        (header.biPlanes, header.biBitCount) = (1, 32);
        GetDIBits(memory, bitmap, 0, height as u32, pixels.as_mut_ptr().cast(), &mut info, DIB_RGB_COLORS);
        DeleteDC(memory);
        DeleteObject(bitmap);
        ReleaseDC(null_mut(), screen);
    }
    pixels.iter().flat_map(|&[blue, green, red, _]| [red, green, blue]).collect()
}

#[test]
fn the_editor_draws_the_music_and_leaves_the_keyboard_to_the_host() {
    let mut plugin = Instance::new(EFFECT);
    let mut player = plugin.activate(RATE_HZ);
    player.song_seconds = Some(0.0);
    player.play(&song(RATE_HZ));

    let (gui, style) = (plugin.extension::<PluginGui>(), WS_POPUP | WS_VISIBLE | WS_CLIPCHILDREN);
    // SAFETY: the class is one of the system's own, and the editor is closed before its parent is.
    let frame = unsafe {
        let frame = CreateWindowExW(
            0,
            w!("STATIC"),
            w!("Host"),
            style,
            0,
            0,
            SIZE[0],
            SIZE[1],
            null_mut(),
            null_mut(),
            null_mut(),
            null(),
        );
        gui.create(&plugin.handle(), GuiConfiguration { api_type: GuiApiType::WIN32, is_floating: false })
            .unwrap();
        gui.set_parent(&plugin.handle(), Window::from_win32_hwnd(frame)).unwrap();
        frame
    };
    gui.show(&plugin.handle()).unwrap();

    // SAFETY: both windows are open, and this thread's.
    let editor = unsafe {
        // A click gives the editor the keyboard.
        let editor = GetWindow(frame, GW_CHILD);
        SetFocus(editor);
        assert_eq!(GetFocus(), editor);
        [WM_LBUTTONDOWN, WM_LBUTTONUP]
            .into_iter()
            .for_each(|message| _ = PostMessageW(editor, message, 0, 0x40_0040));
        pump(|_| GetFocus() == frame);
        PostMessageW(GetFocus(), WM_KEYDOWN, VK_SPACE.into(), 0);
        pump(|message| message.is_some_and(|it| (it.hwnd, it.message) == (frame, WM_KEYDOWN)));

        // Wine 8 shows no OpenGL in a child window, so the editor is lifted out of its frame to be seen.
        SetWindowLongW(editor, GWL_STYLE, (WS_POPUP | WS_VISIBLE) as i32);
        SetParent(editor, null_mut());
        SetWindowPos(editor, HWND_TOPMOST, 0, 0, SIZE[0], SIZE[1], SWP_FRAMECHANGED);
        editor
    };
    // Only a chord's function has so blue a colour.
    let is_drawn = || picture(editor).chunks(3).any(|pixel| pixel[2] > 230 && pixel[0] < 110);
    let mut next_look = Instant::now();
    pump(|_| {
        player.wait(0.02);
        let is_due = next_look < Instant::now();
        next_look += if is_due { Duration::from_millis(500) } else { Duration::ZERO };
        is_due && is_drawn()
    });
    if let Some(path) = env::var_os("HARMOSCOPE_SCREENSHOT") {
        let mut encoder = png::Encoder::new(fs::File::create(path).unwrap(), SIZE[0] as u32, SIZE[1] as u32);
        encoder.set_color(png::ColorType::Rgb);
        encoder.write_header().unwrap().write_image_data(&picture(editor)).unwrap();
    }
    gui.destroy(&plugin.handle());
    // SAFETY: it is this thread's, and has no child left.
    unsafe { DestroyWindow(frame) };
}
