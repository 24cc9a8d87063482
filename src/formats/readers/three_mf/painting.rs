//! What PrusaSlicer and its descendants write on a triangle that was painted with filaments.
//!
//! It is a tree of split triangles, in hexadecimal digits from the last to the first. A digit's low two bits count the
//! sides that are split. With none, its high two are the filament; and 3 there means that more digits add to it.

pub const MIXED: &str = "a triangle that is painted in several filaments has the one that covers most of it";

pub struct Paint {
    /// From 1; or 0 for the object's own.
    pub filament: u8,
    pub is_mixed: bool,
}

pub fn read(code: &str) -> Paint {
    let mut digits = code.chars().rev().map_while(|digit| digit.to_digit(16));
    let mut areas: Vec<f32> = Vec::new();
    // The share of the whole that each triangle still to come has. The last is next.
    let mut open = vec![1.0];
    while let Some((area, digit)) = open.pop().zip(digits.next()) {
        match digit & 3 {
            0 => {
                let mut filament = digit >> 2;
                let mut goes_on = filament == 3;
                while goes_on && filament < u32::from(u8::MAX) {
                    let more = digits.next().unwrap_or(0);
                    filament += more;
                    goes_on = more == 15;
                }
                let filament = filament.min(u8::MAX.into()) as usize;
                areas.resize(areas.len().max(filament + 1), 0.0);
                areas[filament] += area;
            }
            1 => open.extend([area / 2.0; 2]),
            2 => open.extend([area / 4.0, area / 4.0, area / 2.0]),
            _ => open.extend([area / 4.0; 4]),
        }
    }
    let largest = (0..areas.len()).max_by(|&a, &b| areas[a].total_cmp(&areas[b]));
    Paint { filament: largest.unwrap_or(0) as u8, is_mixed: areas.iter().filter(|&&area| area > 0.0).count() > 1 }
}
