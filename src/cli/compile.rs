//! `compile`.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use super::arguments::{Emit, ProgramChoices};
use super::console::{print, tell};
use super::outcome::{Failure, Outcome};
use super::programs::{compiled, read_program};
use crate::files;
use crate::files::Origin;
use crate::jvm::{jasmin, krakatau};
use crate::source::Problem;
use crate::source::escape::cite;
use crate::timeline::program::{ClassName, class_name};

pub(super) fn compile(
    file: Origin,
    emit: Emit,
    output: Option<&Path>,
    choices: &ProgramChoices,
) -> Outcome {
    let source = read_program(file)?;
    let is_to_class_file = output.is_some_and(|path| files::extension(path) == "class");
    if is_to_class_file && emit != Emit::Class {
        return Err(Failure::Usage("a .class file needs --emit class".into()));
    }
    // `java` finds a class by the name of its file, so the class is called after that file.
    let ClassName { name: class, unusable_stem } = match output {
        Some(path) if is_to_class_file && !path.is_dir() => class_name(&path.to_string_lossy()),
        _ => class_name(&source.name),
    };
    let compiled = compiled(&source, choices, &class)?;
    if let Some(stem) = unusable_stem {
        tell(&format_args!(
            "note: {} cannot be the name of a class, so it is called `{class}`, \
             and `java` needs it in {class}.class",
            cite(&stem)
        ));
    }
    let bytes = match emit {
        Emit::Jasmin => jasmin::write(&compiled.class).into_bytes(),
        Emit::Krakatau => krakatau::write(&compiled.class).into_bytes(),
        Emit::Class => krakatau::class_file(&compiled.class, &source)?,
    };
    match destination(output, emit, &class) {
        Destination::Output if emit == Emit::Class && io::stdout().is_terminal() => {
            Err(Failure::Usage("a class file is not for a terminal; use -o".into()))
        }
        Destination::Output => Ok(print(bytes)?),
        Destination::File(path) if files::is_same(&path, file.path) => {
            let problem = Problem::new("the output would replace the source; choose another path");
            Err(problem.within(&source).into())
        }
        Destination::File(path) => Ok(files::write(&path, &bytes)?),
    }
}

enum Destination {
    /// Standard output.
    Output,
    File(PathBuf),
}

fn destination(output: Option<&Path>, emit: Emit, class: &str) -> Destination {
    let extension = if emit == Emit::Class { "class" } else { "j" };
    let usual_name = PathBuf::from(format!("{class}.{extension}"));
    match output {
        Some(path) if files::is_standard_stream(path) => Destination::Output,
        Some(folder) if folder.is_dir() => Destination::File(folder.join(usual_name)),
        Some(path) => Destination::File(path.into()),
        None if emit == Emit::Class => Destination::File(usual_name),
        None => Destination::Output,
    }
}
