//! Turns a window's mouse and key events into egui's.

use baseview::{Event, MouseButton, MouseCursor, MouseEvent, ScrollDelta, WindowEvent};
use egui::{CursorIcon, Modifiers, MouseWheelUnit, PointerButton, Pos2, TouchPhase, pos2, vec2};

/// The events since the last frame, and where the pointer last was.
#[derive(Default)]
pub(super) struct Pointer {
    events: Vec<egui::Event>,
    position: Pos2,
    modifiers: Modifiers,
}

impl Pointer {
    pub fn take_events(&mut self) -> Vec<egui::Event> {
        std::mem::take(&mut self.events)
    }

    pub fn add(&mut self, event: &Event, pixels_per_point: f32) {
        if let Some(modifiers) = modifiers(event).filter(|&modifiers| modifiers != self.modifiers) {
            self.modifiers = modifiers;
            self.events.push(egui::Event::ModifiersChanged(modifiers));
        }
        let translated = match event {
            Event::Mouse(event) => self.mouse(event, pixels_per_point),
            Event::Keyboard(event) => {
                egui::Key::from_name(&event.key.to_string()).map(|key| egui::Event::Key {
                    key,
                    physical_key: None,
                    pressed: event.state.is_down(),
                    repeat: event.repeat,
                    modifiers: self.modifiers,
                })
            }
            Event::Window(WindowEvent::Focused) => Some(egui::Event::WindowFocused(true)),
            Event::Window(WindowEvent::Unfocused) => Some(egui::Event::WindowFocused(false)),
            _ => None,
        };
        self.events.extend(translated);
        // A key that types a character is named by that character alone.
        if let Event::Keyboard(event) = event
            && let typed = event.key.to_string()
            && event.state.is_down()
            && typed.chars().count() == 1
            && (!self.modifiers.command || self.modifiers.alt)
        {
            self.events.push(egui::Event::Text(typed));
        }
    }

    fn mouse(&mut self, event: &MouseEvent, pixels_per_point: f32) -> Option<egui::Event> {
        let modifiers = self.modifiers;
        Some(match *event {
            MouseEvent::CursorMoved { position, .. } => {
                self.position = pos2(position.x as f32, position.y as f32) / pixels_per_point;
                egui::Event::PointerMoved(self.position)
            }
            MouseEvent::ButtonPressed { button, .. } | MouseEvent::ButtonReleased { button, .. } => {
                let button = match button {
                    MouseButton::Left => PointerButton::Primary,
                    MouseButton::Right => PointerButton::Secondary,
                    MouseButton::Middle => PointerButton::Middle,
                    _ => return None,
                };
                let pressed = matches!(event, MouseEvent::ButtonPressed { .. });
                egui::Event::PointerButton { pos: self.position, button, pressed, modifiers }
            }
            MouseEvent::WheelScrolled { delta, .. } => {
                let (unit, delta) = match delta {
                    ScrollDelta::Lines { x, y } => (MouseWheelUnit::Line, vec2(x, y)),
                    ScrollDelta::Pixels { x, y } => (MouseWheelUnit::Point, vec2(x, y) / pixels_per_point),
                };
                egui::Event::MouseWheel {
                    unit,
                    delta,
                    modifiers,
                    phase: TouchPhase::Move,
                    source: egui::MouseWheelSource::Unknown,
                }
            }
            MouseEvent::CursorLeft => egui::Event::PointerGone,
            _ => return None,
        })
    }
}

fn modifiers(event: &Event) -> Option<Modifiers> {
    let held = match event {
        Event::Keyboard(event) => &event.modifiers,
        Event::Mouse(
            MouseEvent::CursorMoved { modifiers, .. }
            | MouseEvent::ButtonPressed { modifiers, .. }
            | MouseEvent::ButtonReleased { modifiers, .. }
            | MouseEvent::WheelScrolled { modifiers, .. },
        ) => modifiers,
        _ => return None,
    };
    let mac_cmd = cfg!(target_os = "macos") && held.meta();
    let command = if cfg!(target_os = "macos") { mac_cmd } else { held.ctrl() };
    Some(Modifiers { alt: held.alt(), ctrl: held.ctrl(), shift: held.shift(), mac_cmd, command })
}

pub(super) fn cursor(icon: CursorIcon) -> MouseCursor {
    match icon {
        CursorIcon::PointingHand => MouseCursor::Hand,
        CursorIcon::Grab | CursorIcon::Grabbing => MouseCursor::HandGrabbing,
        CursorIcon::ResizeHorizontal => MouseCursor::EwResize,
        CursorIcon::ResizeVertical => MouseCursor::NsResize,
        CursorIcon::ResizeNwSe | CursorIcon::ResizeSouthEast => MouseCursor::NwseResize,
        _ => MouseCursor::Default,
    }
}
