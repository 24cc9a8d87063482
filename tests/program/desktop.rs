//! The real window on an X server of its own, driven by xdotool. It reports each frame, so a test finds a control by its
//! name and waits for what it did to be drawn.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use image::{Rgba, RgbaImage};
use serde_json::Value;
use x11rb::protocol::xproto::{ClientMessageEvent, ConnectionExt, EventMask};

use crate::sandbox::Sandbox;

const PATIENCE: Duration = Duration::from_secs(90);

/// A process that is stopped however the test ends.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

pub struct Desktop {
    app: Running,
    _server: Running,
    display: String,
    window: String,
    /// Xvfb keeps its screen in a file here.
    screen: tempfile::TempDir,
    latest: Arc<Mutex<Frame>>,
}

#[derive(Clone, Default)]
pub struct Frame {
    number: u64,
    pub report: Value,
}

impl Frame {
    /// The first in view of that name.
    pub fn control(&self, name: &str) -> Option<[i32; 2]> {
        let controls = self.report["overlay"]["controls"].as_array()?;
        let at = &controls.iter().find(|control| control["name"] == name)?["at"];
        Some([at[0].as_f64()? as i32, at[1].as_f64()? as i32])
    }

    /// In a remark, a message or the tooltip.
    pub fn says(&self, words: &str) -> bool {
        ["texts", "tooltip"].iter().any(|kind| self.report["overlay"][kind].to_string().contains(words))
    }

    fn releases(&self) -> u64 {
        self.report["releases"].as_u64().unwrap_or(0)
    }
}

/// Polls, since no fixed wait suits every machine.
#[track_caller]
pub fn eventually<T>(what: &str, mut attempt: impl FnMut() -> Option<T>) -> T {
    let deadline = Instant::now() + PATIENCE;
    loop {
        if let Some(found) = attempt() {
            return found;
        }
        assert!(Instant::now() < deadline, "gave up waiting for {what}");
        std::thread::sleep(Duration::from_millis(10));
    }
}

impl Desktop {
    /// The window is 800x600, and fills the screen.
    pub fn open(sandbox: &Sandbox, arguments: &str) -> Self {
        Self::start(sandbox.command(&format!("{arguments} --resolution 800x600")), 1.0)
    }

    /// On a screen of 800x600 pixels, at that scale.
    pub fn start(mut app: Command, scale: f32) -> Self {
        let screen = tempfile::tempdir().unwrap();
        let mut server = Command::new("Xvfb");
        server
            .args("-displayfd 1 -screen 0 800x600x24 -nolisten tcp -noreset -nocursor -fbdir".split(' '))
            .arg(screen.path());
        let mut server =
            Running(server.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().expect("Xvfb is installed"));
        let display = format!(":{}", BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap());

        app.env("DISPLAY", &display)
            .env("WINIT_X11_SCALE_FACTOR", scale.to_string())
            .env("MESHINK_GL_CENSUS", "1")
            .stdout(Stdio::piped());
        let mut app = Running(app.spawn().unwrap());
        let (lines, latest) = (BufReader::new(app.0.stdout.take().unwrap()).lines(), Arc::<Mutex<Frame>>::default());
        let shared = latest.clone();
        std::thread::spawn(move || {
            for (number, line) in (1..).zip(lines.map_while(Result::ok)) {
                *shared.lock().unwrap() = Frame { number, report: line.parse().unwrap_or_default() };
            }
        });
        let mut desktop = Self { app, _server: server, display, window: String::new(), screen, latest };
        desktop.focus_the_window();
        desktop.await_frame("the first frames", |frame| frame.report["settled"] == true);
        desktop
    }

    pub fn focus_the_window(&mut self) {
        self.window = eventually("the window", || {
            self.xdotool("search --onlyvisible --name Meshink").lines().next().map(String::from)
        });
        self.xdotool(&format!("windowfocus --sync {}", self.window));
    }

    /// As a window manager's close button does.
    pub fn ask_to_close(&self) {
        let (server, _) = x11rb::connect(Some(&self.display)).unwrap();
        let atom = |name: &str| server.intern_atom(false, name.as_bytes()).unwrap().reply().unwrap().atom;
        let window = self.window.parse().unwrap();
        let event = ClientMessageEvent::new(32, window, atom("WM_PROTOCOLS"), [atom("WM_DELETE_WINDOW"), 0, 0, 0, 0]);
        server.send_event(false, window, EventMask::NO_EVENT, event).unwrap().check().unwrap();
    }

    pub fn xdotool(&self, words: &str) -> String {
        let output = Command::new("xdotool").args(words.split(' ')).env("DISPLAY", &self.display).output();
        String::from_utf8_lossy(&output.expect("xdotool is installed").stdout).trim().into()
    }

    pub fn frame(&self) -> Frame {
        self.latest.lock().unwrap().clone()
    }

    #[track_caller]
    pub fn await_frame(&self, what: &str, is_it: impl Fn(&Frame) -> bool) -> Frame {
        eventually(what, || Some(self.frame()).filter(&is_it))
    }

    #[track_caller]
    pub fn await_words(&self, words: &str) {
        self.await_frame(words, |frame| frame.says(words));
    }

    /// Waits for a frame that shows the action, with no work left in the background.
    #[track_caller]
    pub fn settle_after(&self, action: impl FnOnce()) -> Frame {
        let before = self.frame().number;
        action();
        self.await_frame("the next frame", |frame| frame.number > before && frame.report["settled"] == true)
    }

    /// Runs xdotool, and waits until the window has dealt with so many releases of keys and buttons.
    #[track_caller]
    pub fn input(&self, words: &str, releases: usize) -> Frame {
        let wanted = self.frame().releases() + releases as u64;
        self.xdotool(words);
        self.await_frame(words, |frame| frame.releases() >= wanted && frame.report["settled"] == true)
    }

    /// Such as `F5 ctrl+z`.
    #[track_caller]
    pub fn press(&self, keys: &str) -> Frame {
        self.input(&format!("key {keys}"), keys.split([' ', '+']).count())
    }

    #[track_caller]
    pub fn write(&self, text: &str) {
        let key = |letter: char| match letter {
            '\n' => "Return".into(),
            _ => format!("U{:04X}", u32::from(letter)),
        };
        self.press(&text.chars().map(key).collect::<Vec<String>>().join(" "));
    }

    /// It is scrolled to, if it is elsewhere on its page.
    #[track_caller]
    pub fn find(&self, name: &str) -> [i32; 2] {
        // The wheel's buttons, down and then up.
        let mut notches = [5, 4].into_iter().flat_map(|button| [button; 15]).cycle();
        eventually(name, || {
            let frame = Some(self.frame()).filter(|frame| frame.report["settled"] == true)?;
            frame.control(name).or_else(|| {
                let [x, y] = frame.control("Undo")?;
                let button = notches.next()?;
                self.settle_after(|| drop(self.xdotool(&format!("mousemove {x} {} click {button}", y / 2))));
                None
            })
        })
    }

    #[track_caller]
    pub fn click_at(&self, [x, y]: [i32; 2]) -> Frame {
        self.input(&format!("mousemove {x} {y} click 1"), 1)
    }

    /// Each in turn.
    #[track_caller]
    pub fn click(&self, names: &[&str]) {
        for name in names {
            self.click_at(self.find(name));
        }
    }

    #[track_caller]
    pub fn drag(&self, [x, y]: [i32; 2], [right, down]: [i32; 2]) -> Frame {
        self.settle_after(|| drop(self.xdotool(&format!("mousemove {x} {y} mousedown 1"))));
        let moves: Vec<String> = (1..=4)
            .map(|step| format!("mousemove {} {}", (x + right * step / 4).max(0), (y + down * step / 4).max(0)))
            .collect();
        self.input(&format!("{} mouseup 1", moves.join(" ")), 1)
    }

    /// With a key such as `shift` held.
    #[track_caller]
    pub fn drag_with(&self, key: &str, from: [i32; 2], step: [i32; 2]) -> Frame {
        self.xdotool(&format!("keydown {key}"));
        self.drag(from, step);
        self.input(&format!("keyup {key}"), 1)
    }

    /// Double-clicks it, and types at once.
    #[track_caller]
    pub fn type_number(&self, name: &str, number: &str) {
        let [x, y] = self.find(name);
        let keys: String = number.chars().map(|digit| format!("U{:04X} ", u32::from(digit))).collect();
        self.input(&format!("mousemove {x} {y} click --repeat 2 --delay 1 1 key {keys}Return"), 3 + number.len());
    }

    /// The middle of the picture, and so of the model.
    pub fn middle(&self) -> [i32; 2] {
        let frame = self.frame();
        ["width", "height"].map(|side| frame.report["picture"][side].as_i64().unwrap() as i32 / 2)
    }

    /// Ctrl+S, under the name that it offers or was given. Returns the look's text.
    #[track_caller]
    pub fn save_look(&self, sandbox: &Sandbox, name: &str) -> String {
        if self.press("ctrl+s").control("Name of the look").is_some() {
            self.write(&format!("{name}\n"));
        }
        self.await_words(&format!("Saved {name}"));
        String::from_utf8(sandbox.read(name)).unwrap()
    }

    pub fn resize(&self, [width, height]: [u32; 2]) {
        self.xdotool(&format!("windowsize {} {width} {height}", self.window));
    }

    pub fn hide(&self) {
        self.xdotool(&format!("windowunmap {}", self.window));
    }

    pub fn size(&self) -> Vec<u32> {
        let geometry = self.xdotool(&format!("getwindowgeometry {}", self.window));
        geometry.rsplit(' ').next().unwrap().split('x').map(|side| side.parse().unwrap()).collect()
    }

    pub fn resident_kib(&self) -> u64 {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.app.0.id())).unwrap();
        status.split("VmRSS:").nth(1).unwrap().split_whitespace().next().unwrap().parse().unwrap()
    }

    #[track_caller]
    pub fn await_title(&self, part: &str) {
        eventually(part, || self.xdotool(&format!("getwindowname {}", self.window)).contains(part).then_some(()));
    }

    /// The file is in XWD format: a header, a colour map, and rows of blue, green, red and a spare byte.
    pub fn screenshot(&self) -> RgbaImage {
        let bytes = std::fs::read(self.screen.path().join("Xvfb_screen0")).unwrap();
        let pixels = &bytes[bytes.len() - 800 * 600 * 4..];
        RgbaImage::from_fn(800, 600, |x, y| {
            let at = 4 * (800 * y + x) as usize;
            Rgba([pixels[at + 2], pixels[at + 1], pixels[at], 255])
        })
    }

    /// Waits until the screen shows exactly `picture`, from its top left corner.
    #[track_caller]
    pub fn await_picture(&self, what: &str, picture: &RgbaImage) {
        eventually(what, || {
            let mut shown =
                image::imageops::crop_imm(&self.screenshot(), 0, 0, picture.width(), picture.height()).to_image();
            if let Some([x, y]) = self.frame().control("Axes") {
                let under_the_gizmo = image::imageops::crop_imm(picture, x as u32 - 40, y as u32 - 40, 80, 80);
                image::imageops::replace(&mut shown, &*under_the_gizmo, i64::from(x) - 40, i64::from(y) - 40);
            }
            (crate::sandbox::difference(&shown, picture) < 0.001).then_some(())
        });
    }

    /// Once it has drawn all that it is going to.
    pub fn await_idleness(&self) {
        eventually("a second in which nothing runs", || {
            let before = self.ticks_used();
            std::thread::sleep(Duration::from_secs(1));
            (self.ticks_used() == before).then_some(())
        });
    }

    /// The processor time that the program has used, in clock ticks.
    fn ticks_used(&self) -> u64 {
        let stat = std::fs::read_to_string(format!("/proc/{}/stat", self.app.0.id())).unwrap();
        stat.split(' ').skip(13).take(2).map(|field| field.parse::<u64>().unwrap()).sum()
    }

    /// Presses Esc, and returns the exit status.
    pub fn quit(self) -> Option<i32> {
        self.xdotool("key Escape");
        self.await_exit()
    }

    pub fn await_exit(mut self) -> Option<i32> {
        eventually("the program to end", || self.app.0.try_wait().unwrap()).code()
    }
}
