//! A question on the bottom line.

use std::path::PathBuf;

use crate::gallery::Example;
use crate::present::predict::Question;
use crate::tui::field::Field;
use crate::workspace::Part;
use crate::workspace::recovery::Leftover;

pub(crate) struct Prompt {
    pub purpose: Purpose,
    pub field: Field,
}

pub(crate) enum Purpose {
    GoTo,
    Search,
    /// A running program reads. Afterwards it runs on to this step.
    Input {
        then: usize,
    },
    Answer(Question),
    Export,
    SaveAs(Part),
    /// Whether to write over a file.
    Overwrite(PathBuf, Writing),
    /// Whether to save in UTF-8 what does not fit the file's encoding.
    InUtf8(PathBuf, Part),
    /// Whether to take up the edits that an earlier run has left.
    Recover(Leftover),
    /// Whether to lose unsaved changes.
    Discard(Leaving),
}

/// What is to be written to a file.
#[derive(Clone, Copy)]
pub(crate) enum Writing {
    Document(Part),
    Export,
}

/// A way to close the texts that are open.
#[derive(Clone, Copy)]
pub(crate) enum Leaving {
    Quit,
    ForExample(&'static Example),
}
