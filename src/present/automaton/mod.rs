//! The automata of a pattern. Each stage shows a graph beside its transition table.

mod constructions;
mod runs;

use super::export::Figure;
use super::kit::graph::{Picture, lettered};
use super::kit::grid::Grid;
use super::kit::text::{Line, Link, Mark, Role, styled};
use super::legacy::{OldView, Position, Stage, stages};
use super::regex::terms::{Style, set_label};
use super::regex::{pattern_banner, read_pattern};
use super::scene::{Body, Explanation, Look, Pane, Scene, Size, Viewport, split};
use crate::automata::dfa::Dfa;
use crate::automata::nfa::Nfa;
use crate::automata::{DfaState, NfaState};
use crate::present::kit::glyphs::ambient;
use crate::regex::Names;
use crate::regex::syntax::Pattern;
use crate::source::{Result, Source};
use crate::timeline::automaton::{AutomatonTimeline, Kind};
use crate::timeline::settings::{AutomatonSettings, Settings};
use crate::timeline::settled;
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Thompson,
    Simulate,
    Subsets,
    Minimise,
    Run,
    Derivatives,
}

pub(crate) struct AutomatonView {
    pub pattern: Pattern,
    pub timeline: AutomatonTimeline,
    no_names: Names,
    pub settings: AutomatonSettings,
}

type Maker<'a, T> = Box<dyn Fn(Viewport) -> T + 'a>;

/// What each state of a DFA stands for: the heading, and the cell of a state.
type LastColumn<'a> = (&'static str, Box<dyn Fn(usize) -> Line + 'a>);

/// A step of any of the stages.
struct Exhibit<'a> {
    name: &'static str,
    picture: Picture<'a>,
    table: (&'static str, Maker<'a, Body<'a>>),
    explanation: Explanation,
    /// The character of the string that is being read.
    reading: Option<usize>,
}

fn numeral(state: usize) -> String {
    state.to_string()
}

/// `→0`, or `*3` for an accepting state.
fn state_heading(name: String, is_start: bool, accepting: bool) -> Line {
    let arrow =
        if crate::present::kit::glyphs::ambient() == crate::present::kit::glyphs::Glyphs::Ascii {
            ">"
        } else {
            "→"
        };
    styled![Faint if is_start { arrow } else { " " }, Good if accepting { "*" } else { " " }, Plain name]
}

fn state_set(states: &[NfaState]) -> String {
    let mut runs: Vec<String> = Vec::new();
    for run in states[..states.len().min(2000)].chunk_by(|a, b| a.0 + 1 == b.0).take(60) {
        runs.extend(if run.len() > 7 {
            vec![format!("{}-{}", run[0].0, run[run.len() - 1].0)]
        } else {
            run.iter().map(|state| state.0.to_string()).collect()
        });
    }
    format!(
        "{{{}{}}}",
        runs.join(","),
        if states.len() > 2000 || runs.len() >= 60 { ",…" } else { "" }
    )
}

impl AutomatonView {
    pub fn new(
        pattern: &Rc<Source>,
        text: &Rc<Source>,
        settings: AutomatonSettings,
    ) -> Result<AutomatonView> {
        let pattern = read_pattern(pattern, &text.text, settings.syntax)?;
        Ok(AutomatonView {
            timeline: AutomatonTimeline::new(pattern.regex, text),
            pattern,
            no_names: Names::default(),
            settings,
        })
    }

    fn phases(&self) -> &'static [Phase] {
        use Phase::*;
        if self.pattern.regex.has_complement() {
            &[Derivatives, Minimise, Run]
        } else {
            &[Thompson, Simulate, Subsets, Minimise, Run, Derivatives]
        }
    }

    /// The DFA that is run.
    fn run_kind(&self) -> Kind {
        if self.settings.kind == Kind::Nfa { Kind::Min } else { self.settings.kind }
    }

    /// The automaton that a stage builds or runs.
    fn kind_at(&self, at: Position) -> Kind {
        [Kind::Nfa, Kind::Nfa, Kind::Dfa, Kind::Min, self.run_kind(), Kind::Derivative]
            [self.phases()[at.stage] as usize]
    }

    fn namer(&self, kind: Kind) -> fn(usize) -> String {
        if kind == Kind::Dfa && !self.timeline.goes_by_derivatives() { lettered } else { numeral }
    }

    /// Without the class of "any other character" when nothing moves on it.
    fn columns(&self) -> Vec<usize> {
        let classes = &self.timeline.alphabet.classes;
        let is_named = |&class: &usize| {
            self.timeline.alphabet.is_in_a_set(class)
                || self.pattern.regex.has_complement()
                || classes.len() == 1
        };
        (0..classes.len()).filter(is_named).collect()
    }

    fn column_headings(&self, width: usize) -> impl Iterator<Item = (Line, usize)> {
        self.columns().into_iter().map(move |class| {
            (styled![Literal set_label(&self.timeline.alphabet.classes[class], ambient())], width)
        })
    }

    /// The first `rows` rows of a DFA among `count` states, with a last column for what each state stands for.
    fn dfa_grid<'a>(
        &'a self,
        dfa: &'a Dfa,
        (count, rows): (usize, usize),
        name: fn(usize) -> String,
        meaning: Option<LastColumn<'a>>,
    ) -> Grid<'a> {
        let (columns, width) = (self.columns(), name(count).len());
        let headings =
            std::iter::once((Line::default(), width + 2)).chain(self.column_headings(width + 1));
        let headings: Vec<_> = headings
            .chain(meaning.as_ref().map(|meaning| (styled![Faint meaning.0], 12)))
            .collect();
        let (last_wraps, meaning) = (meaning.is_some(), meaning.map(|meaning| meaning.1));
        let cell = move |state: usize, column: usize| match column
            .checked_sub(1)
            .map(|column| columns.get(column))
        {
            None => state_heading(name(state), state == 0, dfa.accepting[state]),
            Some(Some(&class)) if state < rows => dfa.row(DfaState::new(state))[class]
                .map_or(styled![Faint "-"], |to| styled![Plain name(to.index())]),
            Some(Some(_)) => Line::default(),
            Some(None) => meaning.as_ref().map(|meaning| meaning(state)).unwrap_or_default(),
        };
        Grid { last_wraps, ..Grid::new(headings, count, cell).of_states() }
    }

    /// The first `edges` edges of the NFA, among `count` states.
    fn nfa_grid<'a>(
        &'a self,
        nfa: &'a Nfa,
        (count, edges, accept): (usize, usize, usize),
        is_active: impl Fn(usize) -> bool + 'a,
    ) -> Grid<'a> {
        let (columns, width) = (self.columns(), count.to_string().len());
        let headings = std::iter::once((Line::default(), width + 2))
            .chain(self.column_headings(width + 1))
            .chain([(styled![Number "ε"], 2 * width + 1)]);
        let cell = move |state: usize, column: usize| {
            let Some(column) = column.checked_sub(1) else {
                return state_heading(state.to_string(), state == 0, state == accept);
            };
            let c = columns.get(column).map(|&class| self.timeline.alphabet.sample(class));
            let fits = |&edge: &usize| {
                edge < edges
                    && nfa.edges[edge]
                        .label
                        .map_or(c.is_none(), |set| c.is_some_and(|c| set.contains(c)))
            };
            let target = |edge: usize| {
                styled![Plain nfa.edges[edge].to.0.to_string()]
                    .marked_if(is_active(edge), Mark::Changed)
            };
            Line::joined(nfa.edges_from(NfaState::new(state)).filter(fits).map(target), ",")
        };
        Grid::new(headings, count, cell).of_states()
    }

    /// The finished automaton of a kind, as a table and as a picture.
    pub fn finished(&self, kind: Kind) -> Result<(Grid<'_>, Picture<'_>)> {
        if kind == Kind::Nfa {
            let nfa = self.timeline.nfa()?;
            let (count, edges) = (nfa.len(), nfa.edges.len());
            return Ok((
                self.nfa_grid(nfa, (count, edges, count - 1), |_| false),
                Picture::of_nfa(nfa, count, edges, count - 1, |_| false),
            ));
        }
        let (dfa, name) = (self.timeline.dfa(kind)?, self.namer(kind));
        let meaning: Option<LastColumn> = match kind {
            Kind::Min => None,
            Kind::Dfa if !self.timeline.goes_by_derivatives() => {
                let sets = &self.timeline.subsets()?.meanings;
                Some(("NFA states", Box::new(move |state| styled![Plain state_set(&sets[state])])))
            }
            _ => {
                let terms = &self.timeline.derivatives()?.meanings;
                Some((
                    "derivative",
                    Box::new(move |state| {
                        Style::folded(&self.no_names, 60, ambient()).regex(terms[state]).line()
                    }),
                ))
            }
        };
        Ok((
            self.dfa_grid(dfa, (dfa.len(), dfa.len()), name, meaning),
            Picture::of_dfa(dfa, dfa.len(), name, |_, _| false),
        ))
    }

    pub fn figures_of(&self, kind: Kind, with_graph: bool) -> Result<Vec<Figure>> {
        let (grid, picture) = self.finished(kind)?;
        let name = match kind {
            Kind::Nfa => "Thompson's NFA",
            Kind::Dfa if !self.timeline.goes_by_derivatives() => "DFA of the subset construction",
            Kind::Min => "Minimal DFA",
            _ => "DFA of derivatives",
        };
        let title = format!("{name}: {}", crate::source::escape::counted(picture.count, "state"));
        let read = Figure::list(
            format!("Pattern, read as {}", self.pattern.syntax.name()),
            [Style::full(ambient()).regex_into(self.pattern.regex)],
        )?;
        Ok([read, grid.figure(format!("{title} (→ start, * accepting)"))?]
            .into_iter()
            .chain(with_graph.then(|| Figure::graph(title, picture.graph())))
            .collect())
    }

    /// During the subset construction, a small NFA with the states of the current row marked, and its height.
    fn subset_picture(&self, at: Position) -> Option<(Pane<'_>, usize)> {
        let built =
            (self.phases()[at.stage] == Phase::Subsets).then(|| self.timeline.subsets().ok())??;
        let (row, picture) =
            ((at.step as usize).saturating_sub(1), self.finished(Kind::Nfa).ok()?.1);
        let height = picture.extent()?.1;
        let picture =
            picture.with_active(built.meanings.get_index(row)?.iter().map(|state| state.index()));
        // The selection is a state of the DFA, which means nothing here.
        let pane = Pane::new("NFA", move |view| {
            picture.body(Viewport { selection: None, ..view }).unlinked()
        });
        Some((pane.captioned(format!("with the states of {} marked", lettered(row))), height))
    }

    fn exhibit(&self, phase: Phase, step: usize) -> Result<Exhibit<'_>> {
        match phase {
            Phase::Thompson => self.thompson(step),
            Phase::Simulate => self.simulate(step),
            Phase::Subsets => self.subsets(step),
            Phase::Derivatives => self.derivatives(step),
            Phase::Minimise => self.minimise(step),
            Phase::Run => self.run(step),
        }
    }

    fn steps(&self, phase: Phase) -> Result<usize> {
        let timeline = &self.timeline;
        Ok(match phase {
            Phase::Thompson => timeline
                .thompson()
                .map(|nfa| nfa.fragments.len() + usize::from(nfa.unfinished.is_some()))?,
            Phase::Simulate => 2 * timeline.simulation()?.len(),
            Phase::Subsets => timeline
                .subsets()
                .map(|built| built.dfa.rows() + 1 + usize::from(built.unfinished.is_some()))?,
            Phase::Derivatives => timeline
                .derivatives()
                .map(|built| built.dfa.rows() + 1 + usize::from(built.unfinished.is_some()))?,
            Phase::Minimise => timeline.minimisation()?.splits.len() + 1,
            Phase::Run => timeline.run(self.run_kind())?.len() + 1,
        })
    }
}

impl OldView for AutomatonView {
    fn title(&self) -> Line {
        styled![Heading "automaton"]
    }

    fn stages(&self) -> Vec<Stage> {
        let names = ["Thompson", "Run NFA", "Subsets", "Minimise", "Run DFA", "Derivatives"];
        stages(b'1', &self.phases().iter().map(|&phase| names[phase as usize]).collect::<Vec<_>>())
    }

    fn settings(&self) -> Settings {
        Settings::Automaton(self.settings)
    }

    fn reach(&self, at: Position) -> Result<Option<u64>> {
        Ok(settled(self.steps(self.phases()[at.stage]))?
            .ok()
            .map(|steps| at.step.min(steps as u64 - 1)))
    }

    fn length(&self, stage: usize) -> Option<u64> {
        self.steps(self.phases()[stage]).ok().map(|steps| steps as u64)
    }

    fn why_empty(&self, stage: usize) -> String {
        self.steps(self.phases()[stage])
            .err()
            .map(|problem| problem.message.clone())
            .unwrap_or_default()
    }

    fn scene<'a>(&'a self, at: Position, look: Look<'a>) -> Result<Scene<'a>> {
        let Exhibit { name, picture, table, explanation, reading } =
            self.exhibit(self.phases()[at.stage], at.step as usize)?;
        let (selection, count) = (
            picture.active.last().copied().filter(|_| picture.count > 24).map(Link::State),
            picture.count,
        );
        let graph = Pane::new(name, move |view| picture.body(view))
            .active(true)
            .captioned(crate::source::escape::counted(count, "state"));
        let table = Pane::new(table.0, table.1);
        // The layout goes by the finished automaton, so that it does not change from step to step.
        let finished = self.finished(if self.phases()[at.stage] == Phase::Minimise {
            Kind::Dfa
        } else {
            self.kind_at(at)
        });
        let (width, height) =
            finished.ok().and_then(|(_, picture)| picture.extent()).unwrap_or((look.width, 7));
        // Derivatives are too long for a table that has only half of a small screen.
        let table_width = if self.phases()[at.stage] == Phase::Derivatives {
            (look.width * 9 / 20).max(56)
        } else {
            32
        };
        let layout = if width + 2 + table_width <= look.width {
            split!(Beside: Size::Fixed((look.width / 2).min(look.width - table_width).max(width + 2)) => graph, Size::Share(1) => table)
        } else {
            split!(Stacked: Size::Fixed((height + 2).max(look.height / 3).min(look.height / 2)) => graph, Size::Share(1) => table)
        };
        let layout = match look.is_roomy().then(|| self.subset_picture(at)).flatten() {
            Some((nfa, height)) => {
                split!(Stacked: Size::Fixed((height + 2).min(look.height / 3)) => nfa, Size::Share(1) => layout)
            }
            None => layout,
        };
        let text = &self.timeline.text;
        let banner = pattern_banner(
            &self.pattern,
            text,
            reading
                .and_then(|index| self.timeline.offsets.get(index))
                .map(|&offset| text.char_span(offset)),
            look.width,
        );
        Ok(Scene { banner, selection, ..Scene::new(layout, explanation) })
    }

    fn figures(&self, at: Position) -> Result<Vec<Figure>> {
        let (mut figures, phase) =
            (self.figures_of(self.kind_at(at), true)?, self.phases()[at.stage]);
        if matches!(phase, Phase::Simulate | Phase::Minimise | Phase::Run) {
            let steps = self.steps(phase)?;
            figures.push(Figure::steps(|step| {
                Some((step < steps).then(|| self.exhibit(phase, step))?.ok()?.explanation)
            })?);
        }
        Ok(figures)
    }

    fn leap(&self, at: Position, forward: bool) -> Result<u64> {
        let stride = if self.phases()[at.stage] == Phase::Simulate { 2 } else { 1 };
        Ok(if forward {
            (at.step / stride + 1) * stride
        } else {
            at.step.saturating_sub(1) / stride * stride
        })
    }
}
