//! Copies of unsaved edits, which outlive a closed terminal or a crash.
//!
//! A copy is the text in UTF-8. It lies in the user's state folder, under the whole path of its file.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Component, PathBuf};
use std::rc::Rc;
use std::{env, fs, io};

use super::document::Document;
use super::{Part, Workspace};
use crate::files;
use crate::source::{Problem, Result, Source};

/// What an earlier run has left of a document.
pub(crate) struct Leftover {
    pub part: Part,
    pub text: String,
    place: PathBuf,
}

impl Leftover {
    pub fn discard(&self) {
        fs::remove_file(&self.place).ok();
    }
}

pub(crate) struct Recovery {
    folder: PathBuf,
    /// The copies that this run has made. It removes no others.
    kept: BTreeMap<PathBuf, Rc<Source>>,
    /// The documents whose leftover has been looked for, by path and name.
    searched: BTreeSet<(Option<PathBuf>, String)>,
}

fn state_folder() -> PathBuf {
    let named =
        ["XDG_STATE_HOME", "LOCALAPPDATA"].into_iter().filter_map(env::var_os).map(PathBuf::from);
    let usual = env::home_dir().map(|home| home.join(".local").join("state"));
    named.chain(usual).find(|folder| folder.is_absolute()).unwrap_or_else(env::temp_dir)
}

impl Recovery {
    pub fn new() -> Recovery {
        Recovery {
            folder: state_folder().join("whilst").join("unsaved"),
            kept: BTreeMap::new(),
            searched: BTreeSet::new(),
        }
    }

    fn place(&self, document: &Document) -> PathBuf {
        let (kind, path) = match document.path() {
            Some(path) => (
                "files",
                fs::canonicalize(path).or_else(|_| std::path::absolute(path)).unwrap_or_default(),
            ),
            None => ("built-in", PathBuf::from(&document.source.name)),
        };
        let names = path.components().filter(|part| matches!(part, Component::Normal(_)));
        self.folder.join(kind).join(names.collect::<PathBuf>())
    }

    /// The next one for an open document. Each is found once.
    pub fn leftover(&mut self, workspace: &Workspace) -> Option<Leftover> {
        workspace.parts().iter().filter(|&&part| !workspace[part].is_line()).find_map(|&part| {
            let document = &workspace[part];
            if !self
                .searched
                .insert((document.path().map(PathBuf::from), document.source.name.clone()))
            {
                return None;
            }
            let place = self.place(document);
            if self.kept.contains_key(&place) {
                return None;
            }
            let text =
                fs::read_to_string(&place).ok().filter(|text| *text != document.source.text)?;
            Some(Leftover { part, text, place })
        })
    }

    /// Copies each edit that is new, and removes the copy of what has been saved or given up.
    pub fn follow(&mut self, workspace: &Workspace) -> Result<()> {
        let edited =
            workspace.parts().iter().map(|&part| &workspace[part]).filter(|own| own.is_edited());
        let wanted: BTreeMap<PathBuf, Rc<Source>> =
            edited.map(|own| (self.place(own), own.source.clone())).collect();
        let earlier = std::mem::replace(&mut self.kept, wanted);
        remove(earlier.keys().filter(|place| !self.kept.contains_key(*place)));
        for (place, source) in &self.kept {
            if !earlier.get(place).is_some_and(|old| Rc::ptr_eq(old, source)) {
                let failed = |error: io::Error| {
                    Problem::new(format!("cannot keep a copy of your edits: {}", error.kind()))
                };
                files::write_private(place, source.text.as_bytes()).map_err(failed)?;
            }
        }
        Ok(())
    }

    /// The user has chosen to lose whatever is unsaved.
    pub fn end(self) {
        remove(self.kept.keys());
    }
}

fn remove<'a>(places: impl Iterator<Item = &'a PathBuf>) {
    for place in places {
        fs::remove_file(place).ok();
    }
}
