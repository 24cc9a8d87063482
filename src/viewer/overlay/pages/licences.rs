//! The licences of what the program links, from the manual's generated page.

use crate::viewer::overlay::form::Form;
use crate::viewer::overlay::theme;

const PAGE: &str = include_str!("../../../../docs/licences.md");

pub fn show(form: &mut Form) {
    for line in PAGE.lines().skip(1).filter(|line| !line.is_empty() && !line.starts_with("<!--")) {
        match line.strip_prefix("## ") {
            Some(licence) => form.remark_in(theme::ACCENT, licence),
            None => form.remark(line),
        }
    }
}
