//! Files are written under a temporary name and then renamed, so a crash or a full disk leaves the old one whole.

use std::fs::File;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use tempfile::NamedTempFile;

use super::ExportError;

/// Dropping it unfinished leaves nothing behind.
pub struct PendingFile {
    temporary: NamedTempFile,
    path: PathBuf,
    replaces: bool,
    _listed: Listed,
}

/// The temporary files that exist now.
static PENDING: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

struct Listed(PathBuf);

impl Listed {
    fn new(path: &Path) -> Self {
        PENDING.lock().unwrap_or_else(PoisonError::into_inner).push(path.into());
        Self(path.into())
    }
}

impl Drop for Listed {
    fn drop(&mut self) {
        PENDING.lock().unwrap_or_else(PoisonError::into_inner).retain(|path| *path != self.0);
    }
}

/// For a program that is about to end without unwinding.
pub fn remove_pending_files() {
    PENDING.lock().unwrap_or_else(PoisonError::into_inner).iter().for_each(|path| drop(std::fs::remove_file(path)));
}

impl PendingFile {
    /// Will replace any file at `path`. For a name that the user chose, [`super::Inputs::output`] checks first.
    pub fn replacing(path: &Path) -> Result<Self, ExportError> {
        // A link is written through, and stays a link.
        let path = match path.read_link() {
            Ok(target) => path.canonicalize().unwrap_or_else(|_| path.parent().unwrap_or(path).join(target)),
            Err(_) => path.into(),
        };
        let refusal = match path.metadata() {
            Ok(about) if about.is_dir() => "it is a folder",
            Ok(about) if !about.is_file() => "it is not a regular file",
            Ok(about) if about.permissions().readonly() => "it is read-only",
            _ => return Self::create(path, true),
        };
        Err(ExportError::Write { path, cause: io::Error::other(refusal) })
    }

    /// The same, for a file of Meshink's own, whose folders are made if need be.
    pub fn replacing_with_folders(path: &Path) -> Result<Self, ExportError> {
        let folder = path.parent().unwrap_or(path);
        std::fs::create_dir_all(folder).map_err(|cause| ExportError::Write { path: folder.into(), cause })?;
        Self::replacing(path)
    }

    /// As it was asked for.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Will be named `path`, with a number added if that is taken.
    pub fn new_near(path: &Path) -> Result<Self, ExportError> {
        Self::create(path.into(), false)
    }

    /// The name that [`Self::new_near`] would give now.
    pub fn free_name_near(path: &Path) -> PathBuf {
        (1..).map(|number| numbered(path, number)).find(|name| !name.exists()).unwrap_or_default()
    }

    fn create(path: PathBuf, replaces: bool) -> Result<Self, ExportError> {
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let mut builder = tempfile::Builder::new();
        builder.prefix(".meshink-").suffix(".tmp");
        // Opening it ourselves gives it the usual permissions, and errors that do not name the temporary file.
        match builder.make_in(folder, |name| File::create_new(name)) {
            Ok(temporary) => Ok(Self { _listed: Listed::new(temporary.path()), temporary, path, replaces }),
            Err(_) if !folder.is_dir() => {
                Err(ExportError::Write { path, cause: io::Error::other("its folder does not exist") })
            }
            Err(cause) => Err(ExportError::Write { path, cause }),
        }
    }

    pub fn write(&mut self, write: impl FnOnce(&mut dyn Write) -> Result<(), ExportError>) -> Result<(), ExportError> {
        let mut out = BufWriter::new(self.temporary.as_file());
        write(&mut out).and_then(|()| Ok(out.flush()?)).map_err(|error| match error {
            ExportError::Write { cause, .. } => ExportError::Write { path: self.path.clone(), cause },
            other => other,
        })
    }

    pub fn finish_with(mut self, bytes: &[u8]) -> Result<PathBuf, ExportError> {
        self.write(|out| Ok(out.write_all(bytes)?))?;
        self.finish()
    }

    /// Returns the name that the file was given.
    pub fn finish(self) -> Result<PathBuf, ExportError> {
        let Self { temporary, path, replaces, _listed } = self;
        let failed = |cause| ExportError::Write { path: path.clone(), cause };
        temporary.as_file().sync_all().map_err(failed)?;
        if replaces {
            if let Ok(old) = path.metadata() {
                // Some file systems have no permissions to set.
                temporary.as_file().set_permissions(old.permissions()).ok();
            }
            return temporary.persist(&path).map(|_| path.clone()).map_err(|error| failed(error.error));
        }
        // An empty file claims the name. A rename that refuses to replace needs hard links, which some drives lack.
        let mut claims = (1..).map(|number| numbered(&path, number)).map(|name| File::create_new(&name).map(|_| name));
        let is_taken =
            |claim: &io::Result<PathBuf>| claim.as_ref().is_err_and(|error| error.kind() == ErrorKind::AlreadyExists);
        let name = claims.find(|claim| !is_taken(claim)).expect("the numbers never end").map_err(failed)?;
        match temporary.persist(&name) {
            Ok(_) => Ok(name),
            Err(error) => {
                std::fs::remove_file(name).ok();
                Err(failed(error.error))
            }
        }
    }
}

/// The first has no number.
fn numbered(path: &Path, number: u32) -> PathBuf {
    let (stem, extension) =
        (path.file_stem().unwrap_or_default().display(), path.extension().unwrap_or_default().display());
    if number == 1 { path.into() } else { path.with_file_name(format!("{stem}-{number}.{extension}")) }
}
