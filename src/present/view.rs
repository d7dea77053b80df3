//! A view puts a timeline on the screen: it names the stages, and makes a scene for each step.

use std::collections::BTreeSet;
use std::rc::Rc;

use num_bigint::BigUint;

use super::export::Figure;
use super::grammar::{self, search};
use super::kit::text::{Line, Role, styled};
use super::predict::Question;
use super::scene::{Look, Scene};
use super::{automaton, jvm, lexer, program, regex};
use crate::grammar::draft::{self, Read};
use crate::source::{Problem, Result, Source, Span, progress};
use crate::timeline::settings::Settings;

/// Steps count from 0 here, and from 1 on the screen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Position {
    pub stage: usize,
    pub step: u64,
}

#[derive(Clone, Copy)]
pub(crate) struct Stage {
    pub key: char,
    pub name: &'static str,
}

pub(super) fn stages(first_key: u8, names: &[&'static str]) -> Vec<Stage> {
    names.iter().zip(first_key..).map(|(&name, key)| Stage { key: key.into(), name }).collect()
}

/// What a view may offer besides moving about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Command {
    Simplification,
    Ambiguity,
    Method,
    OtherAction,
    /// The next or previous tree or conflict.
    Next,
    Previous,
}

pub(crate) enum Reply {
    Go(Position),
    /// The view has to be made again with these settings.
    Reopen(Box<Settings>),
    Say(String),
}

pub(crate) trait View {
    /// What is on show, and the choices in force.
    fn title(&self) -> Line;
    fn stages(&self) -> Vec<Stage>;
    fn settings(&self) -> Settings;

    /// Does the work needed to show `at`, and gives the last step of its stage up to there.
    /// `None` means that the stage has no steps, as after an error in an earlier one.
    fn reach(&self, at: Position) -> Result<Option<u64>>;

    /// The number of steps in a stage, if that is known yet.
    fn length(&self, stage: usize) -> Option<u64>;

    /// `at` must have been reached.
    fn scene<'a>(&'a self, at: Position, look: Look<'a>) -> Result<Scene<'a>>;

    fn figures(&self, at: Position) -> Result<Vec<Figure>>;

    /// Where a large step leads. Past the end of the stage, it leads into the next.
    fn leap(&self, at: Position, forward: bool) -> Result<u64> {
        Ok(if forward { at.step + 1 } else { at.step.saturating_sub(1) })
    }

    /// The step at which to enter `stage` when coming from `at` by its key.
    fn counterpart(&self, _at: Position, _stage: usize) -> Result<u64> {
        Ok(0)
    }

    /// Why a stage has no steps.
    fn why_empty(&self, _stage: usize) -> String {
        "an earlier stage ends in an error".into()
    }

    /// The commands that work here, each with a word for the footer.
    fn offers(&self, _at: Position) -> Vec<(Command, &'static str)> {
        Vec::new()
    }

    /// Only called with a command on offer.
    fn command(&mut self, _command: Command, at: Position) -> Result<Reply> {
        Ok(Reply::Go(at))
    }

    /// Makes the tree with this index the chosen one.
    fn choose_tree(&mut self, _index: BigUint, _at: Position) -> Result<Reply> {
        Ok(Reply::Say("There are no trees to choose from here.".into()))
    }

    /// What predict mode asks before it shows `next`.
    fn question(&self, _next: Position) -> Option<Question> {
        None
    }

    /// The text whose lines can have breakpoints.
    fn source(&self) -> Option<&Rc<Source>> {
        None
    }

    /// The part of that text that a step is about.
    fn span(&self, _at: Position) -> Option<Span> {
        None
    }

    /// The next or previous step of the stage that comes to one of `lines`, or else that end of the stage.
    fn find_breakpoint(&self, at: Position, lines: &BTreeSet<usize>, forward: bool) -> Result<u64> {
        scan_for_breakpoint(self, at, lines, forward)
    }

    fn awaits_input(&self, _at: Position) -> bool {
        false
    }

    /// Gives a running program a line of input, or with `None` the end of it.
    fn supply(&mut self, _line: Option<&str>) {}

    /// The first error in the texts, for the editor to show.
    fn error(&self) -> Option<Problem> {
        None
    }
}

pub(super) fn scan_for_breakpoint(
    view: &(impl View + ?Sized),
    at: Position,
    lines: &BTreeSet<usize>,
    forward: bool,
) -> Result<u64> {
    let line =
        |step: u64| Some(view.source()?.line_of(view.span(Position { step, ..at })?.start()));
    let mut step = at.step;
    loop {
        progress::tick("looking for a breakpoint", step as usize, None)?;
        let next = if forward {
            view.reach(Position { step: step + 1, ..at })?.unwrap_or(step)
        } else {
            step.saturating_sub(1)
        };
        if next == step
            || (line(next).is_some_and(|line| lines.contains(&line))
                && (next == 0 || line(next - 1) != line(next)))
        {
            return Ok(next);
        }
        step = next;
    }
}

/// For a banner: one warning with its hint, or the first few on a line each.
pub(super) fn warning_lines(warnings: &[Problem], width: usize) -> Vec<Line> {
    const MOST_LINES: usize = 3;
    let sign = || styled![Warning " ! "];
    if let [only] = warnings {
        let hint = only.hint.as_ref().map(|hint| format!("; {hint}")).unwrap_or_default();
        let text = Line::prose(Role::Warning, &format!("{}{hint}", only.message));
        return crate::present::kit::text::labelled(sign(), text, width)
            .into_iter()
            .take(2)
            .collect();
    }
    let line = |(index, warning): (usize, &Problem)| {
        let hidden = if index + 1 == MOST_LINES { warnings.len() - MOST_LINES } else { 0 };
        let more = styled![Warning if hidden > 0 { format!(" (and {hidden} more)") } else { String::new() }];
        sign()
            .then(Line::prose(Role::Warning, &warning.message))
            .clipped(width.saturating_sub(more.width()))
            .then(more)
    };
    warnings.iter().take(MOST_LINES).enumerate().map(line).collect()
}

/// The last part of a path.
pub(super) fn file_name(source: &Source) -> &str {
    source.name.rsplit(['/', '\\']).next().unwrap_or_default()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Subject {
    Program,
    Regex,
    Automaton,
    Lexer,
    Grammar,
    Listing,
}

impl Subject {
    pub fn default_settings(self) -> Settings {
        match self {
            Subject::Program => Settings::Program(Default::default()),
            Subject::Listing => Settings::Listing(Default::default()),
            Subject::Regex => Settings::Regex(Default::default()),
            Subject::Automaton => Settings::Automaton(Default::default()),
            Subject::Lexer => Settings::Lexer(Default::default()),
            Subject::Grammar => Settings::Grammar(Default::default()),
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
}

pub(crate) fn open(texts: &Texts, settings: Settings) -> Result<Box<dyn View>> {
    let main = &texts.main;
    let input = texts.input.clone().unwrap_or_else(|| Source::new("input", ""));
    Ok(match settings {
        Settings::Program(settings) => Box::new(program::ProgramView::new(main, settings)?),
        Settings::Listing(input) => Box::new(jvm::ListingView::new(main, input)?),
        Settings::Regex(settings) => Box::new(regex::RegexView::new(main, &input, settings)?),
        Settings::Automaton(settings) => {
            Box::new(automaton::AutomatonView::new(main, &input, settings)?)
        }
        Settings::Lexer(settings) => Box::new(lexer::LexerView::new(main, &input, settings)?),
        Settings::Grammar(settings) => {
            let reading = draft::read(main, settings.start.as_deref())?;
            match reading.grammar {
                Read::ContextFree(grammar) => Box::new(grammar::GrammarView::new(
                    texts,
                    grammar,
                    reading.manner,
                    reading.warnings,
                    settings,
                )?),
                Read::Unrestricted(grammar) => {
                    Box::new(search::SearchView::new(texts, grammar, settings)?)
                }
            }
        }
    })
}
