//! A file that is replaced whole, or not at all.

use std::fs::{self, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use permstat_catalogue::declare::Flag;
use permstat_catalogue::{Error, Result};
use tempfile::NamedTempFile;

use crate::arguments::Arguments;
use crate::parser::FILE;

/// The flags that name files which a result must not replace.
const OTHER_FILES: [&str; 6] = [FILE, "data", "neighbors", "y-distances", "output", "plot"];

/// Where a result will go.
pub(crate) struct Destination {
    path: PathBuf,
}

impl Destination {
    /// The file that `flag` names, if any. It is checked before the work begins.
    pub(crate) fn of(arguments: &Arguments, flag: Flag<String>, folder: &Path) -> Result<Option<Self>> {
        match (flag.name, arguments.text(flag.name)) {
            (_, None) | ("output", Some("-")) => Ok(None),
            ("plot", Some(name)) if !name.to_lowercase().ends_with(".svg") => {
                Err(Error::setting("plot", "draws SVG only, so the name must end in .svg"))
            }
            (flag, Some(name)) => Self::new(arguments, flag, name, folder).map(Some),
        }
    }

    /// The file must be writable, and not one that the call reads.
    fn new(arguments: &Arguments, flag: &'static str, name: &str, folder: &Path) -> Result<Self> {
        let resolved = |name: &str| {
            let path = folder.join(name);
            fs::canonicalize(&path).unwrap_or(path)
        };
        let destination = Self { path: resolved(name) };
        if !destination.is_stream() {
            let mut others =
                OTHER_FILES.iter().filter(|&&other| other != flag).filter_map(|other| arguments.text(other));
            if others.any(|other| resolved(other) == destination.path) {
                return Err(Error::setting(
                    flag,
                    format!("{name} is already in use in this call, and would be overwritten"),
                ));
            }
            destination.draft().map_err(|error| Error::data(format!("cannot write {name}: {}", error.kind())))?;
        }
        Ok(destination)
    }

    /// Writes beside the file, and renames the draft over it when that has succeeded.
    pub(crate) fn replace(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
        if self.is_stream() {
            return write(&mut OpenOptions::new().append(true).open(&self.path)?);
        }
        let mut draft = self.draft()?;
        write(&mut draft)?;
        if let Ok(old) = fs::metadata(&self.path) {
            draft.as_file().set_permissions(old.permissions())?;
        }
        draft.persist(&self.path).map(drop).map_err(|error| error.error)
    }

    /// A device or a pipe, which is written to and never replaced.
    fn is_stream(&self) -> bool {
        fs::metadata(&self.path).is_ok_and(|file| !file.is_file() && !file.is_dir())
    }

    fn draft(&self) -> io::Result<NamedTempFile> {
        match fs::metadata(&self.path) {
            Ok(old) if old.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
            Ok(old) if old.permissions().readonly() => {
                return Err(io::ErrorKind::PermissionDenied.into());
            }
            _ => {}
        }
        let folder = self.path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        // Opened as any new file is, so that it gets the user's usual permissions.
        let create = |path: &Path| OpenOptions::new().write(true).create_new(true).open(path);
        tempfile::Builder::new().prefix(".permstat").make_in(folder, create)
    }
}
