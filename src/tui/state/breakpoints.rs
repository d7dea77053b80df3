//! The lines at which playing and continuing stop.

use std::collections::BTreeSet;
use std::rc::Rc;

use crate::source::Source;
use crate::workspace::Workspace;

#[derive(Default)]
pub(crate) struct Breakpoints {
    /// Counted from 0.
    pub lines: BTreeSet<usize>,
    /// The text in which they were counted.
    counted_in: Option<Rc<Source>>,
}

impl Breakpoints {
    /// Tells whether the line has a breakpoint afterwards.
    pub fn toggle(&mut self, line: usize, source: &Rc<Source>) -> bool {
        self.counted_in = Some(source.clone());
        if self.lines.remove(&line) { false } else { self.lines.insert(line) }
    }

    /// After an edit, each breakpoint below it moves with its line.
    pub fn follow_edit(&mut self, workspace: &Workspace) {
        let Some(old) = &self.counted_in else { return };
        let Some(part) = workspace.part_named(&old.name) else { return };
        let new = &workspace[part].source;
        let before: Vec<&str> = old.text.split('\n').collect();
        let after: Vec<&str> = new.text.split('\n').collect();
        let same_above = before.iter().zip(&after).take_while(|(a, b)| a == b).count();
        let from_below = before[same_above..].iter().rev().zip(after[same_above..].iter().rev());
        let same_below = from_below.take_while(|(a, b)| a == b).count();

        let mut moved = BTreeSet::new();
        for &line in &self.lines {
            let is_below_edit = line + same_below >= before.len();
            let still_exists = line + same_below < after.len();
            if is_below_edit {
                moved.insert(line + after.len() - before.len());
            } else if still_exists {
                moved.insert(line);
            }
        }
        self.lines = moved;
        self.counted_in = Some(new.clone());
    }
}
