//! A birth and survival automaton on a torus (Conway 1970).

use std::ops::RangeInclusive;

use super::field::Field;
use crate::params::{Typed, Value, ValueKind};

/// Bit n is set if n living neighbours will do.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rule {
    birth: u16,
    survival: u16,
}

impl Rule {
    pub const LIFE: Self = Self { birth: 1 << 3, survival: 1 << 2 | 1 << 3 };

    /// As in `B3/S23`.
    fn parse(text: &str) -> Option<Self> {
        let mask = |digits: &str| digits.chars().try_fold(0, |mask, digit| Some(mask | 1 << digit.to_digit(9)?));
        let (birth, survival) = text.split_once('/')?;
        Some(Self {
            birth: mask(birth.strip_prefix(['B', 'b'])?)?,
            survival: mask(survival.strip_prefix(['S', 's'])?)?,
        })
    }

    /// Cells are 0 or 1.
    pub fn step(self, cells: &Field) -> Field {
        let mut next = cells.clone();
        for (x, y) in cells.texels() {
            let block: f32 = (0..9).map(|n| cells.at(x + n % 3 - 1, y + n / 3 - 1)).sum();
            let mask = if cells.at(x, y) > 0.0 { self.survival } else { self.birth };
            *next.at_mut(x, y) = f32::from(mask >> (block - cells.at(x, y)) as u16 & 1);
        }
        next
    }

    pub fn run(self, side: usize, steps: u32, seed: u64) -> Field {
        let mut random = fastrand::Rng::with_seed(seed);
        let start =
            Field { width: side, height: side, values: (0..side * side).map(|_| f32::from(random.bool())).collect() };
        (0..steps).fold(start, |cells, _| self.step(&cells))
    }
}

impl Typed for Rule {
    fn kind(_: RangeInclusive<f32>) -> ValueKind {
        ValueKind::Text { wanted: "a rule such as B3/S23", is_valid: |text| Self::parse(text).is_some() }
    }

    fn to_value(&self) -> Value {
        let digits = |mask: u16| (0..9).filter(|n| mask >> n & 1 == 1).map(|n| n.to_string()).collect::<String>();
        Value::Text(format!("B{}/S{}", digits(self.birth), digits(self.survival)))
    }

    fn from_value(value: &Value) -> Option<Self> {
        match value {
            Value::Text(text) => Self::parse(text),
            _ => None,
        }
    }
}
