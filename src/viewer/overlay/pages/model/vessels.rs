//! The branches of a tubular model, and what can be done with the one that is chosen.

use crate::camera::StereoMode;
use crate::markup::{BranchRule, VesselColour};
use crate::mesh::vessels::{Branch, Tree, length};
use crate::params::{Colour, Typed, Value};
use crate::printable::printable;
use crate::scene::{Action, Edit, Navigation};
use crate::viewer::command::Task;
use crate::viewer::document::pointing::Tool;
use crate::viewer::overlay::form::Form;
use crate::viewer::overlay::theme;

const MOST_ROWS: usize = 6;
const KINDS: [(&str, Colour); 2] = [("Artery", Colour::hex(0xd0453c)), ("Vein", Colour::hex(0x4a74c4))];

pub fn show(form: &mut Form) {
    match form.scene.model.known_vessels() {
        None => {
            form.remark("For a model of tubes: its centre-lines, radii and branches.");
            let find = Action::Set { key: "vessels.colour", value: VesselColour::Branch.to_value() };
            form.command_chip("Find the branches", false, -1.0, find);
        }
        Some(tree) if tree.branches.is_empty() => {
            form.remark("This model is not shaped like a tube or a tree of tubes.")
        }
        Some(tree) => {
            form.keys("", &["vessels.colour", "vessels.lines"]);
            list(form, &tree);
            match form.document.pointing.branch.filter(|&branch| branch < tree.branches.len()) {
                Some(branch) => show_branch(form, &tree, branch),
                None => form.remark(Tool::Branch.advice(0)),
            }
        }
    }
    form.remark("Meshink is not a medical device.");
}

fn list(form: &mut Form, tree: &Tree) {
    const DEEPEST: usize = 8;
    let (ui, pitch) = (form.ui, form.ui.text_line_height_with_spacing());
    let names = tree.passed_down(&form.scene.settings.explanation.markup.branches, |rule| rule.name.clone());
    ui.child_window("branches").size([0.0, tree.branches.len().min(MOST_ROWS) as f32 * pitch]).build(|| {
        for index in imgui::ListClipper::new(tree.branches.len() as i32)
            .items_height(pitch)
            .begin(ui)
            .iter()
            .map(|place| place as usize)
        {
            let _id = ui.push_id_usize(index);
            let depth = std::iter::successors(tree.branches[index].parent, |&branch| tree.branches[branch].parent)
                .take(DEEPEST)
                .count();
            let name = format!(
                "{}{} {}",
                "  ".repeat(depth),
                Tree::name_of(index),
                printable(names[index].as_deref().unwrap_or_default())
            );
            if form.list_row(&name, theme::TEXT, form.document.pointing.branch == Some(index)) {
                form.send(Task::ChooseBranch(index));
            }
        }
    });
}

fn show_branch(form: &mut Form, tree: &Tree, index: usize) {
    let (branch, name, explanation) = (&tree.branches[index], Tree::name_of(index), &form.scene.settings.explanation);
    let _id = form.ui.push_id(&name);
    form.heading(&name);
    plot(form, branch);
    let figures = [length(&branch.stations), branch.mean_radius(), branch.stations[branch.narrowest()].radius];
    let [long, mean, least] = figures.map(|figure| form.scene.written(form.scene.model.in_file(figure), 3));
    form.remark(&format!("{long} long. Radius {mean} on average, and {least} at its narrowest."));

    let known = explanation.markup.branches.iter().find(|rule| rule.branch == name).cloned();
    let rule = known.unwrap_or(BranchRule { branch: name.clone(), ..BranchRule::default() });
    if let Some(given) = form.name_field(rule.name.as_deref().unwrap_or_default(), "passes downstream") {
        form.send(Edit::Branch(BranchRule { name: Some(given).filter(|given| !given.is_empty()), ..rule.clone() }));
    }
    if let Some(colour) = form.optional_colour(rule.colour) {
        form.send(Edit::Branch(BranchRule { colour, ..rule.clone() }));
    }
    form.grid(2, KINDS, |form, (kind, colour), width| {
        let of_that_kind =
            BranchRule { branch: name.clone(), name: Some(kind.into()), colour: Some(colour), ..Default::default() };
        form.command_chip(kind, rule == of_that_kind, width, Edit::Branch(of_that_kind));
    });
    let switches = [
        ("Plot in the picture", "vessels.plot", &explanation.vessels.plot),
        ("Fly inside", "vessels.fly", &explanation.vessels.fly),
    ];
    form.grid(2, switches, |form, (label, key, now), width| {
        let is_on = tree.find(now, &explanation.markup.branches) == Some(index);
        form.command_chip(
            label,
            is_on,
            width,
            Action::Set { key, value: Value::Text(if is_on { String::new() } else { name.clone() }) },
        );
    });
    if form.scene.is_in_flight() {
        form.keys("", &["vessels.along", "vessels.rings"]);
        let is_in_stereo = form.scene.settings.stereo.mode != StereoMode::Off;
        let buttons = [
            ("Fly on", form.scene.spinning, Navigation::ToggleSpin.into()),
            ("Stereo 3D", is_in_stereo, Action::ToggleStereo),
        ];
        form.grid(2, buttons, |form, (label, is_lit, action), width| form.command_chip(label, is_lit, width, action));
    }
}

/// Its radius along its length.
fn plot(form: &Form, branch: &Branch) {
    let (ui, [left, top]) = (form.ui, form.ui.cursor_screen_pos());
    let ([width, height], inset) = ([ui.content_region_avail()[0], form.theme.px(56.0)], form.theme.px(6.0));
    ui.dummy([width, height]);
    let (whole, widest) =
        (length(&branch.stations), branch.stations.iter().map(|station| station.radius).fold(0.0, f32::max));
    let place = |index: usize| {
        let [along, up] = [length(&branch.stations[..=index]) / whole, branch.stations[index].radius / widest];
        [left + inset + along * (width - 2.0 * inset), top + height - up * (height - inset)]
    };
    let list = ui.get_window_draw_list();
    list.add_rect([left, top], [left + width, top + height], theme::WELL)
        .rounding(form.theme.px(5.0))
        .filled(true)
        .build();
    list.add_polyline((0..branch.stations.len()).map(place).collect(), theme::TEXT)
        .thickness(1.5 * form.theme.scale)
        .build();
    list.add_circle(place(branch.narrowest()), form.theme.px(4.0), theme::ACCENT).filled(true).build();
}
