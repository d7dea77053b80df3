//! Automata as graphs. A small one is drawn whole: its states in a row, edges that go forward
//! above it and those that go back below. A large one is shown a state and its neighbours at a time.

use indexmap::IndexMap;

use super::canvas::{Canvas, stroke};
use super::text::{Line, Link, Mark, Role, styled};
use crate::automata::DfaState;
use crate::automata::dfa::Dfa;
use crate::automata::nfa::Nfa;
use crate::present::kit::glyphs::ambient;
use crate::present::regex::terms::set_label;
use crate::present::scene::{Body, Viewport};
use crate::regex::CharSet;

const MOST_DRAWN: usize = 24;

pub(crate) struct State {
    pub name: String,
    pub accepting: bool,
    /// More lines for an exported figure, such as the items of an LR state.
    pub notes: Vec<String>,
}

pub(crate) struct Edge {
    pub from: usize,
    pub to: usize,
    pub label: String,
    pub active: bool,
}

/// State 0 is the start.
#[derive(Default)]
pub(crate) struct Graph {
    pub states: Vec<State>,
    pub edges: Vec<Edge>,
}

/// An automaton as far as a step has built it, and what that step is about.
pub(crate) struct Picture<'a> {
    pub count: usize,
    pub state: Box<dyn Fn(usize) -> State + 'a>,
    pub leaving: Box<dyn Fn(usize) -> Vec<Edge> + 'a>,
    /// Whether the first state has an edge to the second. Cheaper than `leaving`, as it makes no labels.
    pub leads: Box<dyn Fn(usize, usize) -> bool + 'a>,
    /// Sorted.
    pub active: Vec<usize>,
}

/// DFA states of the subset construction go by letters, as in the Dragon Book, to keep them apart from the NFA's.
pub(crate) fn lettered(state: usize) -> String {
    let letter = char::from(b'A' + (state % 26) as u8);
    if state < 26 { letter.into() } else { format!("{letter}{}", state / 26) }
}

impl<'a> Picture<'a> {
    /// The first `edges` edges of an NFA, between its first `count` states.
    pub fn of_nfa(
        nfa: &'a Nfa,
        count: usize,
        edges: usize,
        accept: usize,
        is_active: impl Fn(usize) -> bool + 'a,
    ) -> Picture<'a> {
        let built = move |state| {
            nfa.edges_from(crate::automata::NfaState::new(state)).filter(move |&edge| edge < edges)
        };
        let edge = move |from: usize, number: usize| {
            let edge = nfa.edges[number];
            Edge {
                from,
                to: edge.to.index(),
                label: edge.label.map_or("ε".into(), |set| set_label(set, ambient())),
                active: is_active(number),
            }
        };
        Picture {
            count,
            state: Box::new(move |state| State {
                name: state.to_string(),
                accepting: state == accept,
                notes: Vec::new(),
            }),
            leaving: Box::new(move |from| built(from).map(|number| edge(from, number)).collect()),
            leads: Box::new(move |from, to| {
                built(from).any(|edge| nfa.edges[edge].to.index() == to)
            }),
            active: Vec::new(),
        }
    }

    /// The first `rows` rows of a DFA, and the states that they lead to. `is_active` is given a state and a class.
    pub fn of_dfa(
        dfa: &'a Dfa,
        rows: usize,
        name: fn(usize) -> String,
        is_active: impl Fn(usize, usize) -> bool + 'a,
    ) -> Picture<'a> {
        let row =
            move |state: usize| if state < rows { dfa.row(DfaState::new(state)) } else { &[] };
        let leaving = move |from: usize| {
            let mut by_target: IndexMap<DfaState, (CharSet, bool)> = IndexMap::new();
            for (class, to) in
                row(from).iter().enumerate().filter_map(|(class, to)| Some((class, (*to)?)))
            {
                let (chars, active) = by_target.entry(to).or_default();
                (*chars, *active) =
                    (chars.union(&dfa.alphabet.classes[class]), *active || is_active(from, class));
            }
            by_target
                .into_iter()
                .map(|(to, (chars, active))| Edge {
                    from,
                    to: to.index(),
                    label: set_label(&chars, ambient()),
                    active,
                })
                .collect()
        };
        Picture {
            count: if rows == dfa.len() {
                rows
            } else {
                dfa.moves[..rows * dfa.alphabet.len()]
                    .iter()
                    .flatten()
                    .max()
                    .map_or(1, |last| last.index() + 1)
            },
            state: Box::new(move |state| State {
                name: name(state),
                accepting: dfa.accepting[state],
                notes: Vec::new(),
            }),
            leaving: Box::new(leaving),
            leads: Box::new(move |from, to| row(from).contains(&Some(DfaState::new(to)))),
            active: Vec::new(),
        }
    }

    pub fn with_active(self, active: impl IntoIterator<Item = usize>) -> Picture<'a> {
        let mut active: Vec<usize> = active.into_iter().collect();
        active.sort_unstable();
        Picture { active, ..self }
    }

    pub fn graph(&self) -> Graph {
        Graph {
            states: (0..self.count).map(&self.state).collect(),
            edges: (0..self.count).flat_map(&self.leaving).collect(),
        }
    }

    fn node(&self, state: usize, selected: Option<usize>) -> Line {
        let State { name, accepting, .. } = (self.state)(state);
        let line = if accepting {
            styled![Good format!("(({name}))")]
        } else {
            styled![Plain format!("({name})")]
        };
        let line = line.marked_if(selected == Some(state), Mark::Linked).linked(Link::State(state));
        line.marked_if(self.active.binary_search(&state).is_ok(), Mark::Changed)
    }

    /// The columns and lines that the whole drawing takes, if there is one.
    pub fn extent(&self) -> Option<(usize, usize)> {
        let lines = (1..=MOST_DRAWN).contains(&self.count).then(|| self.whole(None, 0).0)?;
        Some((lines.iter().map(|line| line.width(ambient())).max().unwrap_or(0), lines.len()))
    }

    pub fn body<'b>(&self, view: Viewport) -> Body<'b> {
        let focus =
            view.state().filter(|&state| state < self.count).or(self.active.last().copied());
        match self.count {
            0 => Body::note("There are no states but the dead one: nothing is accepted.", view),
            1..=MOST_DRAWN => {
                let spacious = Some(self.whole(view.state(), 2)).filter(|drawn| {
                    drawn.0.iter().all(|line| line.width(view.glyphs) <= view.width)
                });
                let (lines, columns, row) = spacious.unwrap_or_else(|| self.whole(view.state(), 0));
                let margin = view.height.saturating_sub(lines.len()) / 2;
                let lines = std::iter::repeat_n(Line::default(), margin).chain(lines).collect();
                Body {
                    stops: (0..self.count).map(Link::State).collect(),
                    ..Body::drawing(lines, Some((columns[focus.unwrap_or(0)], row + margin)), view)
                }
            }
            _ => self.neighbourhood(focus.unwrap_or(0), view),
        }
    }

    /// The drawing, the column of each state, and the row of them all.
    fn whole(&self, selected: Option<usize>, slack: usize) -> (Vec<Line>, Vec<usize>, usize) {
        let mut edges: Vec<Edge> = (0..self.count).flat_map(&self.leaving).collect();
        edges.sort_by_key(|edge| edge.from.abs_diff(edge.to));
        let nodes: Vec<Line> = (0..self.count).map(|state| self.node(state, selected)).collect();
        // Each label lies over the gap next to its source, where no upright line can cross it.
        let gap_of = |edge: &Edge| if edge.to < edge.from { edge.from - 1 } else { edge.from };
        let gap = |after: usize| {
            edges
                .iter()
                .filter(|edge| gap_of(edge) == after)
                .map(|edge| edge_label(edge).width(ambient()) + 2)
                .max()
                .unwrap_or(2)
                + slack
        };
        let lefts: Vec<usize> = (0..=self.count)
            .map(|state| {
                2 + (0..state)
                    .map(|before| nodes[before].width(ambient()) + gap(before))
                    .sum::<usize>()
            })
            .collect();
        let right = |state: usize| lefts[state] + nodes[state].width(ambient()) - 1;

        // The ends of each arc, its side, and the first lane on that side in which it has room.
        let mut lanes: [Vec<Vec<(usize, usize)>>; 2] = Default::default();
        let mut arcs = Vec::new();
        for edge in edges.iter().filter(|edge| edge.to != edge.from + 1) {
            let is_back = edge.to < edge.from;
            let (start, end) = if is_back {
                (lefts[edge.from], right(edge.to))
            } else {
                (right(edge.from), lefts[edge.to])
            };
            let reach = (
                start.min(end),
                if edge.to == edge.from { lefts[edge.from + 1] - 1 } else { start.max(end) },
            );
            let side = &mut lanes[usize::from(is_back)];
            let lane = side
                .iter()
                .position(|taken| taken.iter().all(|other| other.1 < reach.0 || reach.1 < other.0))
                .unwrap_or(side.len());
            side.resize(side.len().max(lane + 1), Vec::new());
            side[lane].push(reach);
            arcs.push((edge, start, end, lane));
        }

        let (mut canvas, row) =
            (Canvas::default(), if lanes[0].is_empty() { 0 } else { lanes[0].len() + 1 });
        arcs.sort_by_key(|arc| arc.0.active);
        for (edge, start, end, lane) in arcs {
            let (near, y, head) = if edge.to < edge.from {
                (row + 1, row + 2 + lane, "▲")
            } else {
                (row - 1, row - 2 - lane, "▼")
            };
            for x in [start, end] {
                canvas.upright(x, near, y, edge.active);
            }
            canvas.across(start, end, y, edge.active);
            canvas.label(end, near, stroke(head, edge.active));
            canvas.label(
                right(gap_of(edge)) + slack / 2 + if edge.to == edge.from { 1 } else { 2 },
                y,
                edge_label(edge),
            );
        }
        for edge in edges.iter().filter(|edge| edge.to == edge.from + 1) {
            canvas.across(right(edge.from), lefts[edge.to], row, edge.active);
            canvas.label(right(edge.from) + 2 + slack / 2, row, edge_label(edge));
            canvas.label(lefts[edge.to] - 1, row, stroke("▶", edge.active));
        }
        canvas.label(0, row, stroke("─▶", false));
        nodes
            .into_iter()
            .enumerate()
            .for_each(|(state, node)| canvas.label(lefts[state], row, node));
        (canvas.lines(ambient()), lefts, row)
    }

    fn neighbourhood<'b>(&self, state: usize, view: Viewport) -> Body<'b> {
        let most = view.height.saturating_sub(2).max(2);
        let sources = (0..self.count).filter(|&from| (self.leads)(from, state)).take(most + 1);
        let arrow = |edge: &Edge| {
            stroke(" ─", edge.active).then(edge_label(edge)).then(stroke("─▶ ", edge.active))
        };
        let arriving = sources.flat_map(&self.leaving).filter(|edge| edge.to == state);
        let mut sides: [Vec<Line>; 2] = [
            arriving.map(|edge| self.node(edge.from, None).then(arrow(&edge))).collect(),
            (self.leaving)(state)
                .iter()
                .map(|edge| arrow(edge).then(self.node(edge.to, None)))
                .collect(),
        ];
        if sides[0].len() > most {
            sides[0].splice(most - 1.., [styled![Faint "… and more "]]);
        }
        let (centre, left) = (
            self.node(state, Some(state)),
            sides[0].iter().map(|line| line.width(ambient())).max().unwrap_or(0),
        );
        let row = |index: usize| {
            let middle = if index == 0 {
                centre.clone()
            } else {
                Line::default().padded(centre.width(view.glyphs), view.glyphs)
            };
            let side = |side: usize| sides[side].get(index).cloned().unwrap_or_default();
            side(0).right_aligned(left, view.glyphs).then(middle).then(side(1))
        };
        let lines = (0..sides[0].len().max(sides[1].len()).max(1)).map(row).collect();
        let count = crate::source::escape::grouped(self.count);
        let header = vec![
            styled![Faint format!("One of {count} states. Pick another in the next pane: Tab, then ↑ ↓ or /.")],
        ];
        Body { header, ..Body::drawing(lines, Some((left, 0)), view) }
    }
}

fn edge_label(edge: &Edge) -> Line {
    let role = if edge.active {
        Role::Rule
    } else if edge.label == "ε" {
        Role::Number
    } else {
        Role::Literal
    };
    Line::default()
        .and(role, &edge.label)
        .clipped(14, ambient())
        .marked_if(edge.active, Mark::Linked)
}
