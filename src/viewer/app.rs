//! The event loop. It sleeps unless something is moving.

use winit::application::ApplicationHandler;
use winit::dpi::LogicalSize;
use winit::event::{StartCause, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow};
use winit::window::{Window, WindowId};

use super::ViewerError;
use super::session::Session;
use crate::gpu::{GlWindow, Size};
use crate::scene::Scene;

/// Returns when the window is closed.
pub fn run(scene: Scene, size: Size) -> Result<(), ViewerError> {
    let event_loop = GlWindow::event_loop::<()>().map_err(ViewerError::NoWindow)?;
    let mut app = App { start: Some((scene, size)), session: None, outcome: Ok(()) };
    event_loop.run_app(&mut app).map_err(|error| ViewerError::NoWindow(error.to_string()))?;
    app.outcome
}

struct App {
    start: Option<(Scene, Size)>,
    session: Option<Session>,
    outcome: Result<(), ViewerError>,
}

impl App {
    fn fail(&mut self, event_loop: &ActiveEventLoop, error: ViewerError) {
        self.outcome = Err(error);
        event_loop.exit();
    }
}

fn open(event_loop: &ActiveEventLoop, scene: Scene, size: Size) -> Result<Session, ViewerError> {
    let mut size = LogicalSize::new(size.width, size.height);
    if let Some(monitor) = event_loop.primary_monitor().filter(|monitor| monitor.size().width > 0) {
        let screen: LogicalSize<u32> = monitor.size().to_logical(monitor.scale_factor());
        size = LogicalSize::new(size.width.min(screen.width), size.height.min(screen.height));
    }
    let attributes = Window::default_attributes().with_title(Session::title(&scene)).with_inner_size(size);
    let window = GlWindow::open(event_loop, attributes).map_err(|error| ViewerError::NoWindow(error.to_string()))?;
    Session::new(window, scene).map_err(ViewerError::Draw)
}

impl ApplicationHandler for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        match self.start.take().map(|(scene, size)| open(event_loop, scene, size)) {
            Some(Ok(session)) => self.session = Some(session),
            Some(Err(error)) => self.fail(event_loop, error),
            None => {}
        }
    }

    fn new_events(&mut self, _: &ActiveEventLoop, cause: StartCause) {
        if let (StartCause::ResumeTimeReached { .. }, Some(session)) = (cause, &self.session) {
            session.request_redraw();
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(session) = &mut self.session else { return };
        match session.handle(event) {
            Ok(()) if session.has_quit => event_loop.exit(),
            Ok(()) => {}
            Err(error) => self.fail(event_loop, ViewerError::Draw(error)),
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        let due = self.session.as_ref().and_then(Session::next_frame_at);
        event_loop.set_control_flow(due.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
    }

    /// On Wayland, GL must go while the display is still there.
    fn exiting(&mut self, _: &ActiveEventLoop) {
        self.session = None;
    }
}
