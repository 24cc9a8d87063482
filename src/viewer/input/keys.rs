//! Which key a press counts as, on any keyboard layout.

use std::fmt;

use winit::keyboard::KeyCode;

/// Keys are named by their place on a US keyboard.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Chord {
    pub key: KeyCode,
    pub modifier: Modifier,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Modifier {
    #[default]
    None,
    Shift,
    Ctrl,
    CtrlShift,
    Alt,
}

#[rustfmt::skip]
const LETTERS: [KeyCode; 26] = {
    use KeyCode::*;
    [
        KeyA, KeyB, KeyC, KeyD, KeyE, KeyF, KeyG, KeyH, KeyI, KeyJ, KeyK, KeyL, KeyM,
        KeyN, KeyO, KeyP, KeyQ, KeyR, KeyS, KeyT, KeyU, KeyV, KeyW, KeyX, KeyY, KeyZ,
    ]
};
const BY_POSITION: [KeyCode; 4] = [KeyCode::KeyW, KeyCode::KeyA, KeyCode::KeyS, KeyCode::KeyD];

impl Chord {
    /// Digits and W A S D go by position, and other letters by their label. A key whose label is not Latin, or is
    /// one of those four, goes by position too; that is how AZERTY reaches Q and Z.
    ///
    /// A letter that lies where W, A, S or D does, as O on Dvorak and R on Colemak, is reached with Shift.
    pub fn of_press(position: KeyCode, label: Option<char>, modifier: Modifier) -> Self {
        let letter =
            label.filter(char::is_ascii_alphabetic).map(|c| LETTERS[c.to_ascii_lowercase() as usize - 'a' as usize]);
        let key = match letter {
            // Ctrl+S is where the S is, as in every other program.
            Some(letter) if matches!(modifier, Modifier::Ctrl | Modifier::CtrlShift) => letter,
            Some(letter)
                if modifier == Modifier::Shift && BY_POSITION.contains(&position) && !BY_POSITION.contains(&letter) =>
            {
                return Self { key: letter, modifier: Modifier::None };
            }
            _ if BY_POSITION.contains(&position) => position,
            Some(letter) if !BY_POSITION.contains(&letter) => letter,
            _ => position,
        };
        Self { key, modifier }
    }
}

impl fmt::Display for Chord {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.modifier {
            Modifier::None => {}
            Modifier::CtrlShift => f.write_str("Ctrl+Shift+")?,
            modifier => write!(f, "{modifier:?}+")?,
        }
        let name = format!("{:?}", self.key);
        f.write_str(match self.key {
            KeyCode::Escape => "Esc",
            KeyCode::PageUp => "PgUp",
            KeyCode::PageDown => "PgDn",
            _ => ["Key", "Digit", "Arrow"].iter().find_map(|prefix| name.strip_prefix(prefix)).unwrap_or(&name),
        })
    }
}
