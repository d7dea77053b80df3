//! What an example is made of.

use crate::grammar::lr::Method;
use crate::present::subject::Subject;
use crate::present::view::StageKey;
use crate::regex::simplify::Simp;
use crate::timeline::settings::Settings;
use crate::workspace::Workspace;
use crate::workspace::document::Document;

pub(crate) struct Example {
    /// What `whilst examples` calls it.
    pub name: &'static str,
    pub title: &'static str,
    pub watch_for: &'static str,
    pub(super) subject: Subject,
    pub(super) main: Text,
    pub(super) input: Text,
    /// The lexer that goes with a grammar.
    pub(super) rules: Option<Text>,
    /// Where it opens.
    pub stage: StageKey,
    pub(super) choice: Choice,
}

#[derive(Clone, Copy)]
pub(super) enum Text {
    /// One of `progs/`, built into the program.
    File { name: &'static str, content: &'static str },
    /// As it would be typed on the command line.
    Line { name: &'static str, content: &'static str },
}

macro_rules! file {
    ($name:literal) => {
        $crate::gallery::example::Text::File {
            name: $name,
            content: include_str!(concat!("../../progs/", $name)),
        }
    };
}
pub(super) use file;

pub(super) const fn pattern(content: &'static str) -> Text {
    Text::Line { name: "pattern", content }
}

pub(super) const fn string(content: &'static str) -> Text {
    Text::Line { name: "string", content }
}

pub(super) const fn input(content: &'static str) -> Text {
    Text::Line { name: "input", content }
}

pub(super) const fn expression(content: &'static str) -> Text {
    Text::Line { name: "expression", content }
}

/// The one setting, if any, in which an example differs from the usual ones.
#[derive(Clone, Copy)]
pub(super) enum Choice {
    Usual,
    Simp(Simp),
    Method(Method),
    AmbiguousGrammar,
}

impl Text {
    pub fn name(self) -> &'static str {
        let (Text::File { name, .. } | Text::Line { name, .. }) = self;
        name
    }

    fn document(self) -> Document {
        match self {
            Text::File { name, content } => Document::built_in(name, content),
            Text::Line { name, content } => Document::line(name, Some(content)),
        }
    }
}

impl Example {
    pub fn workspace(&self) -> Workspace {
        Workspace {
            subject: self.subject,
            main: self.main.document(),
            input: self.input.document(),
            rules: self.rules.map(Text::document),
        }
    }

    pub fn settings(&self) -> Settings {
        let mut settings = self.subject.default_settings();
        match (self.choice, &mut settings) {
            (Choice::Usual, _) => {}
            (Choice::Simp(simp), Settings::Regex(regex)) => regex.simp = simp,
            (Choice::Method(method), Settings::Grammar(grammar)) => grammar.method = method,
            (Choice::AmbiguousGrammar, Settings::Program(program)) => program.ambiguous = true,
            _ => unreachable!("an example makes only a choice that its subject offers"),
        }
        settings
    }

    /// An ambiguous program is there for its trees, which the last step of parsing shows.
    pub fn opens_on_its_tree(&self) -> bool {
        matches!(self.choice, Choice::AmbiguousGrammar)
    }

    /// The text to start from.
    pub fn main_text(&self) -> &'static str {
        let (Text::File { content, .. } | Text::Line { content, .. }) = self.main;
        content
    }
}
