//! What is open: a subject, its texts, and the files that they came from.

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::SystemTime;

use crate::files;
use crate::present::subject::{self, Subject, Texts};
use crate::present::view::View;
use crate::source::encoding::Encoding;
use crate::source::limits::{self, Limit};
use crate::source::{Problem, Result, Source};
use crate::timeline::settings::Settings;

/// Enough to notice that a file has been written.
type Stamp = Option<(SystemTime, u64)>;

fn stamp(path: &Path) -> Stamp {
    let metadata = std::fs::metadata(path).ok().filter(std::fs::Metadata::is_file)?;
    Some((metadata.modified().ok()?, metadata.len()))
}

pub(crate) struct Document {
    pub source: Rc<Source>,
    /// A pattern or an input typed on the command line: one line, and not worth saving.
    pub is_line: bool,
    /// An input that nobody has typed yet is no input, rather than an empty one.
    given: bool,
    path: Option<PathBuf>,
    encoding: Encoding,
    /// The text when it was last read or saved, and the file's stamp then.
    saved: (Rc<Source>, Stamp),
    /// The latest stamp that the user has been told about.
    noticed: Stamp,
}

pub(crate) enum Refresh {
    Reloaded,
    /// The file has changed, but so has the text on screen.
    Kept,
}

impl Document {
    pub fn built_in(name: &str, text: &str) -> Document {
        let source = Source::new(name, text);
        Document {
            saved: (source.clone(), None),
            source,
            is_line: false,
            given: true,
            path: None,
            encoding: Encoding::default(),
            noticed: None,
        }
    }

    pub fn line(name: &str, text: Option<&str>) -> Document {
        Document {
            is_line: true,
            given: text.is_some(),
            ..Document::built_in(name, text.unwrap_or_default())
        }
    }

    pub fn read(path: &Path, limit: Limit) -> Result<Document> {
        let stamp = stamp(path);
        let (source, encoding) = files::read(path, limit)?;
        let path = Some(path.to_owned()).filter(|_| stamp.is_some());
        Ok(Document {
            saved: (source.clone(), stamp),
            source,
            is_line: false,
            given: true,
            path,
            encoding,
            noticed: stamp,
        })
    }

    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    pub fn set_text(&mut self, text: String) {
        (self.source, self.given) = (Source::new(&self.source.name, text), true);
    }

    pub fn is_unsaved(&self) -> bool {
        !self.is_line
            && !Rc::ptr_eq(&self.source, &self.saved.0)
            && self.source.text != self.saved.0.text
    }

    /// Would saving lose what another program has written?
    pub fn is_stale(&self) -> bool {
        self.path().and_then(stamp).is_some_and(|now| Some(now) != self.saved.1)
    }

    pub fn save(&mut self, path: &Path) -> Result<()> {
        files::write(path, &self.encoding.encode(&self.source.text)?)?;
        (self.path, self.saved, self.noticed) =
            (Some(path.into()), (self.source.clone(), stamp(path)), stamp(path));
        Ok(())
    }

    /// Looks at the file again, and says what happened if it has changed.
    pub fn refresh(&mut self) -> Result<Option<Refresh>> {
        let Some((path, now)) = self
            .path()
            .and_then(|path| Some((path.to_owned(), stamp(path)?)))
            .filter(|(_, now)| Some(*now) != self.noticed)
        else {
            return Ok(None);
        };
        self.noticed = Some(now);
        if self.is_unsaved() {
            return Ok(Some(Refresh::Kept));
        }
        *self = Document::read(&path, limits::SCREEN_SOURCE_SIZE)?;
        Ok(Some(Refresh::Reloaded))
    }
}

pub(crate) struct Workspace {
    pub subject: Subject,
    /// The main text, then the input, then any lexer that goes with a grammar.
    pub documents: Vec<Document>,
}

pub(crate) const INPUT: usize = 1;

impl Subject {
    pub fn of_file(path: &Path) -> Result<Subject> {
        Ok(match files::extension(path).as_str() {
            "while" => Subject::Program,
            "j" => Subject::Listing,
            "grammar" | "y" | "yy" | "mly" => Subject::Grammar,
            "tokens" | "mll" => Subject::Lexer,
            _ => {
                return Err(Problem::new(
                    "whilst opens .while, .j, .grammar, .y, .mly, .tokens and .mll files",
                ));
            }
        })
    }

    /// Is its input read by a running program?
    pub fn runs(self) -> bool {
        matches!(self, Subject::Program | Subject::Listing)
    }
}

impl Workspace {
    pub fn texts(&self) -> Texts {
        let input = Some(&self.documents[INPUT]).filter(|input| input.given).map(|input| {
            match input.source.text.strip_suffix('\n') {
                // A lexer's own rules decide what a final line end means.
                Some(text)
                    if !input.is_line
                        && self.documents.len() < 3
                        && self.subject != Subject::Lexer =>
                {
                    Source::new(&input.source.name, text)
                }
                _ => input.source.clone(),
            }
        });
        Texts {
            main: self.documents[0].source.clone(),
            input,
            rules: self.documents.get(2).map(|rules| rules.source.clone()),
        }
    }

    pub fn open(&self, mut settings: Settings) -> Result<Box<dyn View>> {
        if let Some(input) = settings.input_mut() {
            input.text.clone_from(&self.documents[INPUT].source.text);
            if !input.text.is_empty() && !input.text.ends_with('\n') {
                input.text.push('\n');
            }
        }
        subject::open(&self.texts(), settings)
    }
}
