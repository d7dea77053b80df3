//! The one place where files are read and written.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::Path;
use std::rc::Rc;

use crate::jvm::krakatau;
use crate::source::encoding::{Charset, Decoded, Encoding, decode};
use crate::source::limits::Limit;
use crate::source::{Problem, Result, Source};

/// What messages call it.
pub(crate) const STANDARD_INPUT: &str = "<stdin>";

const FOLDER: &str = "this is a folder, not a file";

/// Does the path stand for standard input or output?
pub(crate) fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

/// Such a file is read as its disassembly, which must never be saved over it.
pub(crate) fn is_class_file(path: &Path) -> bool {
    extension(path) == "class"
}

/// A file to read. `-` is standard input.
#[derive(Clone, Copy)]
pub(crate) struct Origin<'a> {
    pub path: &'a Path,
    /// If the user has named one.
    pub charset: Option<Charset>,
}

pub(crate) struct Contents {
    pub source: Rc<Source>,
    /// To save it in.
    pub encoding: Encoding,
    pub warning: Option<Problem>,
}

pub(crate) fn read(Origin { path, charset }: Origin, limit: Limit) -> Result<Contents> {
    let (name, bytes) = if is_standard_stream(path) {
        (STANDARD_INPUT.into(), read_up_to(limit, io::stdin(), 0))
    } else {
        (path.to_string_lossy(), read_file(path, limit))
    };
    let decoded = |bytes: Vec<u8>| {
        if !is_class_file(path) {
            return decode(bytes, charset);
        }
        Ok(Decoded {
            text: krakatau::disassembled(&bytes)?,
            encoding: Encoding::default(),
            warning: None,
        })
    };
    match bytes.and_then(decoded) {
        Ok(Decoded { text, encoding, warning }) => {
            let source = Source::new(name, text);
            Ok(Contents { warning: warning.map(|own| own.within(&source)), source, encoding })
        }
        Err(problem) => Err(problem.within(&Source::new(name, ""))),
    }
}

fn read_file(path: &Path, limit: Limit) -> Result<Vec<u8>> {
    let metadata = fs::metadata(path).map_err(|error| unreadable(&error))?;
    if metadata.is_dir() {
        return Err(Problem::new(FOLDER));
    }
    let file = File::open(path).map_err(|error| unreadable(&error))?;
    let size = metadata.len() as usize;
    limit.check(size)?;
    read_up_to(limit, file, size)
}

/// A pipe or a device may hold more than was expected, or never end.
fn read_up_to(limit: Limit, reader: impl Read, expected_size: usize) -> Result<Vec<u8>> {
    // With a byte to spare, finding the end does not make the buffer grow.
    let mut bytes = Vec::with_capacity(expected_size + 1);
    let one_too_many = limit.most as u64 + 1;
    reader.take(one_too_many).read_to_end(&mut bytes).map_err(|error| unreadable(&error))?;
    limit.check(bytes.len())?;
    Ok(bytes)
}

fn unreadable(error: &io::Error) -> Problem {
    match error.kind() {
        ErrorKind::NotFound => Problem::new("there is no such file"),
        ErrorKind::IsADirectory => Problem::new(FOLDER),
        kind => Problem::new(format!("cannot read: {kind}")),
    }
}

/// Writes the file whole or not at all. A link stays a link, and permissions stay as they were.
pub(crate) fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    replace(path, bytes)
        .map_err(|error| unwritable(&error).within(&Source::new(path.to_string_lossy(), "")))
}

/// Writes a new file beside the old one, and renames it.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if let Some(metadata) = &existing {
        if !metadata.is_file() {
            // A device or a pipe cannot be replaced, and has no old content to protect.
            return fs::write(path, bytes);
        }
        if metadata.permissions().readonly() {
            return Err(ErrorKind::PermissionDenied.into());
        }
    }
    // A file that does not exist yet is no link.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let folder = match target.parent() {
        Some(folder) if !folder.as_os_str().is_empty() => folder,
        _ => Path::new("."),
    };
    let mut fresh = tempfile::Builder::new()
        .prefix(".whilst")
        .make_in(folder, |path| File::create_new(path))?;
    if let Some(metadata) = existing {
        fresh.as_file().set_permissions(metadata.permissions())?;
    }
    fresh.write_all(bytes)?;
    fresh.as_file().sync_all()?;
    fresh.persist(target)?;
    Ok(())
}

fn unwritable(error: &io::Error) -> Problem {
    match error.kind() {
        ErrorKind::NotFound => Problem::new("cannot write: there is no such folder"),
        ErrorKind::IsADirectory => Problem::new(FOLDER),
        kind => Problem::new(format!("cannot write: {kind}")),
    }
}

/// Do both paths lead to one existing file?
pub(crate) fn is_same(one: &Path, other: &Path) -> bool {
    match (fs::canonicalize(one), fs::canonicalize(other)) {
        (Ok(one), Ok(other)) => one == other,
        _ => false,
    }
}

/// In lower case, or empty.
pub(crate) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
