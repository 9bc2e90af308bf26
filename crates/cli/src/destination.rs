//! Where a result goes: a file that is replaced whole or not at all, or a stream that is only added to.

use std::fs::{self, OpenOptions};
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};

use permstat_catalogue::declare::Flag;
use permstat_catalogue::{Error, Result};
use same_file::Handle;

use crate::arguments::Arguments;
use crate::parser::FILE;

/// The flags that name files which are read.
const INPUTS: [&str; 4] = [FILE, "data", "neighbors", "y-distances"];

/// A longer chain of links is a loop. Linux stops at the same number.
const MOST_LINKS: usize = 40;

/// Where a result will go.
pub(crate) enum Destination {
    /// A file, which need not exist yet. Its path has no links.
    File(PathBuf),
    /// A device, a pipe, or a file that the shell has opened.
    Stream(PathBuf),
    /// The file that standard output already goes to, or standard error.
    Output,
    Errors,
}

impl Destination {
    /// What `flag` names, if anything. It is checked before the work begins.
    pub(crate) fn of(arguments: &Arguments, flag: Flag<String>, folder: &Path) -> Result<Option<Self>> {
        match (flag.name, arguments.text(flag.name)) {
            (_, None) | ("output", Some("-")) => Ok(None),
            ("plot", Some(name)) if !name.to_lowercase().ends_with(".svg") => {
                Err(Error::setting("plot", "draws SVG only, so the name must end in .svg"))
            }
            (flag, Some(name)) => Self::checked(arguments, flag, name, folder).map(Some),
        }
    }

    /// Whether writing here would replace what was written to `other`.
    pub(crate) fn replaces(&self, other: &Self) -> bool {
        let (Self::File(own), Self::File(other)) = (self, other) else { return false };
        own == other || regular_file(own).is_some_and(|own| Some(own) == regular_file(other))
    }

    /// Hands `write` the stream, or a draft that takes the file's place once `write` has succeeded.
    pub(crate) fn write(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
        match self {
            Self::File(path) => replace(path, write),
            Self::Stream(path) => write(&mut OpenOptions::new().append(true).open(path)?),
            Self::Output => write(&mut io::stdout()),
            Self::Errors => write(&mut io::stderr()),
        }
    }

    /// It must be writable, and not a file that the call reads.
    fn checked(arguments: &Arguments, flag: &'static str, name: &str, folder: &Path) -> Result<Self> {
        let path = folder.join(name);
        if let Some(existing) = regular_file(&path) {
            let opened =
                |input: &str| if input == "-" { Handle::stdin().ok() } else { regular_file(&folder.join(input)) };
            if INPUTS.iter().filter_map(|input| arguments.text(input)).filter_map(opened).any(|input| input == existing)
            {
                return Err(Error::setting(flag, format!("{name} is read by this call, and would be overwritten")));
            }
            if Handle::stdout().is_ok_and(|output| output == existing) {
                return match flag {
                    "plot" => Err(Error::setting(flag, format!("{name} is also where the report goes"))),
                    _ => Ok(Self::Output),
                };
            }
            if Handle::stderr().is_ok_and(|errors| errors == existing) {
                return Ok(Self::Errors);
            }
        }
        let destination = Self::behind(path).and_then(|destination| match &destination {
            Self::File(path) => check_writable(path).map(|()| destination),
            _ => Ok(destination),
        });
        destination.map_err(|error| Error::data(format!("cannot write {name}: {}", error.kind())))
    }

    /// Follows links one at a time, since the last may dangle.
    fn behind(mut path: PathBuf) -> io::Result<Self> {
        if fs::metadata(&path).is_ok_and(|found| !found.is_file() && !found.is_dir()) {
            return Ok(Self::Stream(path));
        }
        if path.to_string_lossy().ends_with(std::path::is_separator) {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        for _ in 0..MOST_LINKS {
            let name = path.file_name().ok_or(io::ErrorKind::IsADirectory)?;
            let folder = fs::canonicalize(folder_of(&path))?;
            path = folder.join(name);
            // The system lists a process's open files there, and the shell may have opened one to add to it.
            if folder.starts_with("/proc") || folder == Path::new("/dev/fd") {
                return fs::metadata(&path).map(|_| Self::Stream(path));
            }
            match fs::read_link(&path) {
                Ok(target) => path = folder.join(target),
                Err(_) => return Ok(Self::File(path)),
            }
        }
        Err(io::ErrorKind::InvalidFilename.into())
    }
}

/// The identity of the file at `path`. Nothing else is opened, as opening a pipe would wait for its other end.
fn regular_file(path: &Path) -> Option<Handle> {
    path.is_file().then(|| Handle::from_path(path).ok()).flatten()
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn check_writable(path: &Path) -> io::Result<()> {
    match fs::metadata(path) {
        Ok(old) if old.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
        Ok(old) if old.permissions().readonly() => Err(io::ErrorKind::PermissionDenied.into()),
        _ => tempfile::tempfile_in(folder_of(path)).map(drop),
    }
}

/// The draft has no name while it is written, so an interrupted run leaves nothing behind. Only a named file can be
/// renamed, and the copy that has a name for that moment is never more readable than the file that it replaces.
fn replace(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut draft = tempfile::tempfile_in(folder_of(path))?;
    write(&mut draft)?;
    draft.rewind()?;

    let mut builder = tempfile::Builder::new();
    builder.prefix(".permstat");
    let old = fs::metadata(path).ok();
    let mut copy = match old {
        // Only its owner can read this one.
        Some(_) => builder.tempfile_in(folder_of(path))?,
        // Opened as any new file is, so that it gets the user's usual permissions.
        None => builder.make_in(folder_of(path), |path| OpenOptions::new().write(true).create_new(true).open(path))?,
    };
    io::copy(&mut draft, copy.as_file_mut())?;
    if let Some(old) = old {
        copy.as_file().set_permissions(old.permissions())?;
    }
    copy.persist(path).map(drop).map_err(|error| error.error)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_draft_has_no_name_while_it_is_written() {
        let folder = tempfile::tempdir().unwrap();
        let interrupted = replace(&folder.path().join("out"), |out| {
            out.write_all(b"half")?;
            assert_eq!(fs::read_dir(folder.path())?.count(), 0);
            Err(io::ErrorKind::Interrupted.into())
        });
        assert!(interrupted.is_err() && fs::read_dir(folder.path()).unwrap().count() == 0);
    }
}
