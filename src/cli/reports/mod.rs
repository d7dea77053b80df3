//! What `regex`, `automaton`, `compare`, `combinator` and `grammar` print when they do not open the screen.

mod automaton;
mod combinator;
mod comparison;
mod grammar;
mod output;
mod regex;
mod search;

use std::rc::Rc;

use super::arguments::Look;
use super::console::warn;
use super::outcome::{Failure, Outcome};
use crate::grammar::reader::{self, Read};
use crate::present::automaton::AutomatonView;
use crate::present::combinator::CombinatorView;
use crate::present::comparison::ComparisonView;
use crate::present::export::Format;
use crate::present::grammar::GrammarView;
use crate::present::grammar::search::SearchView;
use crate::present::kit::glyphs::Glyphs;
use crate::present::regex::RegexView;
use crate::present::subject::Texts;
use crate::regex::language;
use crate::regex::syntax::read_pattern;
use crate::source::Source;
use crate::timeline::settings::{GrammarSettings, RegexSettings, Settings};
use output::verdict;

/// The formats, besides text, of a report that has no tree or graph in it.
const WITHOUT_DRAWINGS: &[Format] = &[Format::Json, Format::Latex];

/// `regex --quiet`, whose exit code is its whole answer.
pub(super) fn matches(texts: &Texts, settings: RegexSettings) -> Outcome {
    let pattern = read_pattern(&texts.main, "", settings.syntax)?;
    verdict(language::matches(pattern.regex, settings.simp, &string_of(texts).text)?)
}

/// Prints the report of the subject that the settings are for.
pub(super) fn print_report(
    texts: &Texts,
    settings: Settings,
    look: &Look,
    glyphs: Glyphs,
) -> Outcome {
    let string = texts.input.as_ref().map(|input| input.text.as_str());
    match settings {
        Settings::Regex(settings) => {
            let view = RegexView::new(&texts.main, &string_of(texts), settings)?;
            regex::report(&view, look.among(WITHOUT_DRAWINGS)?, glyphs)
        }
        Settings::Automaton(settings) => {
            let view = AutomatonView::of_pattern(&texts.main, &string_of(texts), settings)?;
            automaton::report(&view, string, look.format.unwrap_or_default(), glyphs)
        }
        Settings::OwnAutomaton(kind) => {
            let view = AutomatonView::of_file(&texts.main, &string_of(texts), kind)?;
            automaton::report(&view, string, look.format.unwrap_or_default(), glyphs)
        }
        Settings::Comparison(settings) => {
            let view = ComparisonView::new([texts.main.clone(), string_of(texts)], settings)?;
            comparison::report(&view, look.among(&[Format::Json])?, glyphs)
        }
        Settings::Combinator => {
            let view = CombinatorView::new(&texts.main, &string_of(texts))?;
            combinator::report(&view, look.among(WITHOUT_DRAWINGS)?, glyphs)
        }
        Settings::Grammar(settings) => report_grammar(texts, settings, look, glyphs),
        Settings::Program(_) | Settings::Listing(_) | Settings::Lexer(_) => {
            Err(Failure::Usage("only a pattern or a grammar has a report".into()))
        }
    }
}

fn report_grammar(
    texts: &Texts,
    settings: GrammarSettings,
    look: &Look,
    glyphs: Glyphs,
) -> Outcome {
    let reading = reader::read(&texts.main, settings.start.as_deref())?;
    warn(&reading.account.warnings);
    match reading.grammar {
        Read::ContextFree(read) => {
            let view = GrammarView::new(texts, read, reading.account, settings)?;
            warn(view.timeline.note_on_menhir()?.as_slice());
            grammar::report(&view, look.format.unwrap_or_default(), glyphs)
        }
        Read::Unrestricted(read) => {
            let view = SearchView::new(texts, read, settings)?;
            search::report(&view, look.among(WITHOUT_DRAWINGS)?, glyphs)
        }
    }
}

/// The string to match, which is empty if none was given.
fn string_of(texts: &Texts) -> Rc<Source> {
    texts.input.clone().unwrap_or_else(|| Source::new("string", ""))
}
