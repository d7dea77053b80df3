//! A method while it is read. Its labels can be looked up only at its end.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::words::Word;
use crate::jvm::{Handler, Instruction, Label, Method, Scope};
use crate::source::escape::cite;
use crate::source::{Problem, Result, Span};
use crate::spelling::closest;

pub(super) struct OpenMethod {
    pub method: Method,
    /// The latest label with each name.
    labels: FxHashMap<Rc<str>, Label>,
    /// The class of each handler, its three labels, and its line.
    pub catches: Vec<(String, [String; 3], Span)>,
    /// A slot, its name, and the two labels between which it has that name.
    pub variables: Vec<(u16, String, [String; 2])>,
    /// Lines of the source file, each by the label that it begins at.
    pub numbered_lines: Vec<(String, usize)>,
}

impl OpenMethod {
    pub fn new(method: Method) -> OpenMethod {
        OpenMethod {
            method,
            labels: FxHashMap::default(),
            catches: Vec::new(),
            variables: Vec::new(),
            numbered_lines: Vec::new(),
        }
    }

    /// Is its name new?
    pub fn add_label(&mut self, name: Word) -> bool {
        let label = Label { name: name.text.into(), at: self.method.code.len(), span: name.span };
        self.method.labels.push(label.clone());
        self.labels.insert(label.name.clone(), label).is_none()
    }

    fn label(&self, name: &str, user: Span) -> Result<Label> {
        self.labels.get(name).cloned().ok_or_else(|| {
            let problem =
                Problem::at(user, format!("there is no label {} in this method", cite(name)));
            match closest(name, self.method.labels.iter().map(|label| &*label.name)) {
                Some(similar) => problem.hint(format!("did you mean `{similar}`?")),
                None => problem,
            }
        })
    }

    pub fn close(mut self) -> Result<Method> {
        for instruction in &self.method.code {
            for name in instruction.labels() {
                self.label(name, instruction.span)?;
            }
        }
        for (class, [from, to, using], span) in std::mem::take(&mut self.catches) {
            let [from, to, using] =
                [self.label(&from, span)?, self.label(&to, span)?, self.label(&using, span)?];
            self.method.handlers.push(Handler { class: class.into(), from, to, using, span });
        }
        for (slot, name, ends) in self.variables {
            match ends.map(|end| self.labels.get(&*end).map(|label| label.at)) {
                [Some(from), Some(to)] => {
                    self.method.scopes.push(Scope { slot, name, instructions: from..to });
                }
                _ => drop(self.method.variables.insert(slot, name)),
            }
        }
        for (name, line) in &self.numbered_lines {
            self.method
                .source_lines
                .extend(self.labels.get(&**name).map(|label| (label.at, *line)));
        }
        if !self.method.is_static {
            self.method.variables.entry(0).or_insert_with(|| "this".into());
        }
        Ok(self.method)
    }
}

/// A disassembler labels every instruction by its offset. Only the labels in use are worth showing.
pub(super) fn drop_offset_labels(method: &mut Method) {
    let of_handlers =
        method.handlers.iter().flat_map(|own| [&own.from.name, &own.to.name, &own.using.name]);
    let used: FxHashSet<&Rc<str>> =
        method.code.iter().flat_map(Instruction::labels).chain(of_handlers).collect();
    let is_offset =
        |name: &str| name.strip_prefix('L').is_some_and(|rest| rest.parse::<u32>().is_ok());
    method.labels.retain(|label| used.contains(&label.name) || !is_offset(&label.name));
}
