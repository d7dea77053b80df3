//! The Derivatives stage: the DFA whose states are derivatives, one move a step.

use super::automata::{Automata, DERIVATIVE_HEADING};
use super::clause::Clause;
use super::filling::{self, Table};
use super::notation::{characters, term_signs};
use crate::automata::DfaState;
use crate::automata::dfa::Dfa;
use crate::present::export::Figure;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::graph::Extent;
use crate::present::kit::layout::{Layout, arranged};
use crate::present::kit::pane::{Body, Pane, Viewport};
use crate::present::kit::text::{Line, Role, styled};
use crate::present::kit::working::{Working, working_width};
use crate::present::predict::{self, Question};
use crate::present::regex::clauses::simplification_equations;
use crate::present::regex::terms::folded_line;
use crate::present::scene::{Look, Scene};
use crate::present::stage::Stage;
use crate::regex::Regex;
use crate::regex::derivative::der;
use crate::regex::simplify::Simp;
use crate::source::Result;
use crate::timeline::Direction;
use crate::timeline::automaton::{Cell, Filling, Kind, Target};

/// So many constructors of a term are shown in the table, and in the working.
const TABLE_BUDGET: usize = 80;
const WORKING_BUDGET: usize = 160;
/// A derivation that takes more lines gets a pane.
const MOST_LINES_IN_WORKING: usize = 5;
/// What all else takes of the screen, when a derivation has a pane.
const LINES_ROUND_TABLE: usize = 21;
/// What the heading and frame of the table take, and a long working beyond a short one.
const LINES_BESIDE_STATES: usize = 6;
const INDENT: usize = 2;

const NEW: &str = "a new state";
const DEAD: &str = "the dead state";

pub(super) struct Derivatives<'a>(pub Automata<'a>);

impl<'a> Derivatives<'a> {
    fn table(&self, number: usize) -> Result<Table<'a, Regex>> {
        let timeline = self.0.timeline;
        let built = timeline.derivatives()?;
        let step = timeline.filling_step(&built.dfa, number);
        Ok(Table { timeline, built, step, naming: self.0.naming(Kind::Derivative) })
    }
}

impl<'a> Stage<'a> for Derivatives<'a> {
    fn name(&self) -> &'static str {
        "Derivatives"
    }

    fn length(&self) -> Result<Option<usize>> {
        let timeline = self.0.timeline;
        Ok(Some(timeline.filling_steps(&timeline.derivatives()?.dfa)))
    }

    fn scene(&self, number: usize, look: Look<'a>) -> Result<Scene<'a>> {
        let glyphs = look.glyphs;
        let table = self.table(number)?;
        let (working, derivation) = match table.step {
            Filling::Start => (start_working(&table, glyphs), None),
            Filling::Cell(cell) => cell_working(&table, cell, look),
            Filling::End => (table.end("it matches the empty string"), None),
        };
        let written = move |term: &Regex| folded_line(*term, TABLE_BUDGET, glyphs);
        let layout: Layout = match derivation {
            None => table.pane(DERIVATIVE_HEADING, written, look.height, glyphs).into(),
            Some(pane) => {
                let most_kept = look.height.saturating_sub(LINES_ROUND_TABLE);
                arranged!(Stacked: table.pane(DERIVATIVE_HEADING, written, most_kept, glyphs), pane)
            }
        };
        let needs =
            Extent { width: look.width, height: table.built.dfa.len() + LINES_BESIDE_STATES };
        let layout = match self.0.drawing(Kind::Derivative, look) {
            Ok(drawing) => drawing.added_to(table.picture(glyphs), layout, needs),
            Err(_) => layout,
        };
        Ok(self.0.scene(layout, working.keyed(self.0.bare_digits()).keyed(term_signs()), look))
    }

    fn figures(&self, _: usize, glyphs: Glyphs) -> Result<Vec<Figure>> {
        self.0.figures(Kind::Derivative, glyphs)
    }

    fn leap(&self, step: usize, direction: Direction) -> Result<usize> {
        Ok(filling::leap(self.0.timeline, step, direction))
    }

    fn asks_for(&self) -> Option<&'static str> {
        Some("where each move leads")
    }

    fn question(&self, number: usize, glyphs: Glyphs) -> Option<Question> {
        let table = self.table(number).ok()?;
        let Filling::Cell(cell) = table.step else { return None };
        let name = |state| table.naming.name(state);
        let right = match cell.target {
            Target::Dead => DEAD.into(),
            Target::New(_) => NEW.into(),
            Target::Known(to) => name(to),
        };
        let dfa = &table.built.dfa;
        let known = dfa.states_met(dfa.cells_before(cell.from, cell.class));
        let states = (0..known).take(predict::MOST_OPTIONS).map(DfaState::new).map(name);
        let prompt =
            format!("Where does {} go on {}?", name(cell.from), label(&table, cell, glyphs));
        Some(Question::choice(&prompt, right, [NEW.into(), DEAD.into()].into_iter().chain(states)))
    }
}

/// This stage calls the parts of a term `R` and `S`.
fn in_capitals(rules: &str) -> String {
    let capital = |word: &str| match word.trim_matches(|c: char| !c.is_alphabetic()) {
        "r" | "s" | "t" => word.to_uppercase(),
        _ => word.to_owned(),
    };
    rules.split_inclusive(' ').map(capital).collect()
}

fn wrapped(lines: &[Line], width: usize, glyphs: Glyphs) -> Vec<Line> {
    lines.iter().flat_map(|line| line.clone().wrapped_under(INDENT, width, glyphs)).collect()
}

fn label(table: &Table<Regex>, cell: Cell, glyphs: Glyphs) -> String {
    characters(&table.timeline.alphabet.classes[cell.class], glyphs)
}

/// `q0 goes on 'a' to q1`.
fn outcome(table: &Table<Regex>, cell: Cell, glyphs: Glyphs) -> String {
    let to = match cell.target {
        Target::Dead => DEAD.into(),
        Target::Known(to) | Target::New(to) => table.naming.name(to),
    };
    format!("on {}, {} goes to {to}", label(table, cell, glyphs), table.naming.name(cell.from))
}

fn acceptance(table: &Table<Regex>, state: DfaState) -> &'static str {
    if table.built.dfa.is_accepting(state) {
        "nullable, so accepting"
    } else {
        "not nullable, so not accepting"
    }
}

fn start_working(table: &Table<Regex>, glyphs: Glyphs) -> Working {
    let name = table.naming.name(Dfa::START);
    let pattern = folded_line(*table.built.meaning(Dfa::START), TABLE_BUDGET, glyphs);
    Working::new(
        "a state is what is left to match, and the start is the whole pattern",
        styled![Plain name, Plain " = "].then(pattern),
        format!("Nothing is read yet. {name} is {}.", acceptance(table, Dfa::START)),
    )
}

/// The outermost clause of `der`, then the whole derivative, and then its simplification.
/// The last two get a pane if they are long.
fn cell_working<'a>(table: &Table<Regex>, cell: Cell, look: Look) -> (Working, Option<Pane<'a>>) {
    let glyphs = look.glyphs;
    let term = *table.built.meaning(cell.from);
    let c = table.timeline.alphabet.sample(cell.class);
    let label = label(table, cell, glyphs);
    let from = table.naming.name(cell.from);
    let derivative = der(c, term);
    let simplified = Simp::Full.apply(derivative).term;
    let written = |term| folded_line(term, WORKING_BUDGET, glyphs);

    let clause = Clause::of(term, c);
    let left_side = styled![Plain "der ", Literal label, Plain format!(" {from} = ")];
    let mut here = sum(left_side.clone(), clause.instance(&label, glyphs), look);
    let mut results = Vec::new();
    if clause.recurs() {
        results.push(styled![Plain "= "].then(written(derivative)));
    }
    if simplified != derivative {
        results.push(styled![Faint "simplified:  "].then(written(simplified)));
    }
    let width = working_width(look.width);
    let lines = wrapped(&here, width, glyphs).len() + wrapped(&results, width, glyphs).len();
    let mut pane = None;
    if lines <= MOST_LINES_IN_WORKING || !clause.recurs() {
        here.extend(results);
        if simplified != derivative && lines < MOST_LINES_IN_WORKING {
            let rules = simplification_equations(&Simp::Full.apply(derivative)).join(",   ");
            here.push(styled![Faint "  by  ", Faint in_capitals(&rules)]);
        }
    } else {
        results[0] = left_side.then(written(derivative));
        let body = move |view: Viewport| Body::of(wrapped(&results, view.width, glyphs)).whole();
        pane = Some(Pane::new("Derivative", body).captioned("worked out"));
    }
    let outcome = outcome(table, cell, glyphs);
    let why = match cell.target {
        Target::Dead => format!("The result matches nothing, so {outcome}."),
        Target::Known(to) => {
            format!("The result is the term of {}, so {outcome}.", table.naming.name(to))
        }
        Target::New(to) => format!("So {outcome}, a new state: {}.", acceptance(table, to)),
    };
    let has_room = wrapped(&here, width, glyphs).len() <= MOST_LINES_IN_WORKING;
    let mut working = Working { here, ..Working::new(clause.rule(), "", styled![Plain why]) };
    if has_room
        && term.size() <= WORKING_BUDGET
        && let Some(inner) = clause.of_inner_repetition()
    {
        working = working.with_lemma(inner.rule());
    }
    (working, pane)
}

/// `start` and the summands after it, with a line for each if they do not fit on one.
fn sum(start: Line, summands: Vec<Line>, look: Look) -> Vec<Line> {
    let whole = start.clone().then(Line::joined(summands.clone(), " + "));
    if whole.width(look.glyphs) <= working_width(look.width) {
        return vec![whole];
    }
    let plus = Line::blanks(INDENT).and(Role::Plain, "+ ");
    [start, plus].into_iter().zip(summands).map(|(before, summand)| before.then(summand)).collect()
}
