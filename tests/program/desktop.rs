//! The real window on an X server of its own, driven by xdotool.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use image::{Rgba, RgbaImage};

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
    /// A report for each frame drawn, if the program was asked for them.
    frames: Receiver<serde_json::Value>,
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
        std::thread::sleep(Duration::from_millis(50));
    }
}

impl Desktop {
    /// The window is 800x600, and fills the screen.
    pub fn open(sandbox: &Sandbox, arguments: &str) -> Self {
        Self::start(Self::command(sandbox, arguments))
    }

    /// For [`Self::settle_after`].
    pub fn open_with_census(sandbox: &Sandbox, arguments: &str) -> Self {
        let mut app = Self::command(sandbox, arguments);
        app.env("MESHINK_GL_CENSUS", "1");
        Self::start(app)
    }

    fn command(sandbox: &Sandbox, arguments: &str) -> Command {
        sandbox.command(&format!("{arguments} --resolution 800x600"))
    }

    fn start(mut app: Command) -> Self {
        let screen = tempfile::tempdir().unwrap();
        let mut server = Command::new("Xvfb");
        server
            .args("-displayfd 1 -screen 0 800x600x24 -nolisten tcp -noreset -nocursor -fbdir".split(' '))
            .arg(screen.path());
        let mut server =
            Running(server.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().expect("Xvfb is installed"));
        let display = format!(":{}", BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap());

        app.env("DISPLAY", &display).env("WINIT_X11_SCALE_FACTOR", "1").stdout(Stdio::piped());
        let mut app = Running(app.spawn().unwrap());
        let (lines, (sender, frames)) = (BufReader::new(app.0.stdout.take().unwrap()).lines(), channel());
        std::thread::spawn(move || {
            lines.map_while(Result::ok).filter_map(|line| line.parse().ok()).try_for_each(|frame| sender.send(frame))
        });
        let mut desktop = Self { app, _server: server, display, window: String::new(), screen, frames };
        desktop.window = eventually("the window", || {
            desktop.xdotool("search --onlyvisible --name Meshink").lines().next().map(String::from)
        });
        desktop.xdotool(&format!("windowfocus --sync {}", desktop.window));
        eventually("the first frame", || (desktop.screenshot().get_pixel(1, 1).0 != [0, 0, 0, 255]).then_some(()));
        desktop
    }

    pub fn xdotool(&self, words: &str) -> String {
        let output = Command::new("xdotool").args(words.split(' ')).env("DISPLAY", &self.display).output();
        String::from_utf8_lossy(&output.expect("xdotool is installed").stdout).trim().into()
    }

    pub fn press(&self, keys: &str) {
        self.xdotool(&format!("key {keys}"));
    }

    pub fn resize(&self, [width, height]: [u32; 2]) {
        self.xdotool(&format!("windowsize {} {width} {height}", self.window));
    }

    /// Waits for a frame that shows the action, with no work left in the background, and returns its report.
    pub fn settle_after(&self, action: impl FnOnce()) -> serde_json::Value {
        self.frames.try_iter().for_each(drop);
        action();
        loop {
            let frame = self.frames.recv_timeout(PATIENCE).expect("the program goes on drawing");
            if frame["busy"] == false {
                return frame["gl"].clone();
            }
        }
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
            let shown =
                image::imageops::crop_imm(&self.screenshot(), 0, 0, picture.width(), picture.height()).to_image();
            (crate::sandbox::difference(&shown, picture) < 0.001).then_some(())
        });
    }

    /// The processor time that the program has used, in clock ticks.
    pub fn ticks_used(&self) -> u64 {
        let stat = std::fs::read_to_string(format!("/proc/{}/stat", self.app.0.id())).unwrap();
        stat.split(' ').skip(13).take(2).map(|field| field.parse::<u64>().unwrap()).sum()
    }

    /// Presses Esc, and returns the exit status.
    pub fn quit(mut self) -> Option<i32> {
        self.press("Escape");
        eventually("the program to end", || self.app.0.try_wait().unwrap()).code()
    }
}
