//! What the user can ask of the window.

use std::path::PathBuf;

use super::document::draft::Draft;
use super::document::library::Change;
use super::document::pointing::Tool;
use crate::camera::PicturePoint;
use crate::export::Export;
use crate::gpu::Size;
use crate::markup::PartChoice;
use crate::scene::built_in_looks::BuiltInLook;
use crate::scene::shader_files::ShaderFiles;
use crate::scene::{Action, Edit, Navigation};

/// What a key, the mouse or a panel asks for.
#[derive(Clone, Debug, PartialEq)]
pub enum Command {
    Act(Action),
    Document(Task),
    Screen(ScreenChange),
    UseLook(BuiltInLook),
    /// On the picture, with no drag.
    Click(PicturePoint),
    DoubleClick(PicturePoint),
    Undo,
    Redo,
    /// To the name that it was last given, or else as the next does.
    SaveLook,
    NameLook,
    ToggleOverlay,
    ToggleHelp,
    ShowOpenPage,
    ShowExportPage,
    SavePicture,
    Export {
        export: Export,
        name: PathBuf,
    },
    CancelExport,
    Complain(String),
    Escape,
}

/// Work with files and shaders, which needs no window.
#[derive(Clone, Debug, PartialEq)]
pub enum Task {
    /// A model, a look, or a folder of shaders or of models.
    Open(PathBuf),
    OpenBundled(&'static str),
    OpenText(String),
    TakeUp(Tool),
    ChoosePart(PartChoice),
    ChooseBranch(usize),
    /// Back to the settings from before a look that is not remembered.
    LeaveLook,
    SaveLookAs(PathBuf),
    SaveAnalysed,
    UseShader {
        files: ShaderFiles,
        spin: bool,
    },
    DropShader,
    KeepWorkbench {
        files: ShaderFiles,
        model_text: String,
    },
    /// What the editor holds and has not saved. `None` once there is no such thing.
    KeepDraft(Option<Draft>),
    /// One that another window left unsaved.
    TakeUpAnotherDraft,
    /// Whether the model or look that has asked may read those files.
    Answer {
        allowed: bool,
    },
    Library(Change),
    DismissTrouble,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ScreenChange {
    ToggleFullScreen,
    Resize(Size),
    /// Full screen in one of the screen's modes.
    VideoMode(usize),
    ToggleCursorLock,
}

macro_rules! commands_from {
    ($($type:ty => $make:expr,)+) => {
        $(impl From<$type> for Command {
            fn from(value: $type) -> Self {
                $make(value)
            }
        })+
    };
}

commands_from! {
    Action => Command::Act,
    Navigation => |navigation| Command::Act(Action::Navigate(navigation)),
    Edit => |edit| Command::Act(Action::Edit(edit)),
    Task => Command::Document,
    Change => |change| Command::Document(Task::Library(change)),
    ScreenChange => Command::Screen,
}
