//! A stage is a row of numbered steps over a model that it borrows, such as the subset
//! construction of a pattern or the run of a program.

use std::collections::BTreeSet;

use super::export::Figure;
use super::kit::glyphs::Glyphs;
use super::predict::Question;
use super::scene::{Look, Scene};
use crate::source::{Result, Span};
use crate::timeline::{Direction, settled};

/// Asks for the last step of a stage, however many it has.
pub(crate) const LAST_STEP: usize = usize::MAX;

/// Steps count from 0 here, and from 1 on the screen. A method that takes a step is only called
/// with one that [`Stage::reach`] has given.
pub(crate) trait Stage<'model> {
    /// Scripts pass it to `--stage`, so it never changes.
    fn name(&self) -> &'static str;

    /// The number of steps, or `None` while a lazy stage has not found its end.
    /// An error says why the stage has no steps, as after a fault in an earlier one.
    fn length(&self) -> Result<Option<usize>>;

    /// Does the work needed to show `step`, and gives the last step that there is up to there.
    /// Only a lazy stage needs its own. An error means that the user has stopped the work.
    fn reach(&self, step: usize) -> Result<Option<usize>> {
        let Ok(Some(length)) = settled(self.length())? else { return Ok(None) };
        Ok(length.checked_sub(1).map(|last| step.min(last)))
    }

    /// What the step looks like.
    fn scene(&self, step: usize, look: Look<'model>) -> Result<Scene<'model>>;

    /// What an export of the stage holds.
    fn figures(&self, step: usize, glyphs: Glyphs) -> Result<Vec<Figure>>;

    /// What the step has made that can be saved and opened in its turn.
    fn product(&self, _step: usize) -> Result<Option<Product>> {
        Ok(None)
    }

    /// Where the arrow keys lead, which is further if the stage steps over something.
    fn neighbour(&self, step: usize, direction: Direction) -> Result<usize> {
        Ok(direction.one_from(step))
    }

    /// Where Enter leads, if the next press of `→` would step over something.
    fn step_in(&self, _step: usize) -> Option<usize> {
        None
    }

    /// Where a large step leads. Past the end of the stage, it leads into the next.
    fn leap(&self, step: usize, direction: Direction) -> Result<usize> {
        Ok(direction.one_from(step))
    }

    /// What predict mode asks for in this stage, in a few words for the header.
    fn asks_for(&self) -> Option<&'static str> {
        None
    }

    /// What predict mode asks before it shows `step`.
    fn question(&self, _step: usize, _glyphs: Glyphs) -> Option<Question> {
        None
    }

    /// The part of the view's source that the step is about.
    fn span(&self, _step: usize) -> Option<Span> {
        None
    }

    /// Itself, if the stage runs a program.
    fn as_run(&self) -> Option<&dyn Run> {
        None
    }
}

/// A subject that a stage has made, such as a rewritten grammar.
pub(crate) struct Product {
    /// The name to offer. A file with the same extension gets the text.
    pub file_name: &'static str,
    /// An error says why it cannot be written down.
    pub text: Result<String>,
}

/// What a stage has besides, if it runs a program.
pub(crate) trait Run {
    /// Does the program wait at this step for something to read?
    fn awaits_input(&self, step: usize) -> bool;

    /// Refuses a line that would end the run for good, while it can still be typed again.
    fn check_input(&self, _line: &str) -> Result<()> {
        Ok(())
    }

    /// The next or previous step on one of `lines`, or else that end of the run.
    /// A run is too long to be searched a step at a time, as other stages are.
    fn find_breakpoint(
        &self,
        step: usize,
        lines: &BTreeSet<usize>,
        direction: Direction,
    ) -> Result<usize>;

    /// How many statements have begun by this step. Two runs of one program count them alike,
    /// so that the user can switch from one to the same place in the other.
    fn statement_at(&self, step: usize) -> Result<u64>;

    /// The step at which so many statements have begun.
    fn step_of_statement(&self, statement: u64) -> Result<usize>;
}
