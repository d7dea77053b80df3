//! The texts of the workspace, while they are edited in place.

use std::collections::BTreeMap;

use crate::tui::field::Field;
use crate::workspace::{Part, Workspace};

pub(crate) struct Editor {
    /// One for each document of the workspace.
    fields: BTreeMap<Part, Field>,
    pub current: Part,
    /// The view has yet to be made from the latest text.
    pub is_ahead: bool,
}

impl Editor {
    /// Starts on a line of one of the documents.
    pub fn new(workspace: &Workspace, current: Part, line: usize) -> Editor {
        let mut fields = BTreeMap::new();
        for &part in workspace.parts() {
            let text = &workspace[part].source.text;
            let field = if workspace[part].is_line() {
                Field::new(text)
            } else {
                Field::at_line(text, if part == current { line } else { 0 })
            };
            fields.insert(part, field);
        }
        Editor { fields, current, is_ahead: false }
    }

    pub fn field(&self) -> &Field {
        &self.fields[&self.current]
    }

    pub fn field_mut(&mut self) -> &mut Field {
        self.fields.get_mut(&self.current).expect("each document has a field")
    }

    /// Copies the current field to its document.
    pub fn store(&mut self, workspace: &mut Workspace) {
        workspace[self.current].set_text(self.field().text());
        self.is_ahead = true;
    }

    /// Copies a document to its field, whose cursor stays on its line.
    pub fn reload(&mut self, workspace: &Workspace, part: Part) {
        let line = self.fields[&part].cursor_line();
        self.fields.insert(part, Field::at_line(&workspace[part].source.text, line));
    }
}
