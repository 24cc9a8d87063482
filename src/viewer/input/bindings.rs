//! The one table behind the keys, the help page and the manual.

use std::sync::LazyLock;

use winit::keyboard::KeyCode::{self, *};

use super::keys::{Chord, Modifier};
use crate::scene::Axis::{X, Y, Z};
use crate::scene::{Action, Navigation, Scene};
use crate::styles::Style;
use crate::viewer::command::{Command, ScreenChange};

pub struct Section {
    pub title: &'static str,
    pub bindings: Vec<Binding>,
}

pub struct Binding {
    pub chord: Chord,
    pub when: When,
    pub command: Command,
    /// The command is a rate per second, for as long as the key is down.
    pub held: bool,
    pub help: String,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum When {
    Always,
    /// Wins over the same key's other meaning.
    FurShows,
    Orbiting,
    Flying,
}

pub const MOUSE: &[[&str; 2]] = &[
    ["Click", "Choose a part; with a tool of the Model tab, pin a note or measure"],
    ["Double-click", "Turn about that point; on a number, type it"],
    ["Left drag", "Turn the model; when flying, look"],
    ["Right drag", "Move the model"],
    ["Wheel", "Zoom; when flying, field of view"],
    ["Ctrl+drag", "Move the light"],
    ["Shift+drag", "Comb the hair under the pointer"],
    ["Alt+drag", "Stretch the model"],
];
pub const DROP: [&str; 2] = ["Drop a file", "Open a model or a look, or add a folder to the library. Not on Wayland"];

const RADII_PER_SECOND: f32 = 1.2;
const DEGREES_PER_SECOND: f32 = 90.0;

pub static SECTIONS: LazyLock<Vec<Section>> = LazyLock::new(|| {
    let section = |title, bindings| Section { title, bindings };
    vec![
        section("Styles", styles()),
        section("Fur and layers", layers()),
        section("Clips", clips()),
        section("Orbit camera", orbit()),
        section("Fly camera", fly()),
        section("Either camera", either()),
        section("Window", window()),
    ]
});

fn styles() -> Vec<Binding> {
    let style = |key, style: Style| press(key, Action::Style(style), style.row().name);
    let stages = [
        (Digit0, Style::Fixed),
        (Digit1, Style::Gouraud),
        (Digit2, Style::Diffuse),
        (Digit3, Style::Ambient),
        (Digit4, Style::Blinn),
        (Digit5, Style::Phong),
    ];
    let mut bindings = vec![
        style(F1, Style::Phong),
        style(F2, Style::CelRim),
        style(F3, Style::CelEdge),
        style(F4, Style::CelDepth),
        style(F5, Style::Pencil),
        style(F6, Style::Watercolor),
        style(F7, Style::Toon),
        press(F8, Action::NextHatching, "hatch; again for the next strokes"),
        style(F9, Style::Lines),
        style(F10, Style::Comic),
        press(KeyN, Action::StepStyle(1), "Next style"),
        press(KeyN, Action::StepStyle(-1), "Previous style").with(Modifier::Shift),
    ];
    bindings.extend(stages.map(|(key, stage)| style(key, stage)));
    bindings.extend(stages.map(|(key, stage)| style(key, stage).with(Modifier::Shift)));
    bindings
}

fn layers() -> Vec<Binding> {
    let steer = |key, axis, value, help| press(key, Action::SteerHair(axis, value), help).when(When::FurShows);
    vec![
        press(KeyP, Action::ToggleGrowth, "Show or hide the hair or spikes"),
        press(KeyO, Action::SwitchGrowth, "Switch between hair and spikes"),
        hold(KeyI, Action::Lengthen(1.2), "Longer"),
        hold(KeyK, Action::Lengthen(-1.2), "Shorter"),
        steer(Digit1, X, -1.0, "Fur left (x -1)"),
        steer(Digit2, X, 1.0, "Fur right (x +1)"),
        steer(Digit3, Y, -1.0, "Fur down (y -1)"),
        steer(Digit4, Y, 1.0, "Fur up (y +1)"),
        steer(Digit5, Z, -1.0, "Fur back (z -1)"),
        steer(Digit6, Z, 1.0, "Fur forward (z +1)"),
        press(Digit7, Action::ClearHairDirection, "Fur straight out").when(When::FurShows),
        press(KeyU, Action::Subdivide(1), "Subdivide"),
        press(KeyU, Action::Subdivide(-1), "Step back a level").with(Modifier::Shift),
        toggle(KeyG, "surface.show", "Surface"),
        toggle(KeyL, "lines.show", "Lines"),
        toggle(KeyC, "wireframe.show", "Wireframe"),
    ]
}

fn clips() -> Vec<Binding> {
    vec![
        press(KeyM, Action::TogglePlaying, "Play or pause the clip"),
        press(KeyB, Action::StepClip(1), "Next clip"),
        press(KeyB, Action::StepClip(-1), "Previous clip").with(Modifier::Shift),
    ]
}

fn orbit() -> Vec<Binding> {
    let shift = |key, axis, sign: f32, help| hold(key, Navigation::Move(axis, sign * RADII_PER_SECOND), help);
    let turn = |key, axis, sign: f32, help| hold(key, Navigation::Turn(axis, sign * DEGREES_PER_SECOND), help);
    let bindings = [
        shift(KeyW, Y, 1.0, "Move the model up"),
        shift(KeyS, Y, -1.0, "Move it down"),
        shift(KeyA, X, -1.0, "Move it left"),
        shift(KeyD, X, 1.0, "Move it right"),
        shift(KeyQ, Z, -2.0, "Move it away"),
        shift(KeyZ, Z, 2.0, "Move it closer"),
        turn(ArrowUp, X, -1.0, "Tip it back"),
        turn(ArrowDown, X, 1.0, "Tip it forward"),
        turn(ArrowLeft, Y, -1.0, "Turn it left"),
        turn(ArrowRight, Y, 1.0, "Turn it right"),
        turn(PageDown, Z, -1.0, "Roll it clockwise"),
        turn(PageUp, Z, 1.0, "Roll it anticlockwise"),
        press(Space, Navigation::ResetRotation, "Stop and reset the rotation"),
    ];
    bindings.map(|binding| binding.when(When::Orbiting)).into()
}

fn fly() -> Vec<Binding> {
    let fly = |key, axis, sign: f32, help| hold(key, Navigation::Fly(axis, sign), help);
    let steer = |key, axis, sign: f32, help| hold(key, Navigation::Steer(axis, sign * DEGREES_PER_SECOND / 2.0), help);
    let bindings = [
        fly(KeyW, Z, -1.0, "Forward"),
        fly(KeyS, Z, 1.0, "Back"),
        fly(KeyA, X, -1.0, "Left"),
        fly(KeyD, X, 1.0, "Right"),
        fly(KeyQ, Y, 1.0, "Up"),
        fly(KeyZ, Y, -1.0, "Down"),
        steer(ArrowUp, X, 1.0, "Pitch up"),
        steer(ArrowDown, X, -1.0, "Pitch down"),
        steer(ArrowLeft, Y, 1.0, "Yaw left"),
        steer(ArrowRight, Y, -1.0, "Yaw right"),
        steer(PageDown, Z, -1.0, "Roll right"),
        steer(PageUp, Z, 1.0, "Roll left"),
        press(Space, ScreenChange::ToggleCursorLock, "Lock or free the cursor"),
    ];
    bindings.map(|binding| binding.when(When::Flying)).into()
}

fn either() -> Vec<Binding> {
    vec![
        press(KeyF, Navigation::ToggleFly, "Orbit or fly camera"),
        press(Home, Navigation::Reframe, "Frame the subject, and again the whole model"),
        press(KeyT, Navigation::NextTop, "Turn the next side up"),
        press(KeyT, Navigation::NextFront, "Turn to the next front").with(Modifier::Shift),
        press(KeyR, Navigation::ToggleSpin, "Spin on or off"),
        press(KeyX, Action::ToggleStereo, "Stereo on or off"),
    ]
}

fn window() -> Vec<Binding> {
    vec![
        press(Tab, Command::ToggleOverlay, "Overlay on or off"),
        press(KeyH, Command::ToggleHelp, "Help on or off"),
        press(F11, ScreenChange::ToggleFullScreen, "Full screen"),
        press(F12, Command::SavePicture, "Save a picture"),
        press(KeyO, Command::ShowOpenPage, "The library, and files to open").with(Modifier::Ctrl),
        press(KeyE, Command::ShowExportPage, "Export").with(Modifier::Ctrl),
        press(KeyS, Command::SaveLook, "Save the look; it asks for a name once").with(Modifier::Ctrl),
        press(KeyS, Command::NameLook, "Save the look under another name").with(Modifier::CtrlShift),
        press(KeyZ, Command::Undo, "Undo").with(Modifier::Ctrl),
        press(KeyY, Command::Redo, "Redo").with(Modifier::Ctrl),
        press(KeyZ, Command::Redo, "Redo").with(Modifier::CtrlShift),
        press(Escape, Command::Escape, "Leave a field, a dialog, a tool or flight, or quit"),
    ]
}

fn press(key: KeyCode, command: impl Into<Command>, help: &str) -> Binding {
    let chord = Chord { key, modifier: Modifier::None };
    Binding { chord, when: When::Always, command: command.into(), held: false, help: help.into() }
}

fn hold(key: KeyCode, rate: impl Into<Command>, help: &str) -> Binding {
    Binding { held: true, ..press(key, rate, help) }
}

fn toggle(key: KeyCode, setting: &'static str, label: &'static str) -> Binding {
    press(key, Action::Toggle { key: setting, label }, &format!("{label} on or off"))
}

impl Section {
    /// For help: keys that do the same share a row, such as `0, Shift+0`.
    pub fn rows(&self) -> impl Iterator<Item = (String, &Binding)> {
        self.bindings.iter().filter_map(|binding| {
            let same: Vec<_> = self.bindings.iter().filter(|other| other.command == binding.command).collect();
            let chords: Vec<_> = same.iter().map(|other| other.chord.to_string()).collect();
            std::ptr::eq(same[0], binding).then(|| (chords.join(", "), binding))
        })
    }
}

impl Binding {
    fn with(self, modifier: Modifier) -> Self {
        Self { chord: Chord { modifier, ..self.chord }, ..self }
    }

    fn when(self, when: When) -> Self {
        Self { when, ..self }
    }

    /// The help, with its condition.
    pub fn describe(&self) -> String {
        match self.when {
            When::Always => self.help.clone(),
            When::Orbiting => format!("{}, with the orbit camera", self.help),
            When::Flying => format!("{}, with the fly camera", self.help),
            When::FurShows => format!("{}, while hair or spikes show", self.help),
        }
    }
}

pub fn all() -> impl Iterator<Item = &'static Binding> {
    SECTIONS.iter().flat_map(|section| &section.bindings)
}

pub fn find(chord: Chord, scene: &Scene) -> Option<&'static Binding> {
    let applies = |binding: &&Binding| match binding.when {
        When::Always => true,
        When::Orbiting => !scene.settings.camera.fly,
        When::Flying => scene.settings.camera.fly,
        When::FurShows => scene.shows_growth(),
    };
    all().filter(|binding| binding.chord == chord).filter(applies).max_by_key(|binding| binding.when != When::Always)
}

/// The first key that gives this command.
pub fn chord_for(command: &Command) -> Option<Chord> {
    all().find(|binding| binding.command == *command).map(|binding| binding.chord)
}
