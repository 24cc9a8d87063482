//! What shows only during a gesture: where the light is, what the model turns about, and the comb.

use std::time::{Duration, Instant};

use super::pen::{disc, ring, stroke};
use crate::geometry::{Point, Vector};
use crate::viewer::area::{Area, Pixel};
use crate::viewer::input::keys::Modifier;
use crate::viewer::input::state::{Drag, Input};
use crate::viewer::overlay::form::Form;
use crate::viewer::overlay::theme;

const LINGERING: Duration = Duration::from_millis(900);

/// Something that is marked for a moment after it changes.
struct Watched<T> {
    last: Option<T>,
    until: Option<Instant>,
}

impl<T> Default for Watched<T> {
    fn default() -> Self {
        Self { last: None, until: None }
    }
}

impl<T: PartialEq> Watched<T> {
    fn is_news(&mut self, now: T) -> bool {
        if self.last.as_ref().is_some_and(|last| *last != now) {
            self.until = Some(Instant::now() + LINGERING);
        }
        self.last = Some(now);
        self.until.take_if(|until| *until <= Instant::now());
        self.until.is_some()
    }
}

#[derive(Default)]
pub struct Markers {
    light: Watched<Vector>,
    pivot: Watched<Option<Point>>,
}

impl Markers {
    pub fn next_change(&self) -> Option<Instant> {
        self.light.until.into_iter().chain(self.pivot.until).min()
    }

    pub fn show(&mut self, form: &Form, picture: Area, input: &Input) {
        let (scene, theme) = (form.scene, form.theme);
        if self.light.is_news(scene.settings.common.light.direction_view()) || input.drag() == Some(Drag::Light) {
            show_light(form, picture, scene.settings.light().direction_view());
        }
        let is_marked = self.pivot.is_news(scene.pivot()) || input.drag() == Some(Drag::Turn);
        if let Some(pivot) = scene.pivot().filter(|_| is_marked) {
            let view = scene.view(picture.size.aspect());
            if let Some(at) = view.project(view.place(pivot)).map(|point| picture.pixel_at(point)) {
                ring(form, at, theme.px(10.0));
                disc(form, at, theme.px(2.5), theme::ACCENT);
                form.name_place("Pivot", at.into());
            }
        }
        let is_combing = input.drag().map_or(input.modifier() == Modifier::Shift, |drag| drag == Drag::Comb);
        if is_combing && scene.settings.common.hair.show && input.pointer().coords.amax() < 1.0 {
            ring(form, picture.pixel_at(input.pointer()), scene.settings.common.hair.brush * picture.sides().y);
        }
    }
}

/// A sun on a ball round the model. It is hollow when it is behind.
fn show_light(form: &Form, picture: Area, light: Vector) {
    let (radius, sun) = (0.42 * picture.sides().min(), form.theme.px(9.0));
    let at = picture.middle() + Pixel::new(light.x, -light.y) * radius;
    ring(form, picture.middle(), radius);
    stroke(form, &[picture.middle(), at], 1.0);
    for (sin, cos) in (0..8u8).map(|ray| (f32::from(ray) * std::f32::consts::FRAC_PI_4).sin_cos()) {
        stroke(form, &[1.5, 2.2].map(|reach| at + Pixel::new(cos, sin) * reach * sun), 2.0);
    }
    disc(form, at, sun, theme::ACCENT);
    if light.z < 0.0 {
        disc(form, at, 0.55 * sun, theme::PANEL);
    }
    form.name_place("Light", at.into());
}
