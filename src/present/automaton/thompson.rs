//! The Thompson stage: the NFA grows by a fragment a step.

use std::rc::Rc;

use super::automata::Automata;
use super::edges::{self, EdgeList};
use super::nfa::ShownNfa;
use super::notation::{arrows, stopped, term_signs};
use super::{shape, table};
use crate::automata::nfa::{Edge, Nfa};
use crate::automata::thompson::{self, Fragment};
use crate::automata::{NfaEdge, NfaState};
use crate::present::export::Figure;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::graph::Extent;
use crate::present::kit::layout::arranged;
use crate::present::kit::pane::{Body, POINTER, Pane, Viewport};
use crate::present::kit::sign::Sign;
use crate::present::kit::text::{Line, Mark, Role, labelled, styled};
use crate::present::kit::working::Working;
use crate::present::regex::terms::{Style, folded_line};
use crate::present::scene::{Look, Scene};
use crate::present::stage::Stage;
use crate::regex::{self, Count};
use crate::source::Result;
use crate::source::escape::counted;
use crate::timeline::automaton::Kind;

/// So many constructors of a fragment's term are shown in its pane, and in the working.
const PANE_BUDGET: usize = 50;
const WORKING_BUDGET: usize = 30;
const UNFOLDED_SIZE: usize = 8;
/// The rules' names for the parts of a fragment.
const PART_NAMES: [&str; 2] = ["R", "S"];
/// No fragment adds edges to more states.
const MOST_SOURCES: usize = 3;
/// In a pattern of more fragments, the part of the step is not marked.
const MOST_MARKED: usize = 60;
/// So many copies of a repeated part are listed.
const MOST_COPIES: usize = 5;
/// The key explains so many states that wait for their edges.
const MOST_LOOSE: usize = 4;

/// If a limit stops the construction, one more step says so.
pub(super) struct Thompson<'a>(pub Automata<'a>);

/// A fragment, among those that are not yet part of a larger one.
struct Joining<'a> {
    nfa: &'a Nfa,
    waiting: Vec<&'a Fragment>,
    parts: Vec<&'a Fragment>,
    new: &'a Fragment,
}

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
        let number = step.min(built.fragments.len() - 1);
        let new = &built.fragments[number];
        let fragments =
            |indexes: Vec<usize>| indexes.into_iter().map(|own| &built.fragments[own]).collect();
        let waiting = fragments(built.outermost(0..new.older));
        let parts = fragments(built.parts_of(number));
        let joining = Rc::new(Joining { nfa: &built.nfa, waiting, parts, new });
        let working = match &built.unfinished {
            Some(problem) if step > number => stopped(problem),
            None if number + 1 == built.fragments.len() => joining.last_working(look.glyphs),
            _ => joining.working(look.glyphs),
        };

        let mut whole = ShownNfa::whole(&built.nfa, look.glyphs).shaped_by(built);
        whole.is_finished = built.unfinished.is_none();
        let framed = new.start.index()..new.accept.index() + 1;
        let drawing =
            self.0.drawing_of(whole.picture(&[]).with_frame(framed.clone()), Kind::Nfa, look);
        let shown = whole.up_to(new).marking(move |edge| new.edges.contains(&edge));
        let picture = shown.picture(&[]).with_frame(framed).with_focus(Some(new.accept.index()));
        let ends = joining.ends();
        let fragments = Pane::new("Fragments", move |view| joining.clone().body(view)).active(true);
        let layout = if let Some(fit) = drawing.fit(Extent { width: look.width, height: 0 }) {
            drawing.with(fit, picture, fragments.extra())
        } else {
            let list = EdgeList::new(shown.clone(), ends, look);
            let panes = if list.is_whole() {
                arranged!(Beside: fragments.wide(list.width_beside(look)), list.pane())
            } else {
                let current = Some((new.start.index(), None));
                let all = move |view| table::body(shown.grid(timeline).at(current), view);
                arranged!(Beside: fragments, list.pane(), Pane::new("Table", all).extra())
            };
            drawing.over(picture, panes, edges::lines_for_list(look))
        };
        let mut scene = self.0.scene(
            layout,
            working.keyed(loose_states(built, number)).keyed(term_signs()),
            look,
        );
        if built.unfinished.is_none() && built.fragments.len() <= MOST_MARKED {
            let term = shape::pattern(built, built.fragments.len() - 1, number, look.glyphs);
            scene.banner = self.0.banner_with(term, look);
        }
        Ok(scene)
    }

    fn figures(&self, _: usize, glyphs: Glyphs) -> Result<Vec<Figure>> {
        self.0.figures(Kind::Nfa, glyphs)
    }
}

impl<'a> Joining<'a> {
    /// The parts that are listed. Of many copies, those are the last.
    fn listed_parts(&self) -> &[&'a Fragment] {
        &self.parts[self.parts.len().saturating_sub(MOST_COPIES)..]
    }

    /// The first and last states of the new fragment and of its parts.
    fn ends(&self) -> Vec<NfaState> {
        let fragments = self.listed_parts().iter().chain([&self.new]);
        fragments.flat_map(|fragment| [fragment.start, fragment.accept]).collect()
    }

    fn has_copies(&self) -> bool {
        matches!(self.new.term.kind(), regex::Kind::Repeat(..))
    }

    fn working(&self, glyphs: Glyphs) -> Working {
        let (rule, why) = case(self.new.term.kind());
        // A small part is written as the banner has it.
        let term = match self.new.term.size() {
            ..=UNFOLDED_SIZE => Style::full(glyphs).regex(self.new.term).line(),
            _ => folded_line(self.new.term, WORKING_BUDGET, glyphs),
        };
        let mut here = term.and(Role::Plain, format!("  runs {}", stretch(self.new)));
        if self.has_copies() && !self.parts.is_empty() {
            here.push(Role::Plain, &format!(", through {}", counted(self.parts.len(), "fragment")));
        } else {
            for (name, part) in PART_NAMES.iter().zip(&self.parts) {
                here.push(Role::Plain, &format!(";  {name} {}", stretch(part)));
            }
        }
        let numbers = self.new.edges.start.index()..self.new.edges.end.index();
        let mut edges: Vec<Edge> = numbers.map(|edge| self.nfa.edge(NfaEdge::new(edge))).collect();
        edges.sort_by_key(|edge| edge.from);
        let added = if let (regex::Kind::Seq(..), [first, _]) =
            (self.new.term.kind(), &self.parts[..])
        {
            styled![Plain format!("R and S meet in state {}, so no edge is added", first.accept.index())]
        } else if edges.is_empty() {
            styled![Plain "no edge is added"]
        } else {
            Line::joined(arrows(self.nfa, "add  ", &edges, MOST_SOURCES, glyphs), "")
        };
        Working::new(rule, here, self.reason_for_start().unwrap_or(why.into())).then(added)
    }

    /// Why a fragment starts where it does, unless that is the start of everything or of its first part.
    fn reason_for_start(&self) -> Option<String> {
        let shares_start = self.parts.first().is_some_and(|first| first.start == self.new.start);
        if shares_start || self.new.start == Nfa::START {
            return None;
        }
        let start = self.new.start.index();
        let first_free = self.waiting.last().map_or(0, |before| before.accept.index());
        Some(if first_free == start {
            format!("It is next in a sequence, so it starts at {start}, where the last part ended.")
        } else {
            format!("It gets its own start, {start}, to which an ε-edge will lead later.")
        })
    }

    fn last_working(&self, glyphs: Glyphs) -> Working {
        let why =
            format!("This is the whole pattern, so its end {} accepts.", self.new.accept.index());
        Working { why: styled![Plain why], ..self.working(glyphs) }.succeeded("The NFA is complete")
    }

    /// The fragments that wait, those that are joined, and the new one.
    fn body(self: Rc<Self>, view: Viewport) -> Body<'a> {
        let glyphs = view.glyphs;
        let digits = self.nfa.len().to_string().len();
        let columns = move |role: Line, start: &str, end: &str| {
            role.padded("built ".len(), glyphs)
                .then(styled![Plain start].padded(digits.max("from".len()) + 1, glyphs))
                .then(styled![Plain end].padded(digits.max("to".len()) + 2, glyphs))
        };
        let headings = columns(Line::default(), "from", "to").and(Role::Plain, "for the part");
        let header = vec![Line::blanks(POINTER).then(headings.with_role(Role::Faint))];
        let first_part = self.waiting.len();
        let last = first_part + self.listed_parts().len();
        let row = move |row: usize| {
            let (role, fragment) = match row.checked_sub(first_part) {
                None => (styled![Faint "built"], self.waiting[row]),
                Some(_) if row == last => (styled![Plain "new"].marked(Mark::Changed), self.new),
                Some(part) if self.has_copies() => {
                    (styled![Rule "copy"], self.listed_parts()[part])
                }
                Some(part) => (styled![Rule PART_NAMES[part]], self.parts[part]),
            };
            let [start, end] =
                [fragment.start, fragment.accept].map(|state| state.index().to_string());
            let term = folded_line(fragment.term, PANE_BUDGET, glyphs);
            labelled(columns(role, &start, &end), term, view.width.saturating_sub(POINTER), glyphs)
        };
        Body { header, ..Body::new(last + 1, row).pointing(Some(last)).keeping(first_part..last) }
    }
}

/// Explains the states that no edge leaves yet, as their fragments hold the one with this number.
fn loose_states(built: &thompson::Thompson, number: usize) -> Option<Sign> {
    let loose = |fragment: &Fragment| {
        let operator = match fragment.term.kind() {
            regex::Kind::Alt(..) => "+",
            regex::Kind::Star(_) => "*",
            regex::Kind::Plus(_) => "⁺",
            regex::Kind::Opt(_) => "?",
            _ => return None,
        };
        Some((fragment.start.index().to_string(), format!("the {operator}")))
    };
    let enclosing = built.fragments[number + 1..].iter().filter(|own| own.older <= number);
    let (states, operators): (Vec<String>, Vec<String>) =
        enclosing.filter_map(loose).take(MOST_LOOSE).unzip();
    let meaning = format!("where {} will start, once built", operators.join(" and "));
    let nodes: Vec<String> = states.iter().map(|state| format!("({state})")).collect();
    Some(Sign::new(states.first()?, meaning).shown_as(nodes.join(" and ")))
}

/// `from 2 to 3`.
fn stretch(fragment: &Fragment) -> String {
    format!("from {} to {}", fragment.start.index(), fragment.accept.index())
}

/// What the construction does for a form of term, and why.
fn case(kind: regex::Kind) -> (&'static str, &'static str) {
    use regex::Kind::{Alt, Not, One, Opt, Plus, Rec, Repeat, Seq, Set, Star, Zero};
    match kind {
        Zero => (
            "0, which matches nothing: a start and an end, with no edge",
            "No string gets through.",
        ),
        One | Repeat(_, Count { max: Some(0), .. }) => {
            ("the empty string: an ε-edge from a start to a new end", "An ε-edge reads nothing.")
        }
        Set(set) if set.as_single().is_some() => (
            "a character: an edge that reads it, from a start to a new end",
            "Parts are built first, from left to right, and joined later.",
        ),
        Set(_) => (
            "a set of characters: one edge for them all, from a start to a new end",
            "Parts are built first, from left to right, and joined later.",
        ),
        Seq(..) => (
            "R · S: the end of R is the start of S",
            "The two share that state, so a path runs through R and on through S.",
        ),
        Alt(..) => (
            "R + S: ε-edges from a start into R and S, and from both to a new end",
            "A path may go through R or through S.",
        ),
        Star(_) => (
            "R*: ε-edges from a start into R and to a new end, and from the end of R back to its start and on to the new end",
            "A path may skip R, or go through it any number of times.",
        ),
        Plus(_) => (
            "R⁺: ε-edges from a start into R, and from the end of R back to its start and on to a new end",
            "A path must go through R once, and may go round again.",
        ),
        Opt(_) => (
            "R?: ε-edges from a start into R and to a new end, and from the end of R to the new end",
            "A path may go through R once, or skip it.",
        ),
        Repeat(_, Count { max: None, .. }) => (
            "R{n,}: n copies of R in a row, and then one of R*",
            "An automaton has no counter, so each round needs states of its own.",
        ),
        Repeat(..) => (
            "R{n}: n copies of R in a row;  R{n,m}: then m - n copies of R?",
            "An automaton has no counter, so each round needs states of its own.",
        ),
        Rec(..) => ("(name: R): the fragment of R, as it is", "An automaton records nothing."),
        Not(_) => unreachable!("a complement has no fragment"),
    }
}
