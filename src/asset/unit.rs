//! Units of length.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unit {
    Micrometre,
    Millimetre,
    Centimetre,
    Decimetre,
    Metre,
    Kilometre,
    Inch,
    Foot,
}

/// Each with its symbol, and its length in metres. `.npr` files store the symbols.
const UNITS: [(Unit, &str, f64); 8] = [
    (Unit::Micrometre, "um", 1e-6),
    (Unit::Millimetre, "mm", 1e-3),
    (Unit::Centimetre, "cm", 1e-2),
    (Unit::Decimetre, "dm", 0.1),
    (Unit::Metre, "m", 1.0),
    (Unit::Kilometre, "km", 1e3),
    (Unit::Inch, "in", 0.0254),
    (Unit::Foot, "ft", 0.3048),
];

impl Unit {
    pub fn symbol(self) -> &'static str {
        UNITS[self as usize].1
    }

    pub fn of_symbol(symbol: &str) -> Option<Self> {
        UNITS.into_iter().find(|(_, known, _)| *known == symbol).map(|(unit, ..)| unit)
    }

    /// For a file whose unit is so many metres: a unit that has a name, and what to scale the file by to be in it.
    pub fn of_metres(metres: f64) -> (Option<Self>, f64) {
        const ROUNDING: f64 = 1e-4;
        match UNITS.into_iter().find(|(.., length)| (metres / length - 1.0).abs() < ROUNDING) {
            Some((unit, ..)) => (Some(unit), 1.0),
            None if (1e-12..1e12).contains(&metres) => (Some(Self::Metre), metres),
            None => (None, 1.0),
        }
    }
}

impl serde::Serialize for Unit {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.symbol())
    }
}
