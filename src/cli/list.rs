//! `meshink list`: one entry a line, the name first.

use crate::formats::table::{FORMATS, ModelFormat};
use crate::scene::SPECS;
use crate::scene::built_in_looks;
use crate::styles;
use crate::viewer::input::bindings;

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Listing {
    Styles,
    Looks,
    Settings,
    Keys,
    Formats,
}

pub fn text(what: Listing) -> String {
    let entries: Vec<[String; 2]> = match what {
        Listing::Styles => styles::TABLE.iter().map(|row| [row.name.into(), row.summary.into()]).collect(),
        Listing::Looks => built_in_looks::all().map(|look| [look.name.into(), look.read().about]).collect(),
        Listing::Settings => SPECS
            .iter()
            .map(|spec| {
                [spec.key.into(), format!("{} [{}; default: {}]", spec.help, spec.accepts(), spec.show(&spec.default))]
            })
            .collect(),
        Listing::Keys => bindings::all().map(|binding| [binding.chord.to_string(), binding.describe()]).collect(),
        Listing::Formats => FORMATS.iter().map(describe_format).collect(),
    };
    let width = entries.iter().map(|[name, _]| name.len()).max().unwrap_or(0);
    entries.iter().map(|[name, about]| format!("{name:width$}  {about}\n")).collect()
}

fn describe_format(format: &ModelFormat) -> [String; 2] {
    let extensions = format.extensions.iter().map(|extension| format!(".{extension}"));
    [format.name.into(), Vec::from_iter(extensions.chain(format.mime_type.map(String::from))).join(" ")]
}
