//! The room round the model that labels need. It is an estimate, made before the view that they depend on.

use nalgebra::Vector2;
use rustc_hash::FxHashSet;

use crate::lines::POINTS_HIGH;
use crate::markup::{Explanation, PartLabels, VesselColour};
use crate::mesh::Model;

/// The most parts that get a label: those of which most is seen.
pub const MOST_LABELS: usize = 60;
/// In letter sizes.
pub const LEGEND_COLUMN: f32 = 13.0;
pub const LEGEND_ROW: f32 = 1.5;

/// In points.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Margins {
    /// On each side.
    pub columns: f32,
    /// At the right of a wide picture, and under the model in a tall one.
    pub legend: Vector2<f32>,
    /// For the scale bar, the key to the colours and the plot.
    pub foot: f32,
}

impl Margins {
    pub fn new(explanation: &Explanation, model: &Model, aspect: f32) -> Self {
        /// In letter sizes.
        const WIDEST_COLUMN: f32 = 13.0;
        const MEAN_LETTER: f32 = 0.56;
        const PLOT_HEIGHT: f32 = 9.5;
        const KEY_HEIGHT: f32 = 2.0;
        /// Of the picture.
        const MOST_FOR_A_COLUMN: f32 = 0.21;
        const MOST_FOR_THE_LEGEND: f32 = 0.36;
        let Explanation { labels, vessels, markup, .. } = explanation;
        let (size, picture) = (labels.letter_size(aspect), Vector2::new(aspect, 1.0) * POINTS_HIGH);
        let notes = markup.notes.iter().filter(|_| labels.notes).map(|note| &note.text);
        let texts = notes.chain(markup.branches.iter().filter_map(|rule| rule.name.as_ref())).take(MOST_LABELS);
        let labelled = if labels.parts == PartLabels::None { &[] } else { &model.parts.list[..] };
        let shown = labelled.iter().filter(|part| part.triangles > 0);
        let names: FxHashSet<&String> = shown.map(|part| &part.name).take(16 * MOST_LABELS).collect();
        let mut margins = Self::default();
        if labels.parts == PartLabels::Numbers {
            let height = (names.len().min(MOST_LABELS) + texts.count() + 1) as f32 * LEGEND_ROW * size;
            let width = LEGEND_COLUMN * size;
            margins.legend = match aspect > 1.1 {
                true => Vector2::x() * width * (height / (0.9 * picture.y)).ceil(),
                false => Vector2::y() * (height / (0.9 * picture.x / width).floor().max(1.0) + 2.0 * size),
            };
            margins.legend = margins.legend.inf(&(picture * MOST_FOR_THE_LEGEND));
        } else {
            let of_the_plot = (!vessels.plot.is_empty()).then_some("narrowest: radius 0.00 mm".len());
            let longest = texts.chain(names).map(|text| text.chars().count()).chain(of_the_plot).max();
            let width = longest.map_or(0.0, |count| (MEAN_LETTER * count as f32 + 1.0).min(WIDEST_COLUMN) * size);
            margins.columns = width.min(MOST_FOR_A_COLUMN * picture.x);
        }
        let has_a_key = labels.scale_bar || vessels.colour == VesselColour::Calibre;
        margins.foot = size * if !vessels.plot.is_empty() { PLOT_HEIGHT } else { KEY_HEIGHT * f32::from(has_a_key) };
        margins.foot = margins.foot.min(MOST_FOR_THE_LEGEND * picture.y);
        margins
    }

    /// As [`crate::camera::Subject`] takes them.
    pub fn in_heights(self) -> [Vector2<f32>; 2] {
        let low = Vector2::new(self.columns, self.foot + self.legend.y);
        [low, Vector2::new(self.columns + self.legend.x, 0.0)].map(|sides| sides / POINTS_HIGH)
    }
}
