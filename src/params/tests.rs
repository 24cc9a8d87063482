use nalgebra::Vector3;

use super::*;

choice! {
    pub enum Nib: "nib" {
        Round = "round",
        Chisel = "chisel",
    }
}

settings! {
    pub struct Pen: "pen." {
        /// How wide
        /// it is.
        width: f32 = 2.0, range 0.5..=8, classic 1.0;
        /// Its shape.
        nib: Nib = Nib::Round;
        /// Its ink.
        colour: Colour = Colour::BLACK;
        /// Where it points.
        aim: Vector3<f32> = Vector3::zeros(), range -1..=1;
    }
}

fn set(pen: &mut Pen, key: &str, text: &str) -> Result<(), String> {
    let specs = Pen::specs();
    let spec = find(&specs, key).map_err(|error| error.to_string())?;
    assert!(pen.put(spec.key, &spec.parse(text).map_err(|error| error.to_string())?));
    Ok(())
}

#[test]
fn text_reaches_the_typed_field() {
    let mut pen = Pen::default();
    for (key, text) in [("pen.width", "3.5"), ("pen.nib", "Chisel"), ("pen.color", "f80"), ("pen.aim", "1, 0,-.5")] {
        set(&mut pen, key, text).unwrap();
    }
    assert_eq!(pen, Pen { width: 3.5, nib: Nib::Chisel, colour: Colour::hex(0xff8800), aim: [1.0, 0.0, -0.5].into() });
}

#[test]
fn a_declaration_gives_help_and_the_classic_value() {
    let width = &Pen::specs()[0];
    assert_eq!((width.help, &width.classic), ("How wide it is.", &Some(Value::Number(1.0))));
}

#[test]
fn mistakes_name_the_cause() {
    for (key, text, wanted) in [
        ("pen.widht", "1", "did you mean 'pen.width'"),
        ("pen.nib", "chisle", "did you mean 'chisel'"),
        ("pen.width", "9", "from 0.5 to 8"),
        ("pen.width", "NaN", "from 0.5 to 8"),
        ("pen.aim", "1,0", "x,y,z"),
        ("pen.colour", "#žluť", "#rrggbb"),
    ] {
        let message = set(&mut Pen::default(), key, text).unwrap_err();
        assert!(message.contains(wanted), "{message}");
    }
}
