//! The Pattern stage: the states of an automaton are removed one by one, until a pattern is left.

use std::rc::Rc;

use super::automata::Automata;
use super::drawing::Drawing;
use super::notation::term_signs;
use crate::automata::elimination::{Bypass, Edges, Elimination, Node, Removal};
use crate::automata::{DfaState, NfaState};
use crate::present::export::Figure;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::graph::Extent;
use crate::present::kit::layout::{FRAME, Layout, arranged};
use crate::present::kit::pane::{Body, Pane, Viewport};
use crate::present::kit::sign::Sign;
use crate::present::kit::text::{Line, Mark, Role, labelled, styled};
use crate::present::kit::working::{Working, working_width};
use crate::present::regex::terms::{Style, folded_line};
use crate::present::scene::{Look, Scene};
use crate::present::stage::Stage;
use crate::regex::{Names, Regex, one};
use crate::source::Result;
use crate::source::escape::counted;
use crate::timeline::automaton::Kind;

const JOINING_RULE: &str = "add a new first and a new last state, with edges for the empty string";
const REMOVAL_RULE: &str = "an edge R into the state, its loop S and an edge T out give R · S* · T";
const LAST_RULE: &str = "with only the two new states left, the edge between them is the pattern";

/// So many constructors of a label are shown.
const LABEL_BUDGET: usize = 60;
/// The columns that a line may lose by breaking between words.
const WRAPPING_SLACK: usize = 3;
const PATTERN_BUDGET: usize = 2000;
/// A larger pattern has the screen to itself.
const LARGEST_BESIDE_DRAWING: usize = 30;
/// The working spells out so many ways through a state.
const MOST_WAYS: usize = 4;
/// Of more ways, so many stand for all.
const SAMPLE_WAYS: usize = 2;
/// What the list of the first edges needs.
const LIST: Extent = Extent { width: 30, height: 8 };

pub(super) struct Eliminate<'a>(pub Automata<'a>);

#[derive(Clone, Copy)]
struct Board<'a> {
    automata: Automata<'a>,
    kind: Kind,
    elimination: &'a Elimination,
    glyphs: Glyphs,
}

impl<'a> Eliminate<'a> {
    fn board(&self, glyphs: Glyphs) -> Result<Board<'a>> {
        let timeline = self.0.timeline;
        Ok(Board {
            automata: self.0,
            kind: timeline.eliminated()?,
            elimination: timeline.elimination()?,
            glyphs,
        })
    }
}

impl<'a> Stage<'a> for Eliminate<'a> {
    fn name(&self) -> &'static str {
        "Pattern"
    }

    /// One for the new states, one for each removal, and one for the pattern.
    fn length(&self) -> Result<Option<usize>> {
        Ok(Some(self.0.timeline.elimination()?.removals.len() + 2))
    }

    fn scene(&self, step: usize, look: Look<'a>) -> Result<Scene<'a>> {
        let board = self.board(look.glyphs)?;
        let layout = match step.checked_sub(1) {
            None => {
                let is_new = |&(from, to): &(Node, Node)| from == Node::Start || to == Node::End;
                let list = board.pane("Edges", 0, is_new).active(true);
                board.with_automaton(list, look)?
            }
            Some(done) => match board.elimination.removals.get(done) {
                Some(removal) => board.removal_panes(removal, done, look),
                None if board.elimination.pattern.size() > LARGEST_BESIDE_DRAWING => {
                    board.pattern_pane().into()
                }
                None => {
                    board.with_automaton(board.pattern_pane().wide(LIST.width - FRAME), look)?
                }
            },
        };
        let working = board.working(step, working_width(look.width));
        Ok(self.0.scene(layout, working, look))
    }

    fn figures(&self, _: usize, glyphs: Glyphs) -> Result<Vec<Figure>> {
        let board = self.board(glyphs)?;
        let steps = board.elimination.removals.len() + 2;
        let explain = |step| Ok(board.working(step, usize::MAX));
        self.0.figures_with_steps(Kind::Regex, glyphs, steps, explain)
    }
}

/// The ways through a state that its step spells out and marks.
fn worked_ways(removal: &Removal) -> &[Bypass] {
    let all = &removal.bypasses;
    if all.len() <= MOST_WAYS { all } else { &all[..SAMPLE_WAYS] }
}

impl<'a> Board<'a> {
    fn name(self, node: Node) -> String {
        match (node, self.automata.timeline.nfa()) {
            (Node::Start, _) => "‹first›".into(),
            (Node::End, _) => "‹last›".into(),
            (Node::State(state), Ok(nfa)) if self.kind == Kind::Nfa => {
                nfa.name(NfaState::new(state))
            }
            (Node::State(state), _) => self.automata.naming(self.kind).name(DfaState::new(state)),
        }
    }

    /// An edge for the empty string has an ε, which the character 1 cannot be taken for.
    fn label(self, label: Regex) -> Line {
        if label == one() {
            styled![Number "ε"]
        } else {
            folded_line(label, LABEL_BUDGET, self.glyphs)
        }
    }

    fn with_automaton(self, pane: Pane<'a>, look: Look<'a>) -> Result<Layout<'a>> {
        let drawing =
            Drawing { caption: "the original", ..self.automata.drawing(self.kind, look)? };
        Ok(drawing.added_to(self.automata.picture(self.kind, self.glyphs)?, pane.into(), LIST))
    }

    fn pattern_pane(self) -> Pane<'a> {
        let body = move |view: Viewport| {
            let pattern = folded_line(self.elimination.pattern, PATTERN_BUDGET, view.glyphs);
            let edge =
                styled![Plain self.name(Node::Start), Faint " → ", Plain self.name(Node::End)];
            Body { header: vec![edge], ..Body::of(pattern.wrapped(view.width, view.glyphs)) }
        };
        Pane::new("Pattern", body).captioned("the last edge").active(true)
    }

    fn removal_panes(self, removal: &'a Removal, done: usize, look: Look) -> Layout<'a> {
        let half = look.width / 2 - FRAME;
        let ways = worked_ways(removal);
        let meets = move |&(from, to): &(Node, Node)| {
            let is_on = |way: &Bypass| from == way.from || to == way.to;
            match (from == removal.state, to == removal.state) {
                (false, false) => ways.iter().any(|way| (way.from, way.to) == (from, to)),
                (true, true) => true,
                _ => ways.is_empty() || ways.iter().any(is_on),
            }
        };
        let is_new = move |&ends: &(Node, Node)| ways.iter().any(|way| (way.from, way.to) == ends);
        let before = self
            .pane("Before", done, meets)
            .captioned(format!("with {}", self.name(removal.state)));
        let after = self.pane("After", done + 1, is_new).captioned("without it").active(true);
        arranged!(Beside: before.wide(half), after.wide(half))
    }

    /// The edges after so many removals, with the marked ones first.
    fn pane(
        self,
        name: &'static str,
        removals: usize,
        is_marked: impl Fn(&(Node, Node)) -> bool,
    ) -> Pane<'a> {
        let edges: Edges = self.elimination.edges_after(removals);
        let mut rows: Vec<_> =
            edges.into_iter().map(|(ends, label)| (is_marked(&ends), ends, label)).collect();
        rows.sort_by_key(|&(is_marked, ..)| !is_marked);
        let ends_width = |&(_, (from, to), _): &(bool, (Node, Node), Regex)| {
            styled![Plain self.name(from), Plain " → ", Plain self.name(to)].width(self.glyphs)
        };
        let widest = rows.iter().map(ends_width).max().unwrap_or(0);
        let marked = rows.iter().filter(|(is_marked, ..)| *is_marked).count();
        let rows = Rc::new(rows);
        let body = move |view: Viewport| {
            let rows = rows.clone();
            if rows.is_empty() {
                return Body::note("None is left.", view);
            }
            Body::new(rows.len(), move |row| {
                let (is_marked, (from, to), label) = rows[row];
                let ends = styled![Plain self.name(from), Faint " → ", Plain self.name(to)];
                let ends = ends.marked_if(is_marked, Mark::Changed).padded(widest, view.glyphs);
                let ends = ends.and(Role::Plain, "  ");
                // A label gives way, so that all the marked rows are in view.
                let lines = (view.height / marked.max(1)).max(1);
                let room = view.width.saturating_sub(ends.width(view.glyphs) + WRAPPING_SLACK);
                let label = self.label(label).shortened(lines.saturating_mul(room), view.glyphs);
                labelled(ends, label, view.width, view.glyphs)
            })
        };
        Pane::new(name, body)
    }

    fn working(self, step: usize, width: usize) -> Working {
        let working = match step.checked_sub(1).map(|done| self.elimination.removals.get(done)) {
            None => self.joining(),
            Some(Some(removal)) => self.removal(removal, step - 1, width),
            Some(None) => {
                let mut pattern = self.label(self.elimination.pattern);
                if pattern.width(self.glyphs) > width - width / 4 {
                    pattern = styled![Plain "the label above"];
                }
                let why = "It matches just what the automaton accepts.";
                Working::new(LAST_RULE, styled![Plain "the pattern is  "].then(pattern), why)
                    .succeeded("Done")
            }
        };
        let signs = [
            Sign::new("ε", "the empty string"),
            Sign::new("+ 1", "or the empty string"),
            Sign::new("1 +", "the empty string, or"),
            Sign::new("‹", "an added state").shown_as("‹ ›"),
        ];
        working.keyed(signs).keyed(term_signs())
    }

    fn joining(self) -> Working {
        let edges = self.elimination.edges_after(0);
        let names = |nodes: Vec<Node>| {
            let names: Vec<String> = nodes.into_iter().map(|node| self.name(node)).collect();
            format!("{{{}}}", names.join(", "))
        };
        let starts =
            names(edges.keys().filter(|ends| ends.0 == Node::Start).map(|ends| ends.1).collect());
        let ends =
            names(edges.keys().filter(|ends| ends.1 == Node::End).map(|ends| ends.0).collect());
        let here = format!("ε-edges from ‹first› to the start {starts}, and from {ends} to ‹last›");
        Working::new(
            JOINING_RULE,
            styled![Plain here],
            "From here on, ‹last› accepts instead, and each label is a pattern.",
        )
    }

    fn removal(self, removal: &Removal, done: usize, width: usize) -> Working {
        let name = self.name(removal.state);
        if removal.bypasses.is_empty() {
            let here = format!("{name} has no way in, or no way out");
            return Working::new(
                REMOVAL_RULE,
                here,
                "No accepted string passes it, so it is just removed.",
            );
        }
        let edges = self.elimination.edges_after(done);
        let shown = worked_ways(removal);
        let here =
            shown.iter().map(|bypass| self.way(&edges, removal.state, bypass, width)).collect();
        let ways = match removal.bypasses.len() {
            1 => "one way".into(),
            count => counted(count, "way"),
        };
        let mut why = if shown.len() < removal.bypasses.len() {
            format!("{name} is removed, and these are {} of its {ways} through.", shown.len())
        } else {
            format!("{name} is removed; it had {ways} through it.")
        };
        if shown.iter().any(|way| edges.contains_key(&(way.from, way.to))) {
            why.push_str(" An edge that was there already keeps its label, joined by +.");
        }
        if !edges.contains_key(&(removal.state, removal.state)) {
            why = format!("{why} {name} has no loop, so there is no S*.");
        }
        let is_empty_string = |ends| edges.get(&ends) == Some(&one());
        let has_one = |way: &Bypass| {
            is_empty_string((way.from, removal.state)) || is_empty_string((removal.state, way.to))
        };
        if shown.iter().any(has_one) {
            why.push_str(" An ε in a sequence is left out.");
        }
        Working { here, ..Working::new(REMOVAL_RULE, "", why) }
    }

    /// `p → r gains  a · (b)* · c`, with the parts as they stand on their edges.
    fn way(self, edges: &Edges, state: Node, bypass: &Bypass, width: usize) -> Line {
        let names = Names::default();
        let style = Style::folded(&names, LABEL_BUDGET, self.glyphs);
        let part = |from, to| {
            let &label = edges.get(&(from, to))?;
            Some(if label == one() { self.label(label) } else { style.argument(label).line() })
        };
        let round = part(state, state).map(|label| label.and(Role::Operator, "*"));
        let parts = [part(bypass.from, state), round, part(state, bypass.to)];
        let lead =
            styled![Plain format!("{} → {} gains  ", self.name(bypass.from), self.name(bypass.to))];
        let in_full = lead.clone().then(Line::joined(parts.into_iter().flatten(), " · "));
        if in_full.width(self.glyphs) <= width {
            return in_full;
        }
        let name = self.name(state);
        let round = if edges.contains_key(&(state, state)) {
            format!("({name} → {name})* · ")
        } else {
            String::new()
        };
        let by_ends = format!(
            "({} → {name}) · {round}({name} → {})",
            self.name(bypass.from),
            self.name(bypass.to)
        );
        lead.and(Role::Plain, by_ends)
    }
}
