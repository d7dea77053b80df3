//! What the stages of a program share: its timeline, and the drawings that are kept between frames.

use std::cell::OnceCell;
use std::rc::Rc;

use num_bigint::BigUint;

use super::emission::{Emission, Listing};
use super::interpreter::Moment;
use super::syntax_tree::{self, Branches};
use crate::parser::count::Count;
use crate::present::grammar::counts::{count_text, number_text};
use crate::present::jvm::Sheets;
use crate::present::kit::diagram::Diagram;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::pane::{Body, Pane, Viewport};
use crate::present::kit::source::SourcePane;
use crate::source::{Problem, Result, Source, Span};
use crate::timeline::program::{Chosen, Parsed, ProgramTimeline};
use crate::timeline::settings::ProgramSettings;

/// How far a run is taken to show its outcome in another stage.
pub(super) const PREVIEW_STEPS: u64 = 50_000;

/// The columns that a name or a string may take in the tree on the screen.
const LONGEST_LABEL: usize = 16;

pub(super) struct Model {
    pub timeline: ProgramTimeline,
    drawn: Drawn,
    source_width: OnceCell<usize>,
}

/// Layouts of the chosen tree and its code, made when first shown.
#[derive(Default)]
struct Drawn {
    tree: OnceCell<Rc<Diagram>>,
    emission: OnceCell<Emission>,
    sheets: Sheets,
    statements: OnceCell<Vec<Span>>,
}

impl Model {
    pub fn new(source: &Rc<Source>, settings: ProgramSettings) -> Result<Model> {
        let timeline = ProgramTimeline::new(source, settings)?;
        Ok(Model { timeline, drawn: Drawn::default(), source_width: OnceCell::new() })
    }

    /// Makes the tree with this index the one that is run and compiled.
    pub fn choose(&mut self, index: BigUint) -> Result<()> {
        self.timeline.choose(index)?;
        self.drawn = Drawn::default();
        Ok(())
    }

    /// Gives both runs a line of input, or with `None` the end of it.
    pub fn supply(&mut self, line: Option<&str>) {
        self.timeline.settings.input.add(line);
        // The JVM's run, which may not exist yet, catches up whenever it is asked for.
        if let Ok(chosen) = &self.timeline.chosen {
            chosen.run.supply(&self.timeline.settings.input);
        }
    }

    pub fn parsed(&self) -> Result<&Parsed> {
        self.timeline.parsed.as_ref().map_err(Clone::clone)
    }

    pub fn chosen(&self) -> Result<&Chosen> {
        self.timeline.chosen.as_ref().map_err(Clone::clone)
    }

    /// Why a stage has no steps: the first error on the way to the JVM.
    pub fn why_empty(&self) -> Problem {
        match self.timeline.execution() {
            Err(problem) => Problem::new(problem.headline()),
            Ok(_) => Problem::new("the program is empty"),
        }
    }

    fn tree_count(&self) -> Option<Count> {
        self.timeline.parsed.as_ref().ok()?.count().ok()
    }

    /// The number of trees, if there is a choice.
    pub fn several_trees(&self) -> Option<Count> {
        self.tree_count().filter(|count| *count != Count::Finite(1u8.into()))
    }

    /// `2 of 5`, or nothing where there is no tree.
    pub fn tree_number(&self) -> String {
        let Some(count) = self.tree_count() else { return String::new() };
        let number = &self.timeline.settings.tree + 1u8;
        format!("{} of {}", number_text(&number), count_text(&count))
    }

    /// The chosen tree.
    pub fn tree_pane(&self) -> Pane<'_> {
        let body = move |view: Viewport| {
            let Ok(chosen) = &self.timeline.chosen else {
                return Body::note("The set is empty: the program has an error.", view);
            };
            let draw = || {
                Rc::new(syntax_tree::diagram(
                    &chosen.program,
                    LONGEST_LABEL,
                    Branches::Labelled,
                    view.glyphs,
                ))
            };
            self.drawn.tree.get_or_init(draw).clone().body(view, true)
        };
        Pane::new("Parse trees", body).captioned(self.tree_number())
    }

    /// A step of the interpreter, with so many of those before it.
    pub fn moment(&self, step: u64, history: u64, glyphs: Glyphs) -> Result<Moment<'_>> {
        Ok(Moment::at(&self.chosen()?.run, &self.timeline.source, step, history, glyphs))
    }

    pub fn listing(&self) -> Result<Listing<'_>> {
        let chosen = self.chosen()?;
        let (program, compiled) = (&chosen.program, chosen.compiled());
        let emission = self.drawn.emission.get_or_init(|| Emission::of(compiled, program));
        Ok(Listing { emission, compiled, program, source: &self.timeline.source })
    }

    /// The places of the chosen tree's statements.
    pub fn statements(&self) -> &[Span] {
        let Ok(chosen) = &self.timeline.chosen else { return &[] };
        self.drawn.statements.get_or_init(|| chosen.program.statement_spans())
    }

    /// The columns that the Source pane needs, so as to wrap no line.
    pub fn source_width(&self) -> usize {
        *self.source_width.get_or_init(|| SourcePane::of(&self.timeline.source).width())
    }

    pub fn sheets(&self) -> &Sheets {
        &self.drawn.sheets
    }
}
