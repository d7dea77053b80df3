//! The one place where files are read and written.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;
use std::rc::Rc;

use crate::source::encoding::{Encoding, decode};
use crate::source::limits::Limit;
use crate::source::{Problem, Result, Source};

pub(crate) const STANDARD_INPUT: &str = "<stdin>";

fn about(path: &Path, problem: Problem) -> Problem {
    problem.within(&Source::new(path.to_string_lossy(), ""))
}

fn failed(doing: &str, error: &io::Error) -> Problem {
    Problem::new(match error.kind() {
        io::ErrorKind::NotFound if doing == "read" => "there is no such file".into(),
        io::ErrorKind::NotFound => "cannot write: there is no such folder".into(),
        io::ErrorKind::IsADirectory => "this is a folder, not a file".into(),
        kind => format!("cannot {doing}: {kind}"),
    })
}

/// `-` is standard input.
pub(crate) fn read(path: &Path, limit: Limit) -> Result<(Rc<Source>, Encoding)> {
    let name = if path == Path::new("-") { Path::new(STANDARD_INPUT) } else { path };
    let (text, encoding) =
        bytes(path, limit).and_then(decode).map_err(|problem| about(name, problem))?;
    Ok((Source::new(name.to_string_lossy(), text), encoding))
}

fn bytes(path: &Path, limit: Limit) -> Result<Vec<u8>> {
    let unreadable = |error: io::Error| failed("read", &error);
    let (size, reader): (u64, Box<dyn Read>) = match fs::metadata(path) {
        _ if path == Path::new("-") => (0, Box::new(io::stdin())),
        Ok(metadata) if metadata.is_dir() => {
            return Err(unreadable(io::ErrorKind::IsADirectory.into()));
        }
        metadata => {
            (metadata.map_err(unreadable)?.len(), Box::new(File::open(path).map_err(unreadable)?))
        }
    };
    limit.check(size as usize)?;
    let mut bytes = Vec::with_capacity(size as usize + 1);
    reader.take(limit.most as u64 + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    limit.check(bytes.len()).map(|()| bytes)
}

/// Writes the file whole or not at all. A link stays a link, and permissions stay as they were.
pub(crate) fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    let replace = || {
        let existing = fs::metadata(path).ok();
        match &existing {
            // A device or a pipe cannot be replaced, and has no old content to protect.
            Some(metadata) if !metadata.is_file() => return fs::write(path, bytes),
            Some(metadata) if metadata.permissions().readonly() => {
                return Err(io::ErrorKind::PermissionDenied.into());
            }
            _ => {}
        }
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
        let folder = target
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty())
            .unwrap_or(Path::new("."));
        let mut fresh = tempfile::Builder::new()
            .prefix(".whilst")
            .make_in(folder, |path| File::create_new(path))?;
        if let Some(metadata) = existing {
            fresh.as_file().set_permissions(metadata.permissions())?;
        }
        fresh.write_all(bytes)?;
        fresh.as_file().sync_all()?;
        fresh.persist(target).map(drop).map_err(|refused| refused.error)
    };
    replace().map_err(|error| about(path, failed("write", &error)))
}

pub(crate) fn is_same(one: &Path, other: &Path) -> bool {
    fs::canonicalize(one).is_ok_and(|one| fs::canonicalize(other).is_ok_and(|other| one == other))
}

/// In lower case, or empty.
pub(crate) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
