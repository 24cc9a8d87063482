//! The procedural texture, with its preview, and the twist and scale.

use crate::styles::Style;
use crate::viewer::overlay::form::Form;

pub fn show(form: &mut Form) {
    if form.fold("Texture") {
        show_texture(form);
    }
    form.folded_section("Twist and scale", |spec| spec.group() == "deform");
}

fn show_texture(form: &mut Form) {
    let kind = form.scene.drawn_settings().common.pattern.kind;
    // That style has colours of its own.
    let is_overridden =
        |name| form.scene.settings.picture.style == Style::Cells && ["low", "high", "mixing"].contains(&name);
    let hidden: Vec<&str> = ["low", "high", "mixing"].into_iter().filter(|&name| is_overridden(name)).collect();
    form.section("", |spec| {
        spec.key.strip_prefix("texture.").is_some_and(|name| kind.reads(name) && !hidden.contains(&name))
    });
    let image = form.scene.drawn_settings().common.pattern_key().and_then(|key| key.ready_image());
    if let Some(preview) = image.and_then(|image| form.painter.show(&image).ok()) {
        // Twice across, which shows that it tiles.
        let width = form.ui.content_region_avail()[0];
        imgui::Image::new(preview, [width, width / 2.0]).uv1([2.0, 1.0]).build(form.ui);
    }
}
