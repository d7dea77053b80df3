//! What is open: a subject and its documents.

pub(crate) mod class_path;
pub(crate) mod document;
pub(crate) mod recovery;

use std::ops::{Index, IndexMut};
use std::path::Path;
use std::rc::Rc;

use crate::files;
use crate::present::subject::{self, Subject, Texts};
use crate::present::view::View;
use crate::source::limits::Limit;
use crate::source::{Problem, Result, Source};
use crate::timeline::settings::Settings;
use class_path::Folders;
use document::Document;

pub(crate) struct Workspace {
    pub subject: Subject,
    /// The program, listing, pattern, token rules or grammar.
    pub main: Document,
    /// What is matched, lexed or parsed, or what a program reads.
    pub input: Document,
    /// The lexer that goes with a grammar.
    pub rules: Option<Document>,
}

/// Names a document of a workspace, which can be indexed by each of its [`Workspace::parts`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Part {
    Main,
    Input,
    Rules,
}

/// What a file holds, going by its name.
pub(crate) fn subject_of(path: &Path) -> Result<Subject> {
    match files::extension(path).as_str() {
        "while" => Ok(Subject::Program),
        "j" | "class" => Ok(Subject::Listing),
        "grammar" | "bnf" | "ebnf" | "y" | "yy" | "mly" => Ok(Subject::Grammar),
        "automaton" | "jff" => Ok(Subject::OwnAutomaton),
        "tokens" | "mll" | "l" | "lex" => Ok(Subject::Lexer),
        _ => {
            refuse_foreign(path)?;
            Err(Problem::new(
                "whilst opens .while, .j, .class, .grammar, .bnf, .ebnf, .y, .mly, .tokens, .mll, .l, .lex, .automaton and .jff files",
            ))
        }
    }
}

/// A file of a kind that is known but not read would be misread as another kind.
pub(crate) fn refuse_foreign(path: &Path) -> Result<()> {
    let kind = match files::extension(path).as_str() {
        "g4" => "ANTLR's grammars (.g4)",
        "cf" => "BNFC's grammars (.cf)",
        "fun" => "programs in Fun (.fun)",
        "jj" => "JavaCC's grammars (.jj)",
        "cup" => "CUP's grammars (.cup)",
        _ => return Ok(()),
    };
    Err(Problem::new(format!("whilst does not read {kind}")))
}

impl Workspace {
    pub fn parts(&self) -> &'static [Part] {
        match self.rules {
            Some(_) => &[Part::Main, Part::Input, Part::Rules],
            None => &[Part::Main, Part::Input],
        }
    }

    fn find(&self, is_wanted: impl Fn(&Document) -> bool) -> Option<Part> {
        self.parts().iter().copied().find(|&part| is_wanted(&self[part]))
    }

    /// The document whose source has this name.
    pub fn part_named(&self, name: &str) -> Option<Part> {
        self.find(|document| document.source.name == name)
    }

    /// About how the files were decoded.
    pub fn warnings(&self) -> Vec<Problem> {
        self.parts().iter().filter_map(|&part| self[part].warning.clone()).collect()
    }

    pub fn first_unsaved(&self) -> Option<Part> {
        self.find(Document::is_unsaved)
    }

    /// Is this the file of one of the documents?
    pub fn has_open(&self, path: &Path) -> bool {
        self.find(|document| document.path().is_some_and(|own| files::is_same(own, path))).is_some()
    }

    pub fn check_sizes(&self, limit: Limit) -> Result<()> {
        for &part in self.parts() {
            limit.check(self[part].source.text.len())?;
        }
        Ok(())
    }

    pub fn texts(&self) -> Texts {
        Texts {
            main: self.main.source.clone(),
            input: self.input_text(),
            rules: self.rules.as_ref().map(|rules| rules.source.clone()),
            classes: Rc::new(Folders::new(self.main.path(), [])),
        }
    }

    /// A file loses its final line end, unless there is a lexer to decide what that means.
    fn input_text(&self) -> Option<Rc<Source>> {
        if self.input.is_missing() {
            return None;
        }
        let source = &self.input.source;
        let is_lexed = self.rules.is_some() || self.subject == Subject::Lexer;
        Some(match source.text.strip_suffix('\n') {
            Some(text) if !self.input.is_line() && !is_lexed => Source::new(&source.name, text),
            _ => source.clone(),
        })
    }

    /// Makes the view. A program is given the input document to read, as whole lines.
    pub fn open(&self, mut settings: Settings) -> Result<Box<dyn View>> {
        if let Some(input) = settings.input_mut() {
            input.text.clone_from(&self.input.source.text);
            if !input.text.is_empty() && !input.text.ends_with('\n') {
                input.text.push('\n');
            }
        }
        subject::open(&self.texts(), settings)
    }

    /// Keeps what a running program has been given, so that it is not asked for again.
    pub fn record_input(&mut self, mut settings: Settings) {
        if let Some(input) = settings.input_mut() {
            let lines = input.text.strip_suffix('\n').unwrap_or(&input.text);
            self.input.set_text(lines.into());
        }
    }
}

impl Index<Part> for Workspace {
    type Output = Document;

    fn index(&self, part: Part) -> &Document {
        match part {
            Part::Main => &self.main,
            Part::Input => &self.input,
            Part::Rules => self.rules.as_ref().expect("the part is one of this workspace"),
        }
    }
}

impl IndexMut<Part> for Workspace {
    fn index_mut(&mut self, part: Part) -> &mut Document {
        match part {
            Part::Main => &mut self.main,
            Part::Input => &mut self.input,
            Part::Rules => self.rules.as_mut().expect("the part is one of this workspace"),
        }
    }
}
