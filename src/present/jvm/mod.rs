//! The JVM at work, and the view of a student's own listing or class file, which is verified and then run.

mod console;
mod descriptor;
mod detour;
mod frame;
mod heap;
mod instance;
pub(crate) mod instruction;
mod jumps;
mod listing;
pub(crate) mod machine;
pub(crate) mod question;
mod reason;
pub(super) mod refusal;
mod run;
mod stack;
mod values;
mod working;

use std::rc::Rc;

use super::kit::banner::warning_lines;
use super::kit::layout::arranged;
use super::kit::source::SourcePane;
use super::kit::text::{Line, styled};
use super::scene::{Look, Scene};
use super::view::{Position, Reply, Request, StageKey, Stages, View};
use crate::jvm::load::ClassPath;
use crate::source::{Result, Source};
use crate::timeline::execution::{Execution, load};
use crate::timeline::settings::{Settings, TypedInput};
pub(crate) use listing::Sheets;
use run::RunListing;

const SOURCE_WIDTH: usize = 40;

pub(super) struct ListingView {
    source: Rc<Source>,
    execution: Execution,
    sheets: Sheets,
    input: TypedInput,
}

impl ListingView {
    pub fn new(
        source: &Rc<Source>,
        classes: &dyn ClassPath,
        input: TypedInput,
    ) -> Result<ListingView> {
        Ok(ListingView {
            source: source.clone(),
            execution: Execution::new(load(source, classes)?, &input),
            sheets: Sheets::default(),
            input,
        })
    }
}

impl View for ListingView {
    fn title(&self) -> Line {
        styled![Heading self.source.file_name(), Good "  ✓ verified"]
    }

    fn stages(&self) -> Stages<'_> {
        let ListingView { source, execution, sheets, .. } = self;
        // The stage has the key that it has in a program.
        Stages::default().with(StageKey('7'), RunListing { source, execution, sheets })
    }

    fn settings(&self) -> Settings {
        Settings::Listing(self.input.clone())
    }

    fn surround<'a>(&'a self, scene: Scene<'a>, _: Position, look: Look<'a>) -> Result<Scene<'a>> {
        let mut layout = scene.layout;
        // The listing is the same text, so the file itself is shown only where there is room.
        if look.is_roomy() {
            let source = SourcePane {
                error: scene.fault,
                breakpoints: Some(look.breakpoints),
                ..SourcePane::of(&self.source)
            };
            layout = arranged!(Beside: source.pane("Source").wide(SOURCE_WIDTH).extra(), layout);
        }
        let warnings = &self.execution.jvm().verified.warnings;
        Ok(Scene { banner: warning_lines(warnings, look.width, look.glyphs), layout, ..scene })
    }

    fn answer(&mut self, request: Request, at: Position) -> Result<Reply> {
        let Request::Input(line) = request else { return Ok(request.declined(at)) };
        self.input.add(line.as_deref());
        self.execution.replay.supply(&self.input);
        Ok(Reply::Go(at))
    }

    fn source(&self) -> Option<&Rc<Source>> {
        Some(&self.source)
    }
}
