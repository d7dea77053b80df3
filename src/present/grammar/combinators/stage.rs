//! What the Combinators stage of a grammar and the Parse stage of a program have in common.

use super::moment::Moment;
use super::parse_all::{CallCounts, call_counts};
use super::question::which_rests;
use super::wording::{Wording, amount};
use super::working::working;
use crate::parser::stepping::{Pair, Step};
use crate::present::export::Figure;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::working::{Working, working_width};
use crate::present::predict::Question;
use crate::source::{Result, Span};
use crate::timeline::parsing::ParseTimeline;

/// The columns of a result or a rest in an export.
const EXPORTED_TEXT: usize = 60;
/// The screen for which an exported working is worded.
const EXPORTED_SCREEN: usize = 100;

#[derive(Clone, Copy)]
pub(crate) struct Combinators<'a> {
    pub parsing: &'a ParseTimeline,
}

impl Combinators<'_> {
    pub const ASKS_FOR: &'static str = "the rests that a call returns";

    pub fn length(self) -> Result<Option<usize>> {
        // A short parse is run to its end as soon as its first step is asked for.
        self.parsing.reach(0)?;
        Ok(self.parsing.steps())
    }

    /// `None` for `parse_all`, whose verdict is the stage's to give.
    pub fn working(self, step: usize, screen_width: usize, glyphs: Glyphs) -> Option<Working> {
        let run = self.parsing.run();
        let now = Moment::new(&run, step, glyphs);
        Some(working(now, self.parsing.step(step)?, working_width(screen_width)))
    }

    /// What the step's longest result has read, or else the token at which its call stands.
    pub fn span(self, step: usize) -> Option<Span> {
        let taken = self.parsing.step(step)?;
        let sentence = &self.parsing.sentence;
        if let Step::Failure { first, .. } = taken
            && let Ok(attempt) = self.parsing.run().sequence(first, step)
            && let Some(failed) = attempt.applications.last()
        {
            return Some(sentence.span(failed.start as usize));
        }
        Some(match self.returned_at(step).first() {
            Some(longest) => sentence.stretch(longest.tokens.clone()),
            None => sentence.span(self.parsing.run()[taken.call()].start as usize),
        })
    }

    pub fn question(self, step: usize, glyphs: Glyphs) -> Option<Question> {
        let run = self.parsing.run();
        let say = Wording { run: &run, glyphs };
        let (parser, call) = match self.parsing.step(step)? {
            Step::Return(call) => (say.name(call), call),
            Step::Sequence(trial) | Step::Failure { first: trial, .. } => {
                (say.alternative(trial), trial.call)
            }
            Step::Call(_) | Step::ComeBack(_) => return None,
        };
        let ends = self.returned_at(step).iter().map(|pair| pair.tokens.end as usize).collect();
        let places = run[call].start as usize..=run.sentence.len();
        which_rests(&parser, places, ends, |place| say.cited_rest(place as u32))
    }

    /// The start symbol's set, the first steps, and the numbers of calls.
    pub fn figures(self, glyphs: Glyphs) -> Result<Vec<Figure>> {
        self.parsing.reach(usize::MAX)?;
        let run = self.parsing.run();
        let mut figures = Vec::new();
        if let Some(call) = run.outcome() {
            let say = Wording { run: &run, glyphs };
            let row = |pair: Pair| {
                let result = say.result(&pair, EXPORTED_TEXT);
                let rest = say.rest(pair.tokens.end, EXPORTED_TEXT);
                vec![result.plain(), rest.plain(), amount(pair.count, "tree")]
            };
            let title = format!("What {} returns", say.name(call).plain());
            let rows = run.set_of(call).into_iter().map(row);
            figures.push(Figure::table(title, &["result", "rest", "trees"], rows)?);
        }
        figures.push(Figure::steps(|step| self.working(step, EXPORTED_SCREEN, glyphs))?);
        if let Some(CallCounts { memoised, naive }) = call_counts(self.parsing) {
            let heading = ["with memoising", "without"];
            figures.push(Figure::table("Calls", &heading, [vec![memoised, naive]])?);
        }
        Ok(figures)
    }
}
