//! Undo and redo. A step is all that one gesture changed: a key, a drag, a turn of the wheel, or a text as it is typed.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use crate::gpu::Size;
use crate::params::Table;
use crate::passes::user_shader::UserShader;
use crate::scene::{SPECS, Scene, Settings};

const MOST_STEPS: usize = 200;
/// Notches of the wheel that are closer than this are one gesture.
const PAUSE: Duration = Duration::from_millis(600);

#[derive(Clone, PartialEq)]
struct State {
    settings: Settings,
    shader: Option<UserShader>,
    export_size: Option<Size>,
    spinning: bool,
}

struct Step {
    from: State,
    to: State,
}

#[derive(Default)]
pub struct History {
    done: VecDeque<Step>,
    undone: Vec<Step>,
    /// Before the gesture that is under way.
    before: Option<State>,
    /// Of its last change, if nothing but a pause tells its end.
    lingers_from: Option<Instant>,
}

impl State {
    fn of(scene: &Scene) -> Self {
        Self {
            settings: scene.settings.clone(),
            shader: scene.shader.clone(),
            export_size: scene.export_size,
            spinning: scene.spinning,
        }
    }
}

impl History {
    /// Call before anything that may change the scene. One that `lingers` has no release to end it.
    pub fn begin(&mut self, scene: &Scene, lingers: bool) {
        if self.lingers_from.is_some_and(|last| !lingers || last.elapsed() > PAUSE) {
            self.close(scene);
        }
        self.before.get_or_insert_with(|| State::of(scene));
        self.lingers_from = lingers.then(Instant::now);
    }

    /// Call when no key, button or field is in use. Returns whether that completed a step.
    pub fn rest(&mut self, scene: &Scene) -> bool {
        self.lingers_from.is_none() && self.close(scene)
    }

    fn close(&mut self, scene: &Scene) -> bool {
        self.lingers_from = None;
        let Some(mut from) = self.before.take() else { return false };
        if scene.is_moving() && from.settings.common.clip == scene.settings.common.clip {
            // The clock ran by itself.
            from.settings.common.general.time = scene.settings.common.general.time;
        }
        let step = Step { from, to: State::of(scene) };
        if step.from == step.to {
            return false;
        }
        self.undone.clear();
        self.done.push_back(step);
        self.done.drain(..self.done.len().saturating_sub(MOST_STEPS));
        true
    }

    pub fn can_undo(&self) -> bool {
        !self.done.is_empty() || self.lingers_from.is_some()
    }

    pub fn can_redo(&self) -> bool {
        !self.undone.is_empty()
    }

    /// This and the next return a note.
    pub fn undo(&mut self, scene: &mut Scene, aspect: f32) -> String {
        self.close(scene);
        let Some(step) = self.done.pop_back() else { return "Nothing to undo".into() };
        go(scene, &step.to, &step.from, aspect);
        let note = format!("Undone: {}", step.subject());
        self.undone.push(step);
        note
    }

    pub fn redo(&mut self, scene: &mut Scene, aspect: f32) -> String {
        self.close(scene);
        let Some(step) = self.undone.pop() else { return "Nothing to redo".into() };
        go(scene, &step.from, &step.to, aspect);
        let note = format!("Redone: {}", step.subject());
        self.done.push_back(step);
        note
    }
}

fn go(scene: &mut Scene, from: &State, to: &State, aspect: f32) {
    scene.revert(&from.settings, &to.settings, aspect);
    scene.export_size = to.export_size;
    if from.spinning != to.spinning {
        scene.spinning = to.spinning;
    }
    if from.shader != to.shader {
        scene.shader.clone_from(&to.shader);
    }
}

impl Step {
    fn subject(&self) -> String {
        let [from, to] = [&self.from.settings, &self.to.settings];
        let [before, after] = [&from.explanation.markup, &to.explanation.markup];
        let changed = SPECS.iter().filter(|spec| spec.group() != "camera" && from.get(spec.key) != to.get(spec.key));
        match changed.map(|spec| spec.key).collect::<Vec<_>>()[..] {
            [_, _, _, ..] => "several settings",
            _ if before.notes != after.notes => "a note",
            _ if before.measures != after.measures => "a measure",
            _ if before.combs != after.combs => "combing",
            _ if before != after => "a choice of parts",
            [key, ..] => return key.replace(['.', '_'], " "),
            [] if self.from.shader != self.to.shader => "the shader",
            [] if self.from.export_size != self.to.export_size => "the frame",
            [] => "the view",
        }
        .into()
    }
}
