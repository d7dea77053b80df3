//! The subjects that can be on show, and the view that each gets.

use std::rc::Rc;

use super::grammar::search;
use super::view::View;
use super::{automaton, combinator, comparison, grammar, jvm, lexer, program, regex};
use crate::grammar::reader::{self, Read};
use crate::jvm::load::ClassPath;
use crate::source::{Result, Source};
use crate::timeline::automaton::Kind;
use crate::timeline::settings::{
    AutomatonSettings, ComparisonSettings, GrammarSettings, LexerSettings, ProgramSettings,
    RegexSettings, Settings, TypedInput,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Subject {
    /// A WHILE program, from its first derivative to the last instruction of its run.
    Program,
    Regex,
    Automaton,
    /// One that the user has written down, where `Automaton` starts from a pattern.
    OwnAutomaton,
    /// Its second text is the other thing to compare.
    Comparison,
    Lexer,
    Grammar,
    /// An expression of parser combinators.
    Combinator,
    /// A class in assembly language, or a class file.
    Listing,
}

impl Subject {
    /// Is its input read by a running program?
    pub fn runs(self) -> bool {
        matches!(self, Subject::Program | Subject::Listing)
    }

    /// What it is opened with if no flag says otherwise.
    pub fn default_settings(self) -> Settings {
        match self {
            Subject::Program => Settings::Program(ProgramSettings::default()),
            Subject::Listing => Settings::Listing(TypedInput::default()),
            Subject::Regex => Settings::Regex(RegexSettings::default()),
            Subject::Automaton => Settings::Automaton(AutomatonSettings::default()),
            Subject::OwnAutomaton => Settings::OwnAutomaton(Kind::default()),
            Subject::Comparison => Settings::Comparison(ComparisonSettings::default()),
            Subject::Combinator => Settings::Combinator,
            Subject::Lexer => Settings::Lexer(LexerSettings::default()),
            Subject::Grammar => Settings::Grammar(GrammarSettings::default()),
        }
    }
}

/// The texts that a view is made from.
#[derive(Clone)]
pub(crate) struct Texts {
    pub main: Rc<Source>,
    /// The string to match, lex or parse.
    pub input: Option<Rc<Source>>,
    /// The lexer that goes with a grammar.
    pub rules: Option<Rc<Source>>,
    /// The other classes of a listing.
    pub classes: Rc<dyn ClassPath>,
}

/// The view of the subject that the settings are for.
pub(crate) fn open(texts: &Texts, settings: Settings) -> Result<Box<dyn View>> {
    let main = &texts.main;
    let input = texts.input.clone().unwrap_or_else(|| Source::new("input", ""));
    Ok(match settings {
        Settings::Program(settings) => Box::new(program::ProgramView::new(main, settings)?),
        Settings::Listing(input) => Box::new(jvm::ListingView::new(main, &*texts.classes, input)?),
        Settings::Regex(settings) => Box::new(regex::RegexView::new(main, &input, settings)?),
        Settings::Automaton(settings) => {
            Box::new(automaton::AutomatonView::of_pattern(main, &input, settings)?)
        }
        Settings::OwnAutomaton(kind) => {
            Box::new(automaton::AutomatonView::of_file(main, &input, kind)?)
        }
        Settings::Comparison(settings) => {
            Box::new(comparison::ComparisonView::new([main.clone(), input], settings)?)
        }
        Settings::Combinator => Box::new(combinator::CombinatorView::new(main, &input)?),
        Settings::Lexer(settings) => Box::new(lexer::LexerView::new(main, &input, settings)?),
        Settings::Grammar(settings) => {
            let reading = reader::read(main, settings.start.as_deref())?;
            match reading.grammar {
                Read::ContextFree(grammar) => {
                    Box::new(grammar::GrammarView::new(texts, grammar, reading.account, settings)?)
                }
                Read::Unrestricted(grammar) => {
                    Box::new(search::SearchView::new(texts, grammar, settings)?)
                }
            }
        }
    })
}
