//! Labels in a column on each side of the model, as on an anatomical plate.
//!
//! No two leaders cross. A vertical line parts the spots of the two columns. Within a column, each place from the top
//! takes the spot that is highest as seen from there, so all the spots and places that are left lie under its leader.

use super::callouts::Callout;
use super::sheet::{Level, Sheet};
use crate::artwork::{Align, Text};
use crate::lines::Vec2;
use crate::lines::polyline::distance_to_segment;

/// In letter sizes: between labels, the level end of a leader, and from the model to that.
const GAP: f32 = 0.42;
const SHELF: f32 = 0.9;
const CLEARANCE: f32 = 0.8;
/// A label is moved up or down by one of these, if its leader would otherwise pass this near another dot.
const NUDGES: [f32; 7] = [0.0, 0.8, -0.8, 1.8, -1.8, 3.5, -3.5];
const DOT_CLEARANCE: f32 = 0.45;

struct Label {
    callout: Callout,
    text: Text,
}

struct Column {
    /// -1 on the left, and 1 on the right.
    side: f32,
    labels: Vec<Label>,
}

impl Label {
    fn height(&self) -> f32 {
        self.text.height() + GAP * self.text.size
    }
}

pub fn draw(sheet: &mut Sheet, callouts: Vec<Callout>) {
    /// The lettering shrinks this far before labels are left out.
    const SCALES: [f32; 4] = [1.0, 0.9, 0.8, 0.72];
    if callouts.is_empty() {
        return;
    }
    let [bottom, top] = [sheet.bounds[0].y + sheet.margins.foot, sheet.bounds[1].y];
    let most = (2.0 * (top - bottom) / (sheet.size * SCALES[3] * (Text::LEADING + GAP))) as usize;
    let all = SCALES.map(|scale| (callouts.len().min(most), scale));
    let fewer = (1..callouts.len().min(most)).rev().map(|count| (count, SCALES[3]));
    let fits = |column: &Column| column.labels.iter().map(Label::height).sum::<f32>() <= top - bottom;
    let extent = sheet.extent();
    let mut tries = all.into_iter().chain(fewer).map(|(count, scale)| parted(sheet, &callouts[..count], extent, scale));
    let columns = tries.find(|columns| columns.iter().all(fits)).into_iter().flatten();
    let mut shown = 0;
    for column in columns.collect::<Vec<_>>() {
        shown += column.labels.len();
        column.draw(sheet, extent, [bottom, top]);
    }
    sheet.own_up_to(&callouts[shown..]);
}

fn parted(sheet: &Sheet, callouts: &[Callout], [low, high]: [Vec2; 2], scale: f32) -> [Column; 2] {
    /// In letter sizes.
    const WIDTHS: [f32; 2] = [9.0, 20.0];
    /// So many may all be on one side.
    const FEW: usize = 6;
    let mut callouts = callouts.to_vec();
    callouts.sort_by(|a, b| a.spot.x.total_cmp(&b.spot.x));
    let count = callouts.len();
    let most = FEW.max(count * 11 / 20 + 1).min(count);
    let on_the_left =
        callouts.partition_point(|callout| callout.spot.x < low.x.midpoint(high.x)).clamp(count - most, most);
    let right = callouts.split_off(on_the_left);
    [(-1.0, callouts, low.x - sheet.bounds[0].x), (1.0, right, sheet.bounds[1].x - high.x)].map(
        |(side, callouts, room)| {
            let size = scale * sheet.size;
            let width = (room - (SHELF + CLEARANCE) * size).clamp(WIDTHS[0] * size, WIDTHS[1] * size);
            let label = |callout: Callout| {
                let colour = if callout.is_seen { sheet.ink } else { sheet.dim_ink() };
                Label { text: Text::wrapped(&callout.text, size, width, colour), callout }
            };
            Column { side, labels: callouts.into_iter().map(label).collect() }
        },
    )
}

impl Column {
    /// The index of the label whose spot is highest, as seen from the end of a leader.
    fn highest_from(&self, elbow: Vec2) -> usize {
        let rise = |index: &usize| {
            let offset = self.labels[*index].callout.spot - elbow;
            offset.y.atan2(-self.side * offset.x)
        };
        (0..self.labels.len()).max_by(|a, b| rise(a).total_cmp(&rise(b))).unwrap_or(0)
    }

    fn draw(mut self, sheet: &mut Sheet, extent: [Vec2; 2], [bottom, top]: [f32; 2]) {
        let Some(size) = self.labels.first().map(|label| label.text.size) else { return };
        let (side, end) = (self.side, usize::from(self.side > 0.0));
        let widest = self.labels.iter().map(|label| label.text.width()).fold(0.0, f32::max);
        let beside_the_model = side * extent[end].x + CLEARANCE * size;
        let elbow_x = side * beside_the_model.min(side * sheet.bounds[end].x - widest - SHELF * size);
        self.labels.sort_by(|a, b| b.callout.spot.y.total_cmp(&a.callout.spot.y));
        let spots: Vec<Vec2> = self.labels.iter().map(|label| label.callout.spot).collect();
        let mut highest = top;
        for wanted in spread(&self.labels) {
            let needed: f32 = self.labels.iter().map(Label::height).sum();
            let elbow_at = |label_top: f32| Vec2::new(elbow_x, label_top - Text::LEADING * size / 2.0);
            let tops = NUDGES.map(|nudge| (wanted + nudge * size).max(bottom + needed).min(highest));
            let clearance = |label_top: &f32| {
                let leader = [self.labels[self.highest_from(elbow_at(*label_top))].callout.spot, elbow_at(*label_top)];
                let others = spots.iter().filter(|&&spot| spot != leader[0]);
                others.map(|&spot| distance_to_segment(spot, leader)).fold(DOT_CLEARANCE * size, f32::min)
            };
            let label_top =
                tops.into_iter().rev().max_by(|a, b| clearance(a).total_cmp(&clearance(b))).unwrap_or(wanted);
            let elbow = elbow_at(label_top);
            let next = self.highest_from(elbow);
            let label = self.labels.remove(next);
            highest = label_top - label.height();
            let along = |share: f32| elbow + Vec2::x() * side * share * SHELF * size;
            sheet.fine_line(Level::Leaders, &[label.callout.tip, elbow, along(0.65)], label.callout.is_seen);
            sheet.dot(Level::Leaders, label.callout.tip, label.callout.is_seen);
            sheet.write(label.text.at(along(1.0), if side < 0.0 { Align::End } else { Align::Start }));
        }
    }
}

/// The tops of labels that are in order from the top, as near their spots as they can be without overlapping. Blocks
/// that would overlap are pooled, as in isotonic regression.
fn spread(labels: &[Label]) -> Vec<f32> {
    struct Block {
        /// Of where each label would have the column's top.
        sum: f32,
        count: usize,
    }
    let mean = |block: &Block| block.sum / block.count as f32;
    let (mut blocks, mut offsets, mut above) = (Vec::<Block>::new(), Vec::new(), 0.0);
    for label in labels {
        let mut block = Block { sum: label.callout.spot.y + Text::LEADING * label.text.size / 2.0 + above, count: 1 };
        while let Some(earlier) = blocks.pop_if(|earlier| mean(earlier) < mean(&block)) {
            block = Block { sum: block.sum + earlier.sum, count: block.count + earlier.count };
        }
        blocks.push(block);
        offsets.push(above);
        above += label.height();
    }
    let tops = blocks.iter().flat_map(|block| std::iter::repeat_n(mean(block), block.count));
    tops.zip(offsets).map(|(top, offset)| top - offset).collect()
}

impl Sheet<'_> {
    /// Says how many notes there was no room for.
    pub fn own_up_to(&mut self, left_out: &[Callout]) {
        let count = left_out.iter().filter(|callout| callout.count.is_none()).count();
        if count > 0 {
            let remark =
                Text::wrapped(&format!("and {count} more, with no room"), 0.8 * self.size, f32::MAX, self.dim_ink());
            self.write(remark.at(Vec2::new(self.bounds[1].x, self.bounds[0].y - 0.6 * self.size), Align::End));
        }
    }
}
