//! What the overlay shows of the window itself.

use std::time::Duration;

use crate::viewer::input::state::Input;
use crate::viewer::job::Activity;
use crate::viewer::screen::Screen;
use crate::viewer::thumbnails::Thumbnails;

#[derive(Clone, Copy)]
pub struct Status<'a> {
    pub activity: Option<Activity<'a>>,
    pub is_exporting: bool,
    pub frame_time: Duration,
    pub renderer_name: &'a str,
    pub screen: &'a Screen,
    pub input: &'a Input,
    pub thumbnails: &'a Thumbnails,
}
