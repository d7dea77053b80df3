//! One open text, and the file that it came from.

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::SystemTime;

use crate::files::{self, Contents, Origin};
use crate::source::encoding::{Charset, Encoding};
use crate::source::limits::{self, Limit};
use crate::source::{Problem, Result, Source};

/// Enough to notice that a file has been written.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Stamp {
    modified: SystemTime,
    length: u64,
}

impl Stamp {
    /// Only a regular file has one.
    fn of(path: &Path) -> Option<Stamp> {
        let metadata = std::fs::metadata(path).ok()?;
        if !metadata.is_file() {
            return None;
        }
        Some(Stamp { modified: metadata.modified().ok()?, length: metadata.len() })
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    File,
    /// A pattern or an input as typed on the command line: one line, and not worth saving.
    Line,
    /// A line that nobody has typed yet, which is not the same as an empty one.
    MissingLine,
}

pub(crate) struct Document {
    pub source: Rc<Source>,
    kind: Kind,
    /// Where it is saved. A built-in text or a pipe has no such place.
    path: Option<PathBuf>,
    encoding: Encoding,
    given_charset: Option<Charset>,
    /// About how its bytes were read.
    pub warning: Option<Problem>,
    /// The text when it was last read or saved.
    saved: Rc<Source>,
    /// The stamp of the file at that time.
    saved_stamp: Option<Stamp>,
    /// The latest stamp that the user has been told about.
    noticed_stamp: Option<Stamp>,
}

/// What a fresh look at the file has found.
pub(crate) enum Refresh {
    Unchanged,
    Reloaded,
    /// The file has changed, but so has the text on screen.
    Kept,
    Deleted,
}

impl Document {
    fn new(source: Rc<Source>, kind: Kind) -> Document {
        Document {
            saved: source.clone(),
            source,
            kind,
            path: None,
            encoding: Encoding::default(),
            given_charset: None,
            warning: None,
            saved_stamp: None,
            noticed_stamp: None,
        }
    }

    pub fn built_in(name: &str, text: &str) -> Document {
        Document::new(Source::new(name, text), Kind::File)
    }

    pub fn line(name: &str, text: Option<&str>) -> Document {
        match text {
            Some(text) => Document::new(Source::new(name, text), Kind::Line),
            None => Document::new(Source::new(name, ""), Kind::MissingLine),
        }
    }

    pub fn read(origin: Origin, limit: Limit) -> Result<Document> {
        // Taken first, so that a write during the reading is noticed.
        let stamp = Stamp::of(origin.path);
        let Contents { source, encoding, warning } = files::read(origin, limit)?;
        Ok(Document {
            path: stamp.map(|_| origin.path.to_owned()),
            encoding,
            given_charset: origin.charset,
            warning,
            saved_stamp: stamp,
            noticed_stamp: stamp,
            ..Document::new(source, Kind::File)
        })
    }

    pub fn is_line(&self) -> bool {
        self.kind != Kind::File
    }

    pub fn is_missing(&self) -> bool {
        self.kind == Kind::MissingLine
    }

    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    pub fn set_text(&mut self, text: String) {
        self.source = Source::new(&self.source.name, text);
        if self.is_missing() {
            self.kind = Kind::Line;
        }
    }

    /// Would closing it lose anything?
    pub fn is_unsaved(&self) -> bool {
        self.is_edited() || (self.home().is_some() && self.noticed_stamp.is_none())
    }

    pub fn is_edited(&self) -> bool {
        // Every frame asks, so a text that has not been touched is not compared.
        let is_touched = !Rc::ptr_eq(&self.source, &self.saved);
        !self.is_line() && is_touched && self.source.text != self.saved.text
    }

    /// Would saving lose what another program has written?
    pub fn is_stale(&self) -> bool {
        let stamp = self.path().and_then(Stamp::of);
        stamp.is_some() && stamp != self.saved_stamp
    }

    /// Does the encoding of its file have all the characters of the text?
    pub fn fits_its_encoding(&self) -> bool {
        self.encoding.encode(&self.source.text).is_ok()
    }

    pub fn turn_to_utf8(&mut self) {
        self.encoding.turn_to_utf8();
        self.given_charset = None;
    }

    /// Where it is saved unless the user names another place.
    pub fn home(&self) -> Option<&Path> {
        self.path().filter(|path| !files::is_class_file(path))
    }

    pub fn save(&mut self, path: &Path) -> Result<()> {
        if files::is_class_file(path) {
            return Err(Problem::new("a text cannot be saved as a class file")
                .hint("give it a name that ends in .j"));
        }
        files::write(path, &self.encoding.encode(&self.source.text)?)?;
        self.path = Some(path.into());
        self.saved = self.source.clone();
        self.saved_stamp = Stamp::of(path);
        self.noticed_stamp = self.saved_stamp;
        Ok(())
    }

    /// Reads the file again if it has changed, unless that would lose an edit.
    pub fn refresh(&mut self) -> Result<Refresh> {
        let Some(path) = &self.path else { return Ok(Refresh::Unchanged) };
        let stamp = Stamp::of(path);
        if stamp == self.noticed_stamp {
            return Ok(Refresh::Unchanged);
        }
        self.noticed_stamp = stamp;
        if stamp.is_none() {
            return Ok(Refresh::Deleted);
        }
        if self.is_edited() {
            return Ok(Refresh::Kept);
        }
        *self = Document::read(
            Origin { path, charset: self.given_charset },
            limits::SCREEN_SOURCE_SIZE,
        )?;
        Ok(Refresh::Reloaded)
    }
}
