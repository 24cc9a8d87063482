//! The event loop. It sleeps unless something is moving.

use std::path::PathBuf;
use std::sync::Arc;

use winit::application::ApplicationHandler;
use winit::event::{DeviceEvent, DeviceId, StartCause, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow};
use winit::window::{Icon, Window, WindowAttributes, WindowId};

use super::document::Document;
use super::screen::fitted;
use super::session::Session;
use crate::export::ExportError;
use crate::gpu::{GlWindow, GpuError, Size};
use crate::passes::DrawError;

#[derive(Debug)]
pub enum ViewerError {
    NoWindow(String),
    Draw(DrawError),
    /// Of the driver, twice. It holds the outcome of saving the look.
    Reset(Result<PathBuf, ExportError>),
}

/// Returns when the window is closed.
pub fn run(document: &mut Document, size: Size) -> Result<(), ViewerError> {
    let event_loop = GlWindow::event_loop::<()>().map_err(ViewerError::NoWindow)?;
    let proxy = event_loop.create_proxy();
    // It fails only once the loop has ended.
    document.start(Arc::new(move || proxy.send_event(()).unwrap_or_default()));
    let mut app = App { document: Some(document), size, session: None, has_been_reset: false, outcome: Ok(()) };
    event_loop.run_app(&mut app).map_err(|error| ViewerError::NoWindow(error.to_string()))?;
    app.outcome
}

struct App<'a> {
    /// Until the session takes it.
    document: Option<&'a mut Document>,
    size: Size,
    session: Option<Session<'a>>,
    has_been_reset: bool,
    outcome: Result<(), ViewerError>,
}

impl App<'_> {
    fn fail(&mut self, event_loop: &ActiveEventLoop, error: ViewerError) {
        self.outcome = Err(error);
        event_loop.exit();
    }

    /// The document holds nothing of the driver's, so it goes on in a new window. A second reset ends the program.
    fn survive_a_reset(&mut self, event_loop: &ActiveEventLoop) {
        let Some(document) = self.session.take().map(Session::close) else { return };
        document.note_reset();
        if std::mem::replace(&mut self.has_been_reset, true) {
            return self.fail(event_loop, ViewerError::Reset(document.rescue()));
        }
        match open(event_loop, document, self.size) {
            Ok(session) => self.session = Some(session),
            Err(error) => self.fail(event_loop, error),
        }
    }
}

/// The name by which a desktop finds `meshink.desktop`, and the icon for one that has none.
fn identified(attributes: WindowAttributes) -> WindowAttributes {
    #[cfg(target_os = "linux")]
    let attributes = winit::platform::wayland::WindowAttributesExtWayland::with_name(attributes, "meshink", "meshink");
    let image = image::load_from_memory(include_bytes!("../../textures/icon.png")).map(|image| image.into_rgba8());
    let icon = image.ok().and_then(|image| Icon::from_rgba(image.to_vec(), image.width(), image.height()).ok());
    attributes.with_window_icon(icon)
}

fn open<'a>(event_loop: &ActiveEventLoop, document: &'a mut Document, size: Size) -> Result<Session<'a>, ViewerError> {
    // X11 may name no screen as the primary one.
    let size = fitted(size, event_loop.primary_monitor().into_iter().chain(event_loop.available_monitors()));
    let attributes = Window::default_attributes().with_title(Session::title(&document.scene)).with_inner_size(size);
    let window =
        GlWindow::open(event_loop, identified(attributes)).map_err(|error| ViewerError::NoWindow(error.to_string()))?;
    Session::new(window, document).map_err(ViewerError::Draw)
}

impl ApplicationHandler for App<'_> {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        match self.document.take().map(|document| open(event_loop, document, self.size)) {
            Some(Ok(session)) => self.session = Some(session),
            Some(Err(error)) => self.fail(event_loop, error),
            None => {}
        }
    }

    fn new_events(&mut self, _: &ActiveEventLoop, _: StartCause) {
        // Whatever the cause, since a stream of events would otherwise hold up what is due.
        self.session.iter_mut().for_each(Session::wake);
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(session) = &mut self.session else { return };
        match session.handle(event) {
            Ok(()) if session.has_quit => event_loop.exit(),
            Ok(()) => {}
            Err(DrawError::Gpu(GpuError::Reset)) => self.survive_a_reset(event_loop),
            Err(error) => self.fail(event_loop, ViewerError::Draw(error)),
        }
    }

    fn device_event(&mut self, _: &ActiveEventLoop, _: DeviceId, event: DeviceEvent) {
        if let (DeviceEvent::MouseMotion { delta: (right, down) }, Some(session)) = (event, &mut self.session) {
            session.handle_raw_motion([right as f32, down as f32]);
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        let due = self.session.as_ref().and_then(Session::next_work_at);
        event_loop.set_control_flow(due.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
    }

    /// On Wayland, GL must go while the display is still there.
    fn exiting(&mut self, _: &ActiveEventLoop) {
        if let Some(session) = self.session.take() {
            session.close();
        }
    }
}
