//! The one place where files are read and written.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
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

/// Writes the file whole or not at all, where that can be done without losing its links or its
/// owner. It is refused exactly where the shell would refuse it, or if the file is read-only.
pub(crate) fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    let written = link_target(path).and_then(|target| replace(&target, bytes));
    written.map_err(|error| unwritable(&error).within(&Source::new(path.to_string_lossy(), "")))
}

/// For its owner's eyes only, in a folder that is made if need be. It does not wait for the disk.
pub(crate) fn write_private(path: &Path, bytes: &[u8]) -> io::Result<()> {
    fs::create_dir_all(folder_of(path))?;
    let mut fresh = tempfile::NamedTempFile::new_in(folder_of(path))?;
    fresh.write_all(bytes)?;
    fresh.persist(path)?;
    Ok(())
}

/// Where symbolic links lead, even if there is nothing there yet.
fn link_target(path: &Path) -> io::Result<PathBuf> {
    const MOST_LINKS: usize = 40;
    // What is no plain file, such as `/dev/stdout`, may be a link that only the system can follow.
    if fs::metadata(path).is_ok_and(|metadata| !metadata.is_file()) {
        return Ok(path.into());
    }
    let mut target = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(next) = fs::read_link(&target) else { return Ok(target) };
        target = folder_of(&target).join(next);
    }
    Err(io::Error::other("its links go round in a circle"))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Writes a new file beside the old one, and renames it.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let fresh = || {
        tempfile::Builder::new()
            .prefix(".whilst")
            .make_in(folder_of(path), |path| File::create_new(path))
    };
    let mut fresh = match fs::metadata(path) {
        Err(_) => fresh()?,
        // A device or a pipe cannot be replaced, and has no old content to protect.
        Ok(old) if !old.is_file() => return fs::write(path, bytes),
        Ok(old) if old.permissions().readonly() => return Err(ErrorKind::PermissionDenied.into()),
        Ok(old) => {
            let file = File::options().write(true).open(path)?;
            match fresh() {
                Ok(fresh) if can_stand_for(&fresh.as_file().metadata()?, &old) => {
                    fresh.as_file().set_permissions(old.permissions())?;
                    fresh
                }
                Err(error) if error.kind() != ErrorKind::PermissionDenied => return Err(error),
                _ => return overwrite(file, bytes),
            }
        }
    };
    fresh.write_all(bytes)?;
    fresh.as_file().sync_all()?;
    fresh.persist(path)?;
    Ok(())
}

/// Would nothing be lost if the new file took the old one's name?
#[cfg(unix)]
fn can_stand_for(new: &Metadata, old: &Metadata) -> bool {
    use std::os::unix::fs::MetadataExt;
    old.nlink() == 1 && new.uid() == old.uid() && new.gid() == old.gid()
}

#[cfg(not(unix))]
fn can_stand_for(_: &Metadata, _: &Metadata) -> bool {
    true
}

/// The file is cut to length last, so that it is never empty on the way.
fn overwrite(mut file: File, bytes: &[u8]) -> io::Result<()> {
    file.write_all(bytes)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_all()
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
