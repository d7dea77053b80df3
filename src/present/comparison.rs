//! Two answers compared: a shortest string on which they differ, run on both.

use std::rc::Rc;

use num_bigint::BigUint;

use super::automaton::{Progress, Runner};
use super::export::Figure;
use super::grammar::witness_pane;
use super::kit::banner::warning_lines;
use super::kit::glyphs::Glyphs;
use super::kit::graph::Plans;
use super::kit::layout::Layout;
use super::kit::pane::Pane;
use super::kit::sign::Sign;
use super::kit::text::{Line, Mark, Role, styled};
use super::kit::working::Working;
use super::regex::terms::quoted;
use super::scene::{Look, Scene};
use super::stage::Stage;
use super::view::{StageKey, Stages, View};
use crate::regex::compare::Side;
use crate::source::escape::{cite, counted, excerpt};
use crate::source::{Result, Source};
use crate::timeline::comparison::{ComparisonTimeline, Contestant, Sort, Verdict};
use crate::timeline::settings::{ComparisonSettings, Settings};

const NAMES: [&str; 2] = ["First", "Second"];
const SIDES: [Side; 2] = [Side::First, Side::Second];
/// So many characters are shown of the witness.
const LONGEST_WITNESS: usize = 40;

pub(crate) struct ComparisonView {
    pub timeline: ComparisonTimeline,
    settings: ComparisonSettings,
    plans: Plans,
}

impl ComparisonView {
    pub fn new(sources: [Rc<Source>; 2], settings: ComparisonSettings) -> Result<ComparisonView> {
        let timeline = ComparisonTimeline::new(sources, settings)?;
        Ok(ComparisonView { timeline, settings, plans: Plans::default() })
    }

    /// A pattern as it was typed, or the name of a file.
    fn called(&self, side: usize) -> &str {
        let source = &self.timeline.sources[side];
        if self.settings.sorts[side] == Sort::Pattern { &source.text } else { source.file_name() }
    }

    /// The answer, in a sentence.
    pub fn in_words(&self, glyphs: Glyphs) -> String {
        match self.timeline.verdict {
            Verdict::Equal(_) => "They agree: both accept the same strings.".into(),
            Verdict::NoneFound(length) => format!(
                "They agree on all sentences of up to {}. Longer ones may still differ.",
                counted(length, "terminal")
            ),
            Verdict::Differ(side) => format!(
                "They differ on {}: only the {}, {}, accepts it.",
                self.witness(usize::MAX, glyphs),
                NAMES[side as usize].to_lowercase(),
                cite(self.called(side as usize))
            ),
        }
    }

    fn witness(&self, most: usize, glyphs: Glyphs) -> String {
        match self.timeline.witness.as_str() {
            "" => "the empty string".into(),
            text => quoted(text.chars(), most, glyphs),
        }
    }

    fn runner(&self, side: usize) -> Option<Runner<'_>> {
        let Contestant::Regular(timeline) = &self.timeline.contestants[side] else { return None };
        Some(Runner { timeline, plans: &self.plans, name: NAMES[side] })
    }

    /// The characters of the witness that have a step each. Only two automata are run in step.
    fn moves(&self) -> Option<usize> {
        let are_regular = self.runner(0).and(self.runner(1)).is_some();
        let differ = matches!(self.timeline.verdict, Verdict::Differ(_));
        if are_regular && differ { Some(self.timeline.witness.chars().count()) } else { None }
    }
}

impl View for ComparisonView {
    fn title(&self) -> Line {
        styled![Heading "compare"]
    }

    fn stages(&self) -> Stages<'_> {
        Stages::default().with(StageKey('1'), Compare(self))
    }

    fn settings(&self) -> Settings {
        Settings::Comparison(self.settings)
    }
}

struct Compare<'a>(&'a ComparisonView);

impl<'a> Compare<'a> {
    /// `None` at the verdict.
    fn progress(&self, step: usize) -> Option<Progress> {
        let moves = self.0.moves()?;
        if step <= moves { Some(Progress { read: step, is_moving: step > 0 }) } else { None }
    }

    fn pane(&self, side: usize, step: usize, look: Look<'a>) -> Result<Pane<'a>> {
        let timeline = &self.0.timeline;
        if let Contestant::Grammar(parsed) = &timeline.contestants[side] {
            let accepts = matches!(timeline.verdict, Verdict::Differ(own) if own == SIDES[side]);
            let tree = if accepts {
                parsed.trees.tree(&parsed.parser.grammar, &BigUint::ZERO).ok()
            } else {
                None
            };
            return Ok(witness_pane(NAMES[side], parsed, tree, look));
        }
        let runner = self.0.runner(side).expect("what is no grammar is run");
        let at_the_end = Progress { read: runner.timeline.length(), is_moving: false };
        runner.pane(self.progress(step).unwrap_or(at_the_end), look)
    }

    fn banner(&self, step: usize, look: Look) -> Vec<Line> {
        let room = (look.width / 2).saturating_sub(" second  ".len());
        let side = |side: usize| {
            let name = styled![Faint " ", Faint NAMES[side].to_lowercase(), Faint "  "];
            name.and(Role::Literal, excerpt(self.0.called(side), room.saturating_sub(1)))
        };
        let mut lines = vec![side(0).padded(look.width / 2, look.glyphs).then(side(1))];
        if let Some(Progress { read, .. }) = self.progress(step) {
            let mut string = styled![Faint " the string to try  \""];
            let shown =
                self.0.timeline.witness.chars().zip(1..).skip(read.saturating_sub(LONGEST_WITNESS));
            for (c, number) in shown.take(LONGEST_WITNESS + 1) {
                string.append(
                    styled![Literal c.to_string()].marked_if(number == read, Mark::Changed),
                );
            }
            lines.push(string.and(Role::Faint, "\""));
        }
        if step == 0 {
            lines.extend(warning_lines(&self.0.timeline.warnings, look.width, look.glyphs));
        }
        lines
    }

    /// A line for each side.
    fn for_each(rule: &str, why: String, line: impl Fn(usize) -> Result<Line>) -> Result<Working> {
        let labelled = |side: usize| {
            Ok(styled![Faint format!("{:<8}", NAMES[side].to_lowercase())].then(line(side)?))
        };
        let here = (0..NAMES.len()).map(labelled).collect::<Result<_>>()?;
        Ok(Working { here, ..Working::new(rule, "", why) })
    }

    fn working(&self, step: usize, glyphs: Glyphs) -> Result<Working> {
        let view = self.0;
        let runner = |side| view.runner(side).expect("only automata are run in step");
        match (self.progress(step), &view.timeline.verdict) {
            (Some(Progress { read: 0, .. }), _) => Compare::for_each(
                "both begin in their start states, with nothing read",
                "A search found the string above, at whose end they will differ.".into(),
                |side| Ok(styled![Plain "begins in ", Plain runner(side).place(0)?]),
            ),
            (Some(Progress { read, .. }), _) => Compare::for_each(
                if runner(0).is_own() || runner(1).is_own() {
                    "each follows its edges for the next character, and then any ε-edges"
                } else {
                    "each follows its edge for the next character"
                },
                "A search found the string above, which only one of them accepts.".into(),
                |side| runner(side).last_move(read, glyphs),
            ),
            (None, &Verdict::Differ(accepter)) => Ok(Compare::for_each(
                "two languages differ if some string is in just one of them",
                "No shorter string tells them apart.".into(),
                |side| self.fate(side, SIDES[side] == accepter, glyphs),
            )?
            .failed("They differ")),
            (None, &Verdict::Equal(pairs)) => Ok(Working::new(
                "two automata agree if no string leads just one of them to an accepting state",
                format!(
                    "strings lead to {} of states, and in none does just one accept",
                    counted(pairs, "pair")
                ),
                "Both accept the same strings.",
            )
            .succeeded("They agree")),
            (None, &Verdict::NoneFound(length)) => Ok(Working::new(
                "grammars are compared on all their sentences up to some length",
                format!("for each length from 0 to {length}, both have the same sentences"),
                "Longer ones may still differ; --length tries more.",
            )
            .succeeded("No difference found")),
        }
    }

    /// What a side makes of the witness.
    fn fate(&self, side: usize, accepts: bool, glyphs: Glyphs) -> Result<Line> {
        let witness = self.0.witness(LONGEST_WITNESS, glyphs);
        let text = match (&self.0.timeline.contestants[side], self.0.runner(side)) {
            (_, Some(runner)) => {
                let verdict = if accepts { "accepts" } else { "rejects" };
                if let Some(path) = runner.path(glyphs)? {
                    return Ok(styled![Plain format!("{verdict} {witness}:  ")].then(path));
                }
                format!(
                    "{verdict} {witness}, which leads to {}",
                    runner.place(runner.timeline.length())?
                )
            }
            (Contestant::Grammar(parsed), _) if !accepts => {
                let reached = parsed.trees.parse.reached;
                match parsed.sentence.spans.get(reached) {
                    None => format!("cannot derive {witness}, as no sentence ends there"),
                    Some(stuck) => format!(
                        "has no sentence that begins {}",
                        cite(&parsed.sentence.source.text[..stuck.end()])
                    ),
                }
            }
            _ => format!("derives {witness}, by the tree above"),
        };
        Ok(styled![Plain text])
    }
}

impl<'a> Stage<'a> for Compare<'a> {
    fn name(&self) -> &'static str {
        "Compare"
    }

    /// The start and each character, if there is a run, and then the verdict.
    fn length(&self) -> Result<Option<usize>> {
        Ok(Some(self.0.moves().map_or(1, |moves| moves + 2)))
    }

    fn scene(&self, step: usize, look: Look<'a>) -> Result<Scene<'a>> {
        let panes = [self.pane(0, step, look)?.active(true), self.pane(1, step, look)?];
        let layout = Layout::Beside(panes.map(Layout::from).into());
        let dead = Sign::new("dead", "where a missing edge leads; it rejects whatever follows");
        let working = self
            .working(step, look.glyphs)?
            .keyed([dead, Sign::new("[", "any one of these").shown_as("[…]")]);
        Ok(Scene { banner: self.banner(step, look), ..Scene::new(layout, working) })
    }

    fn figures(&self, _: usize, glyphs: Glyphs) -> Result<Vec<Figure>> {
        Ok(vec![Figure::list("Result", [self.0.in_words(glyphs)])?])
    }
}
