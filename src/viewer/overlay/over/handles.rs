//! What the window marks in the picture and no file shows: the chosen part, the points of a measure in hand, and the
//! planes of a section with the knobs that drag them.

use nalgebra::Vector3;

use super::pen::{disc, pad, stroke};
use crate::camera::View;
use crate::geometry::Point;
use crate::markup::Plane;
use crate::viewer::area::{Area, Pixel};
use crate::viewer::overlay::form::Form;
use crate::viewer::overlay::pages::model::with_plane;
use crate::viewer::overlay::theme;

#[derive(Default)]
pub struct Handles {
    /// The plane's share when its drag began.
    grabbed_at: f32,
}

struct Lens {
    view: View,
    area: Area,
}

impl Lens {
    fn pixel(&self, point: Point) -> Option<Pixel> {
        Some(self.area.pixel_at(self.view.project(self.view.place(point))?))
    }
}

impl Handles {
    pub fn show(&mut self, form: &mut Form, picture: Area, shows_planes: bool) {
        let (scene, pointing) = (form.scene, &form.document.pointing);
        let planes = if shows_planes { &scene.settings.explanation.section.planes.0[..] } else { &[] };
        if pointing.part.is_none() && pointing.pins.is_empty() && planes.is_empty()
            || scene.settings.camera.view.has_panels()
        {
            return;
        }
        let lens = Lens { view: scene.view(picture.size.aspect()), area: picture };
        if let Some(choice) = &pointing.part {
            brackets(
                form,
                &scene.points_of(choice).into_iter().filter_map(|point| lens.pixel(point)).collect::<Vec<_>>(),
            );
        }
        let locator = scene.locator();
        let footings = pointing.pins.iter().filter_map(|&pin| form.scene.model.footing(pin));
        let pins: Vec<Pixel> =
            footings.filter_map(|footing| lens.pixel(locator.follow(footing.point, footing.part))).collect();
        stroke(form, &pins, 1.5);
        pins.into_iter().for_each(|pin| disc(form, pin, form.theme.px(4.0), theme::ACCENT));
        for (index, &plane) in planes.iter().enumerate() {
            self.plane(form, &lens, index, plane);
        }
    }

    fn plane(&mut self, form: &mut Form, lens: &Lens, index: usize, plane: Plane) -> Option<()> {
        /// An axis that looks shorter than this many pixels is dragged up and down instead.
        const SHORTEST_AXIS: f32 = 40.0;
        let (ui, bounds, to_model) = (form.ui, form.scene.model.facts.bounds, form.scene.normalising());
        let pixel = |share: f32, [u, v]: [f64; 2]| {
            let shares = Vector3::from_fn(|axis, _| [f64::from(share), u, v][(axis + 3 - plane.axis) % 3]);
            lens.pixel(to_model.to_model(Vector3::from(bounds.min) + bounds.size().component_mul(&shares)))
        };
        let frame = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0], [0.0, 0.0]];
        stroke(form, &frame.map(|corner| pixel(plane.share, corner)).into_iter().collect::<Option<Vec<_>>>()?, 1.0);
        // On the side of the frame that is highest in the picture, of those within it.
        let knob_radius = form.theme.px(11.0);
        let [low, high] = [Pixel::repeat(knob_radius), lens.area.sides().add_scalar(-knob_radius)];
        let remoteness = |place: &[f64; 2]| {
            pixel(0.5, *place).map_or(f32::MAX, |at| at.y + 10.0 * (at - at.sup(&low).inf(&high)).norm())
        };
        let place = [[0.3, 0.0], [0.7, 1.0], [0.0, 0.7], [1.0, 0.3]]
            .into_iter()
            .min_by(|a, b| remoteness(a).total_cmp(&remoteness(b)))?;
        let knob = pixel(plane.share, place)?.sup(&low).inf(&high);
        let axis = pixel(1.0, place).zip(pixel(0.0, place)).map(|(end, start)| end - start);
        let axis = axis
            .filter(|axis| axis.norm() > form.theme.px(SHORTEST_AXIS))
            .unwrap_or(Pixel::y() * plane.sign() * lens.area.sides().y / 2.0);
        pad(form, &format!("Plane {}", index + 1), knob, knob_radius, |form, _| {
            if ui.is_item_activated() {
                self.grabbed_at = plane.share;
            }
            if ui.is_item_active() {
                let drag = Pixel::from(ui.mouse_drag_delta_with_threshold(imgui::MouseButton::Left, 0.0));
                form.send(with_plane(
                    form.scene,
                    index,
                    Some(Plane { share: self.grabbed_at + drag.dot(&axis) / axis.norm_squared(), ..plane }),
                ));
            }
            let reach = axis.normalize() * 2.0 * knob_radius;
            stroke(form, &[knob - reach, knob + reach], 2.0);
            disc(
                form,
                knob,
                0.7 * knob_radius,
                if ui.is_item_hovered() || ui.is_item_active() { theme::TEXT } else { theme::ACCENT },
            );
        })
    }
}

/// The four corners of the box round some pixels.
fn brackets(form: &Form, pixels: &[Pixel]) {
    let Some(&first) = pixels.first() else { return };
    let [low, high] = pixels.iter().fold([first; 2], |[low, high], pixel| [low.inf(pixel), high.sup(pixel)]);
    let [low, high] = [low.add_scalar(-form.theme.px(4.0)), high.add_scalar(form.theme.px(4.0))];
    let arm = form.theme.px(14.0).min((high - low).min() / 3.0);
    for [x, y] in [[low.x, low.y], [high.x, low.y], [high.x, high.y], [low.x, high.y]] {
        let corner = Pixel::new(x, y);
        let inward = ((low + high) / 2.0 - corner).map(f32::signum) * arm;
        stroke(form, &[corner + Pixel::x() * inward.x, corner, corner + Pixel::y() * inward.y], 2.0);
    }
}
