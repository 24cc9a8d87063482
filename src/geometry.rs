//! Points, triangles and boxes.

use nalgebra::Vector3;

pub type Point = nalgebra::Point3<f32>;
pub type Vector = nalgebra::Vector3<f32>;

/// Three indices, counter-clockwise seen from outside.
pub type Triangle = [u32; 3];

/// The triangle's normal, as long as twice its area.
pub fn area_normal(positions: &[Point], triangle: Triangle) -> Vector {
    let [a, b, c] = triangle.map(|index| positions[index as usize]);
    (b - a).cross(&(c - a))
}

/// `None` for a zero or non-finite vector.
pub fn unit(vector: Vector) -> Option<Vector> {
    let unit = vector.cast::<f64>().normalize().cast::<f32>();
    unit.iter().all(|value| value.is_finite()).then_some(unit)
}

/// Two unit vectors that make a right-handed frame with `normal`.
pub fn tangents(normal: Vector) -> [Vector; 2] {
    let east = normal.cross(&Vector::ith(normal.iamin(), 1.0)).normalize();
    [east, normal.cross(&east)]
}

/// A smooth step from 0 at `from` to 1 at `to`, as in `glsl/lib/ease.glsl`.
pub fn ease(from: f32, to: f32, value: f32) -> f32 {
    let t = ((value - from) / (to - from)).clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}

/// One instruction. `f32::min` also allows for NaN, and takes several.
#[inline]
pub fn lesser(a: f32, b: f32) -> f32 {
    if b < a { b } else { a }
}

#[inline]
pub fn greater(a: f32, b: f32) -> f32 {
    if b > a { b } else { a }
}

pub fn mix(from: f32, to: f32, share: f32) -> f32 {
    from + (to - from) * share
}

pub fn is_finite(point: &Point) -> bool {
    point.iter().all(|value| value.is_finite())
}

/// Through its shortest decimals, so that 0.1 is not written as 0.10000000149.
pub fn widened(number: f32) -> f64 {
    number.to_string().parse().unwrap_or(number.into())
}

/// One of the six sides of a box.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Side {
    pub axis: usize,
    pub is_negative: bool,
}

impl Side {
    pub const PLUS_X: Self = Self { axis: 0, is_negative: false };
    pub const PLUS_Y: Self = Self { axis: 1, is_negative: false };
    pub const PLUS_Z: Self = Self { axis: 2, is_negative: false };
    pub const ALL: [Self; 6] = [
        Self::PLUS_X,
        Self::PLUS_X.opposite(),
        Self::PLUS_Y,
        Self::PLUS_Y.opposite(),
        Self::PLUS_Z,
        Self::PLUS_Z.opposite(),
    ];

    pub fn nearest(direction: Vector) -> Self {
        Self { axis: direction.iamax(), is_negative: direction[direction.iamax()] < 0.0 }
    }

    /// Its place in [`Self::ALL`].
    pub fn number(self) -> usize {
        2 * self.axis + usize::from(self.is_negative)
    }

    pub const fn opposite(self) -> Self {
        Self { is_negative: !self.is_negative, ..self }
    }

    pub fn direction(self) -> Vector {
        Vector::ith(self.axis, if self.is_negative { -1.0 } else { 1.0 })
    }

    pub fn along(self, vector: Vector) -> f32 {
        if self.is_negative { -vector[self.axis] } else { vector[self.axis] }
    }

    /// The other two coordinates.
    pub fn across(self, vector: Vector) -> nalgebra::Vector2<f32> {
        [1, 2].map(|step| vector[(self.axis + step) % 3]).into()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
pub struct Bounds {
    pub min: [f64; 3],
    pub max: [f64; 3],
}

impl Bounds {
    pub const EMPTY: Self = Self { min: [f64::INFINITY; 3], max: [f64::NEG_INFINITY; 3] };

    pub fn of<'a>(points: impl IntoIterator<Item = &'a Point>) -> Self {
        let mut bounds = Self::EMPTY;
        points.into_iter().for_each(|point| bounds.include(point));
        bounds
    }

    /// A coordinate that is NaN is passed over.
    pub fn include(&mut self, point: &Point) {
        for axis in 0..3 {
            self.min[axis] = self.min[axis].min(point[axis].into());
            self.max[axis] = self.max[axis].max(point[axis].into());
        }
    }

    pub fn contains(self, other: Self) -> bool {
        (0..3).all(|axis| self.min[axis] <= other.min[axis] && other.max[axis] <= self.max[axis])
    }

    pub fn centre(self) -> Vector3<f64> {
        (Vector3::from(self.min) + Vector3::from(self.max)) / 2.0
    }

    pub fn size(self) -> Vector3<f64> {
        Vector3::from(self.max) - Vector3::from(self.min)
    }

    /// Through the shortest decimals that give the same f32, so that a file's 0.1 is reported as 0.1.
    pub fn moved(self, offset: Vector3<f64>) -> Self {
        let decimal = |value: f64| widened(value as f32);
        let [min, max] = [self.min, self.max].map(|corner| (Vector3::from(corner.map(decimal)) + offset).into());
        Self { min, max }
    }
}
