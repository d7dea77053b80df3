//! The stage of the combinators: a step for each thing that a parser does, and then `parse_all`.

use super::{Combinators, PARSE_ALL};
use crate::parser::count::{Calls, Count};
use crate::present::export::Figure;
use crate::present::grammar::counts::{count_text, trees_text};
use crate::present::kit::explanation::Explanation;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::pane::{Body, Pane};
use crate::present::kit::text::{Line, styled};
use crate::present::scene::{Look, Scene};
use crate::present::stage::Stage;
use crate::source::escape::grouped;
use crate::source::{Result, Span};
use crate::timeline::parsing::ParseTimeline;
use crate::timeline::{Direction, settled};

/// Its scene has the growing tree as its layout, and the parsers as its companion.
/// At the last step, the number of calls takes the place of the tree.
#[derive(Clone, Copy)]
pub(crate) struct Parse<'a> {
    pub parsing: &'a ParseTimeline,
    pub active: ActivePane,
}

/// The pane in which a step is said to happen.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ActivePane {
    Tree,
    Parsers,
}

impl<'a> Parse<'a> {
    pub fn at(self, step: usize) -> Combinators<'a> {
        Combinators { parsing: self.parsing, step }
    }

    /// Is this the last step, which keeps the results that have used up the input?
    pub fn is_parse_all(self, step: usize) -> bool {
        self.parsing.event(step).is_none()
    }

    /// The explanation of the last step, and the place of the error if the input is rejected.
    fn verdict(self) -> Result<(Explanation, Option<Span>)> {
        if let Ok(Some(problem)) | Err(problem) = settled(self.parsing.rejection())? {
            return Ok((Explanation::problem(&problem), problem.span));
        }
        let trees = trees_text(&self.parsing.trees()?.count);
        let why = format!("The results that leave no rest are the parse trees: {trees}.");
        Ok((Explanation::new(PARSE_ALL, why), None))
    }

    fn calls_pane(self) -> Pane<'a> {
        Pane::new("Calls", move |view| {
            let Some(CallCounts { memoised, naive }) = call_counts(self.parsing) else {
                let note = "The input is too long to count the calls without memoising.";
                return Body::note(note, view);
            };
            let reason = "Without a memo table, a sequence runs its next parser afresh for every \
                          result that it has so far.";
            let lines = [
                styled![Plain "Calls of a nonterminal's parser"],
                Line::default(),
                styled![Faint "with memoising     ", Number memoised],
                styled![Faint "without memoising  ", Number naive],
                Line::default(),
                styled![Faint reason],
            ];
            let wrapped = lines.into_iter().flat_map(|line| line.wrapped(view.width, view.glyphs));
            Body::of(wrapped.collect())
        })
    }
}

impl<'a> Stage<'a> for Parse<'a> {
    fn name(&self) -> &'static str {
        "Parse"
    }

    fn length(&self) -> Result<Option<usize>> {
        // A short parse is run to its end as soon as its first step is asked for.
        self.parsing.reach(0)?;
        Ok(self.parsing.steps())
    }

    fn reach(&self, step: usize) -> Result<Option<usize>> {
        self.parsing.reach(step).map(Some)
    }

    fn scene(&self, step: usize, _: Look<'a>) -> Result<Scene<'a>> {
        let moment = self.at(step);
        let (pane, (explanation, fault)) = if self.is_parse_all(step) {
            (self.calls_pane(), self.verdict()?)
        } else {
            let explanation = moment.explain().expect("a step before the last has an event");
            (moment.growing_tree(), (explanation, None))
        };
        let pane = pane.active(self.active == ActivePane::Tree);
        let companion = Some(moment.parsers().active(self.active == ActivePane::Parsers));
        Ok(Scene { companion, fault, ..Scene::new(pane, explanation).about(moment.span()) })
    }

    fn figures(&self, _: usize, _: Glyphs) -> Result<Vec<Figure>> {
        let steps = Figure::steps(|step| {
            let exists = self.parsing.reach(step).ok()? == step;
            if exists { self.at(step).explain() } else { None }
        })?;
        let mut figures = vec![self.at(0).set_figure()?, steps];
        if let Some(CallCounts { memoised, naive }) = call_counts(self.parsing) {
            let heading = ["with memoising", "without"];
            figures.push(Figure::table("Calls", &heading, [vec![memoised, naive]])?);
        }
        Ok(figures)
    }

    fn leap(&self, step: usize, direction: Direction) -> Result<usize> {
        Ok(self.parsing.leap(step, direction))
    }

    fn span(&self, step: usize) -> Option<Span> {
        self.at(step).span()
    }
}

/// How often the parsers of nonterminals are called, in words.
pub(crate) struct CallCounts {
    pub memoised: String,
    pub naive: String,
}

/// `None` if the input is too long for the calls to be counted.
pub(crate) fn call_counts(parsing: &ParseTimeline) -> Option<CallCounts> {
    let Calls { memoised, naive } = parsing.calls()?;
    let naive = match naive {
        Count::Infinite => "no end, as a rule is left-recursive".into(),
        Count::Finite(_) => count_text(naive),
    };
    Some(CallCounts { memoised: grouped(memoised), naive })
}
