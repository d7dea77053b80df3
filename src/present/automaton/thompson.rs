//! The Thompson stage: the NFA grows by a fragment a step.

use super::automata::Automata;
use super::exhibit::Exhibit;
use super::nfa::ShownNfa;
use crate::automata::thompson::Fragment;
use crate::present::export::Figure;
use crate::present::kit::explanation::Explanation;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::pane::Pane;
use crate::present::kit::text::styled;
use crate::present::regex::terms::folded_line;
use crate::present::scene::{Look, Scene};
use crate::present::stage::Stage;
use crate::regex::{self, Regex};
use crate::source::Result;
use crate::timeline::automaton::Kind;

/// So many constructors of a fragment's term stand beside the rule.
const TERM_BUDGET: usize = 14;

/// If a limit stops the construction, one more step says so.
pub(super) struct Thompson<'a>(pub Automata<'a>);

impl<'a> Stage<'a> for Thompson<'a> {
    fn name(&self) -> &'static str {
        "Thompson"
    }

    fn length(&self) -> Result<Option<usize>> {
        let built = self.0.timeline.thompson()?;
        Ok(Some(built.fragments.len() + usize::from(built.unfinished.is_some())))
    }

    fn scene(&self, step: usize, look: Look<'a>) -> Result<Scene<'a>> {
        let timeline = self.0.timeline;
        let built = timeline.thompson()?;
        let fragment = &built.fragments[step.min(built.fragments.len() - 1)];
        let explanation = match &built.unfinished {
            Some(problem) if step == built.fragments.len() => Explanation::problem(problem),
            _ => explain(fragment, look.glyphs),
        };
        let shown = ShownNfa::whole(&built.nfa, look.glyphs)
            .up_to(fragment)
            .marking(move |edge| fragment.edges.contains(&edge));
        let picture = shown.picture(&[fragment.start, fragment.accept]);
        let table = Pane::new("Table", move |view| {
            shown.grid(timeline).at(Some((fragment.start.index(), None))).body(view)
        });
        let exhibit = Exhibit { name: "NFA", picture, table, explanation, reading: None };
        Ok(exhibit.scene(self.0, Kind::Nfa, look))
    }

    fn figures(&self, _: usize, glyphs: Glyphs) -> Result<Vec<Figure>> {
        self.0.figures(Kind::Nfa, glyphs)
    }
}

fn explain(fragment: &Fragment, glyphs: Glyphs) -> Explanation {
    let (form, what_it_gets) = case(fragment.term);
    let term = folded_line(fragment.term, TERM_BUDGET, glyphs);
    let start = fragment.start.index();
    let accept = fragment.accept.index();
    Explanation::styled(
        styled![Rule "N(", Rule form, Rule ")  for  "].then(term),
        format!("This fragment, from state {start} to {accept}, {what_it_gets}."),
    )
}

/// The form of a term, and what the construction does for it.
fn case(term: Regex) -> (&'static str, &'static str) {
    use regex::Kind::{Alt, Not, One, Opt, Plus, Rec, Repeat, Seq, Set, Star, Zero};
    match term.kind() {
        Zero => ("0", "gets two states and no edge, so nothing gets through"),
        One => ("1", "gets an ε-edge, which reads nothing"),
        Set(_) => ("c", "gets two states and an edge that reads the character"),
        Seq(..) => (
            "r1 · r2",
            "needs nothing new: the first part's accepting state is the second part's start",
        ),
        Alt(..) => (
            "r1 + r2",
            "gets ε-edges from a new start into both parts, \
             and out of both to a new accepting state",
        ),
        Star(_) => (
            "r*",
            "gets ε-edges into and out of its body, one back for another round, \
             and one past it for no round",
        ),
        Plus(_) => ("r⁺", "is built like a star, but with no edge past the body"),
        Opt(_) => ("r?", "is built like a star, but with no edge back"),
        Repeat(..) => {
            ("r{n,m}", "is written out as copies of its body, since an automaton cannot count")
        }
        Rec(..) => ("(x: r)", "is just its body, since an automaton records nothing"),
        Not(_) => unreachable!("a complement has no fragment"),
    }
}
