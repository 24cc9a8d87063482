use std::fmt;
use std::str::FromStr;

/// A display (sRGB-encoded) colour with channels from 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Colour(pub [f32; 3]);

impl Colour {
    pub const BLACK: Self = Self([0.0; 3]);
    pub const WHITE: Self = Self([1.0; 3]);

    pub const fn hex(rgb: u32) -> Self {
        let [_, r, g, b] = rgb.to_be_bytes();
        Self([r as f32 / 255.0, g as f32 / 255.0, b as f32 / 255.0])
    }

    pub fn bytes(self) -> [u8; 3] {
        self.0.map(|channel| (channel * 255.0).round() as u8)
    }

    pub fn opaque_bytes(self) -> [u8; 4] {
        let [r, g, b] = self.bytes();
        [r, g, b, 255]
    }

    /// The sRGB encoding.
    pub fn from_linear(linear: [f32; 3]) -> Self {
        Self(
            linear
                .map(|value| if value <= 0.003_130_8 { 12.92 * value } else { 1.055 * value.powf(1.0 / 2.4) - 0.055 }),
        )
    }

    /// To eight bits a channel.
    pub fn rounded(self) -> Self {
        Self::from_bytes(self.bytes())
    }

    pub fn with_alpha(self, alpha: f32) -> [f32; 4] {
        let [r, g, b] = self.0;
        [r, g, b, alpha]
    }

    pub fn mixed(self, other: Self, share: f32) -> Self {
        Self([0, 1, 2].map(|k| self.0[k] + (other.0[k] - self.0[k]) * share))
    }

    pub fn from_bytes(bytes: [u8; 3]) -> Self {
        Self(bytes.map(|byte| f32::from(byte) / 255.0))
    }

    pub fn brightest_channel(self) -> f32 {
        self.0.into_iter().fold(0.0, f32::max)
    }
}

impl FromStr for Colour {
    type Err = ();

    /// The `#` is optional, since shells take it for a comment.
    fn from_str(text: &str) -> Result<Self, ()> {
        let digits = match text.to_ascii_lowercase().as_str() {
            "black" => return Ok(Self::BLACK),
            "white" => return Ok(Self::WHITE),
            _ => text.strip_prefix('#').unwrap_or(text),
        };
        let digits: String = match digits.len() {
            _ if !digits.bytes().all(|byte| byte.is_ascii_hexdigit()) => return Err(()),
            3 => digits.chars().flat_map(|digit| [digit; 2]).collect(),
            6 => digits.into(),
            _ => return Err(()),
        };
        u32::from_str_radix(&digits, 16).map(Self::hex).map_err(drop)
    }
}

impl fmt::Display for Colour {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let [r, g, b] = self.bytes();
        write!(f, "#{r:02x}{g:02x}{b:02x}")
    }
}

impl serde::Serialize for Colour {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> serde::Deserialize<'de> for Colour {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        text.parse().map_err(|()| serde::de::Error::custom(format!("'{text}' is not a colour as #rrggbb")))
    }
}
