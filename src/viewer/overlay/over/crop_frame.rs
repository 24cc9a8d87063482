//! The frame round what an export will hold. Dragging a corner crops it.

use super::pen::{pad, stroke};
use crate::scene::Crop;
use crate::viewer::area::{Area, Pixel};
use crate::viewer::overlay::form::Form;
use crate::viewer::overlay::theme::{self, Rgba};

/// Each is on the right or not, and at the top or not.
const CORNERS: [(&str, [bool; 2]); 4] = [
    ("Top left corner", [false, true]),
    ("Top right corner", [true, true]),
    ("Bottom left corner", [false, false]),
    ("Bottom right corner", [true, false]),
];

/// `picture` is within `view`. Returns the crop when its drag ends.
pub fn show(form: &mut Form, view: Area, picture: Area) -> Option<Crop> {
    /// In the units of a crop.
    const LEAST_SIDE: f32 = 0.1;
    let (ui, arm) = (form.ui, form.theme.px(18.0));
    fill_round(form, view, [picture.corner, picture.corner + picture.sides()], theme::WELL);
    let (mut crop, mut is_let_go) = (Crop::WHOLE, false);
    for (name, sides) in CORNERS {
        let [corner, inward] = corner_of(picture, Crop::WHOLE, sides);
        pad(form, name, corner + inward * arm / 2.0, 0.8 * arm, |form, _| {
            form.tooltip("Drag to crop", "");
            if ui.is_item_active() || ui.is_item_deactivated() {
                let drag = Pixel::from(ui.mouse_drag_delta_with_threshold(imgui::MouseButton::Left, 0.0));
                let to = picture.point_at(corner + drag);
                for (axis, is_high) in sides.into_iter().enumerate() {
                    match is_high {
                        true => crop.high[axis] = to[axis].max(LEAST_SIDE - 1.0),
                        false => crop.low[axis] = to[axis].min(1.0 - LEAST_SIDE),
                    }
                }
                is_let_go = ui.is_item_deactivated() && drag.norm() > 2.0;
            }
        });
    }
    let kept = [[false, true], [true, false]].map(|sides| corner_of(picture, crop, sides)[0]);
    fill_round(form, picture, kept, theme::faded(theme::WELL, 0.6));
    for [corner, inward] in CORNERS.map(|(_, sides)| corner_of(picture, crop, sides)) {
        let corner = corner + inward * form.theme.px(2.0);
        stroke(form, &[corner + Pixel::x() * inward.x * arm, corner, corner + Pixel::y() * inward.y * arm], 3.0);
    }
    is_let_go.then_some(crop)
}

/// Its place, and the way into the frame from there.
fn corner_of(picture: Area, crop: Crop, [is_right, is_top]: [bool; 2]) -> [Pixel; 2] {
    let point = [if is_right { crop.high.x } else { crop.low.x }, if is_top { crop.high.y } else { crop.low.y }];
    [picture.pixel_at(point.into()), Pixel::new(if is_right { -1.0 } else { 1.0 }, if is_top { 1.0 } else { -1.0 })]
}

/// All of the area but a hole.
fn fill_round(form: &Form, area: Area, [low, high]: [Pixel; 2], colour: Rgba) {
    let (list, start, end) = (form.ui.get_background_draw_list(), area.corner, area.corner + area.sides());
    let strips = [
        [start.x, start.y, end.x, low.y],
        [start.x, high.y, end.x, end.y],
        [start.x, low.y, low.x, high.y],
        [high.x, low.y, end.x, high.y],
    ];
    for [left, top, right, bottom] in
        strips.into_iter().filter(|[left, top, right, bottom]| left < right && top < bottom)
    {
        list.add_rect([left, top], [right, bottom], colour).filled(true).build();
    }
}
