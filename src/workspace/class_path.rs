//! The folders in which the other classes of a program are looked for.

use std::path::{Component, Path, PathBuf};
use std::rc::Rc;

use crate::files::{self, Origin};
use crate::jvm::load::ClassPath;
use crate::source::{Result, Source, limits};

pub(crate) struct Folders(Vec<PathBuf>);

impl Folders {
    /// The folder of `file` if there is one, and then `others`.
    pub fn new(file: Option<&Path>, others: impl IntoIterator<Item = PathBuf>) -> Folders {
        let own = file.filter(|file| !files::is_standard_stream(file)).and_then(Path::parent);
        Folders(own.map(Path::to_path_buf).into_iter().chain(others).collect())
    }
}

/// Does the name lead only downwards from a folder, on any system?
fn stays_inside(name: &str) -> bool {
    let is_plain =
        |part: &str| matches!(Path::new(part).components().next(), Some(Component::Normal(_)));
    !name.contains(['\\', ':', '\0']) && name.split('/').all(is_plain)
}

fn read(path: &Path) -> Result<Rc<Source>> {
    Ok(files::read(Origin { path, charset: None }, limits::SOURCE_SIZE)?.source)
}

impl ClassPath for Folders {
    /// A class of a package may also lie directly in a folder, as it does beside others of its package.
    fn listings(&self, class: &str) -> Result<Vec<Rc<Source>>> {
        let mut found = Vec::new();
        let names = std::iter::once(class).chain(class.rsplit_once('/').map(|(_, last)| last));
        for name in names.filter(|_| stays_inside(class)) {
            let files = self.0.iter().flat_map(|folder| {
                ["class", "j"].map(|kind| folder.join(format!("{name}.{kind}")))
            });
            if let Some(path) = files.into_iter().find(|path| path.is_file()) {
                found.push(read(&path)?);
            }
        }
        Ok(found)
    }

    fn source(&self, file: &str) -> Option<Rc<Source>> {
        let paths = self.0.iter().filter(|_| stays_inside(file)).map(|folder| folder.join(file));
        paths.filter(|path| path.is_file()).find_map(|path| read(&path).ok())
    }
}
