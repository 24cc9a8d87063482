//! How the model is stood for its picture: its top, its front, and how much of its backdrop it keeps.

use super::{Scene, Settings};
use crate::camera::{Bearing, NamedView, Up};
use crate::geometry::{Side, Vector};
use crate::markup::BackdropChoice;
use crate::mesh::Model;

impl Settings {
    pub fn top_of(&self, model: &Model) -> Side {
        self.camera.up.side().unwrap_or(model.usual_top())
    }

    fn front_of(&self, model: &Model) -> Side {
        let top = self.top_of(model);
        let usual = Up::of(top).to_upright().inverse() * Vector::z() * if model.faces_back { -1.0 } else { 1.0 };
        self.camera.front.side().filter(|front| front.axis != top.axis).unwrap_or(Side::nearest(usual))
    }

    /// The camera's, in degrees, when it faces the model.
    pub fn front_azimuth(&self, model: &Model) -> f32 {
        let ahead = Side::nearest(Up::of(self.top_of(model)).to_upright() * self.front_of(model).direction());
        ahead.direction().x.atan2(ahead.direction().z).to_degrees().round()
    }

    pub(super) fn before_its_front(&self, model: &Model, bearing: Bearing) -> Bearing {
        Bearing { azimuth: (bearing.azimuth + self.front_azimuth(model)) % 360.0, ..bearing }
    }

    /// Fills in what is `auto`, but only where the guess differs from the file. So a look still suits other models.
    pub fn stand(&mut self, model: &Model) {
        if !self.camera.guess {
            return;
        }
        let parts = &self.explanation.parts;
        // Someone who has hidden or cut something has chosen the subject.
        let may_trim = parts.backdrop == BackdropChoice::Auto && self.explanation.arrangement().is_none();
        let backdrop = (may_trim || parts.backdrop == BackdropChoice::Trim).then(|| model.backdrop());
        let floor_s_top = backdrop.as_deref().and_then(Option::as_ref).map(|backdrop| backdrop.top);
        if floor_s_top.is_some() {
            self.explanation.parts.backdrop = BackdropChoice::Trim;
        }
        // Whoever asks for a named view of a machined part knows its axes, and may cut metal by the result.
        if !matches!(self.camera.view, NamedView::Auto | NamedView::Free) && model.is_machined() {
            return;
        }
        if self.camera.up == Up::Auto {
            let top = Some(floor_s_top.unwrap_or_else(|| model.likely_top())).filter(|&top| top != model.usual_top());
            self.camera.up = top.map_or(Up::Auto, Up::of);
        }
        if self.camera.front == Up::Auto {
            let front = model.likely_front(self.top_of(model)).filter(|&front| front != self.front_of(model));
            self.camera.front = front.map_or(Up::Auto, Up::of);
        }
    }

    pub(super) fn knows_its_front(&self, model: &Model) -> bool {
        self.camera.front != Up::Auto || model.faces_back || !model.rig.skins.is_empty()
    }
}

impl Scene {
    /// Returns a note, as do the next two.
    pub(super) fn turn_the_next_side_up(&mut self) -> String {
        /// The likeliest first.
        const ORDER: [Up; 6] = [Up::PlusY, Up::PlusZ, Up::PlusX, Up::MinusY, Up::MinusZ, Up::MinusX];
        let now = Up::of(self.settings.top_of(&self.model));
        let next = ORDER.into_iter().cycle().skip_while(|&up| up != now).nth(1).unwrap_or(now);
        let camera = &mut self.settings.camera;
        (camera.up, camera.front, camera.zoom) = (next, Up::Auto, 1.0);
        if !camera.view.has_panels() {
            camera.view = NamedView::Auto;
        }
        format!("{} is up", name_of(self.settings.top_of(&self.model)))
    }

    pub(super) fn turn_to_the_next_front(&mut self) -> String {
        let (top, front) = (self.settings.top_of(&self.model), self.settings.front_of(&self.model));
        let next = Side::nearest(top.direction().cross(&front.direction()));
        let camera = &mut self.settings.camera;
        camera.reframe();
        (camera.front, camera.azimuth) = (Up::of(next), (camera.azimuth + 90.0) % 360.0);
        format!("{} is the front", name_of(next))
    }

    /// The subject, unless that `was_framed` already. Then it is the whole.
    pub(super) fn frame_subject_or_whole(&mut self, was_framed: bool) -> String {
        if self.opened().backdrop().is_none() {
            return "Model framed".into();
        }
        let backdrop = &mut self.settings.explanation.parts.backdrop;
        if was_framed && *backdrop == BackdropChoice::Trim {
            *backdrop = BackdropChoice::Keep;
            "The whole model. Home frames its subject".into()
        } else {
            *backdrop = BackdropChoice::Trim;
            "Subject framed. Home again shows the whole".into()
        }
    }
}

fn name_of(side: Side) -> String {
    format!("{}{}", if side.is_negative { '-' } else { '+' }, ['X', 'Y', 'Z'][side.axis])
}
