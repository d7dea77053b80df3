//! `lex`, `parse`, `run` and `compile`.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use serde_json::json;

use super::arguments::{Emit, Engine, ProgramChoices, Rules};
use super::console::{Standard, print, print_with, tell, warn};
use super::{Failure, Outcome};
use crate::files;
use crate::jvm::{jasmin, krakatau};
use crate::lang::ast::Program;
use crate::lang::compile::{self, Compiled};
use crate::lang::interpret::Interpreter;
use crate::lang::tokens;
use crate::lexer::{Lexer, Lexing, Sink, Tally, Token};
use crate::machine::{Halt, Machine};
use crate::present::export::{self, Figure, Format, tree_json};
use crate::present::kit::glyphs::ambient;
use crate::present::program::syntax_tree;
use crate::present::subject::Subject;
use crate::source::escape::{cite, visible};
use crate::source::{Problem, Result, Source, limits, progress};
use crate::timeline::execution;
use crate::timeline::program::{Parsed, class_name};
use crate::workspace::subject_of;

fn read(path: &Path) -> Result<Rc<Source>> {
    Ok(files::read(path, limits::SOURCE_SIZE)?.0)
}

/// A file of another known kind would only get a puzzling syntax error.
fn read_program(path: &Path) -> Result<Rc<Source>> {
    let source = read(path)?;
    if subject_of(path).is_ok_and(|subject| subject != Subject::Program) {
        let problem =
            Problem::new(format!("a .{} file is not a WHILE program", files::extension(path)));
        return Err(problem
            .hint("with no command before it, whilst opens it on screen")
            .within(&source));
    }
    Ok(source)
}

fn lexed<S: Sink>(source: &Rc<Source>, rules: &Rules) -> Result<Lexing<S>> {
    let Some(path) = &rules.rules else { return Ok(tokens::lex(&tokens::rules(), source)) };
    let lexer = Lexer::read(&read(path)?, rules.entry.as_deref())?;
    warn(lexer.warnings());
    Ok(lexer.lex(source)).inspect(|lexing| warn(&lexing.warnings))
}

pub(super) fn lex(file: &Path, rules: &Rules, all: bool, count: bool, format: Format) -> Outcome {
    let source = read(file)?;
    if count {
        let Lexing { tokens: tally, error, .. } = lexed::<Tally>(&source, rules)?;
        let count = error.map_or(Ok(if all { tally.all } else { tally.kept }), Err)?;
        return Ok(print(if format == Format::Json {
            format!("{}\n", json!({ "count": count }))
        } else {
            format!("{count}\n")
        })?);
    }
    let lexing: Lexing = lexed(&source, rules)?;
    let tokens =
        || lexing.tokens.iter().copied().filter(|&token| all || !lexing.kind(token).skipped);
    let parts = |token: Token| (&lexing.kind(token).name, source.slice(token.span));
    match format {
        // The tokens before an error show how far the lexer got.
        Format::Text => print_with(|out| {
            tokens()
                .map(parts)
                .try_for_each(|(kind, text)| writeln!(out, "{kind}({})", visible(text)))
        })?,
        _ if lexing.error.is_some() => {}
        Format::Json => print_with(|out| {
            tokens_json(out, &source, tokens().map(|token| (parts(token).0, token)))
        })?,
        _ => print(export::write(
            &[Figure::table(
                "Tokens",
                &["kind", "text"],
                tokens().map(parts).map(|(kind, text)| vec![kind.clone(), text.into()]),
            )?],
            format,
            ambient(),
        )?)?,
    }
    lexing.error.map_or(Ok(()), |error| Err(error.into()))
}

/// Counts lines and columns as it goes, which stays linear on a file of one long line.
fn tokens_json<'a>(
    out: &mut impl Write,
    source: &Source,
    tokens: impl Iterator<Item = (&'a String, Token)>,
) -> io::Result<()> {
    #[derive(serde::Serialize)]
    struct Entry<'a> {
        kind: &'a str,
        text: &'a str,
        line: usize,
        column: usize,
    }
    let (mut line, mut column, mut offset) = (1, 1, 0);
    out.write_all(b"{\"tokens\":[")?;
    for (index, (kind, token)) in tokens.enumerate() {
        for c in source.text[std::mem::replace(&mut offset, token.span.start())..token.span.start()]
            .chars()
        {
            (line, column) = if c == '\n' { (line + 1, 1) } else { (line, column + 1) };
        }
        out.write_all(if index > 0 { b",\n" } else { b"\n" })?;
        serde_json::to_writer(
            &mut *out,
            &Entry { kind, text: source.slice(token.span), line, column },
        )?;
    }
    out.write_all(b"\n]}\n")
}

fn parsed(source: &Rc<Source>, choices: &ProgramChoices, for_jvm: bool) -> Result<Parsed> {
    let lexing: Lexing = tokens::lex(&tokens::rules(), source);
    tokens::refuse_early(source, &lexing, choices.ambiguous, for_jvm)?;
    Parsed::new(source, &lexing, choices.ambiguous)
}

fn program(source: &Rc<Source>, choices: &ProgramChoices, for_jvm: bool) -> Result<Rc<Program>> {
    parsed(source, choices, for_jvm)?.program(&choices.tree)
}

pub(super) fn parse(
    file: &Path,
    choices: &ProgramChoices,
    count_only: bool,
    format: Format,
) -> Outcome {
    let parsed = parsed(&read_program(file)?, choices, false)?;
    let count = parsed.count()?.to_string();
    if count_only {
        return Ok(print(if format == Format::Json {
            format!("{}\n", json!({ "trees": count }))
        } else {
            count + "\n"
        })?);
    }
    let program = parsed.program(&choices.tree)?;
    drop(parsed);
    let diagram = syntax_tree::diagram(&program, usize::MAX, ambient());
    drop(program);
    Ok(match format {
        Format::Text => print_with(|out| {
            diagram
                .text(ambient())
                .try_for_each(|line| writeln!(out, "{}", line.spelt(ambient()).plain()))
        }),
        Format::Json => {
            print(format!("{{\"trees\":\"{count}\",\"tree\":{}}}\n", tree_json(&diagram)))
        }
        _ => print(export::write(
            &[Figure::tree(format!("Parse tree {} of {count}", &choices.tree + 1u8), diagram)],
            format,
            ambient(),
        )?),
    }?)
}

fn compiled(source: &Rc<Source>, choices: &ProgramChoices, class: &str) -> Result<Compiled> {
    let compiled =
        compile::compile(&*program(source, choices, true)?, source, class, choices.newline);
    warn(&compiled.warnings);
    compiled.refusal.clone().map_or(Ok(compiled), Err)
}

pub(super) fn run(
    file: &Path,
    engine: Engine,
    choices: &ProgramChoices,
    input: Option<String>,
) -> Outcome {
    let is_named_listing = files::extension(file) == "j";
    let source = if is_named_listing { read(file)? } else { read_program(file)? };
    let is_listing = is_named_listing
        || (source.name == files::STANDARD_INPUT
            && source.text.lines().any(|line| line.starts_with(".class ")));
    let ran = if is_listing {
        execute(&execution::load(&source).inspect(|jvm| warn(&jvm.verified.warnings))?, input)
    } else if engine == Engine::Jvm {
        execute(&compiled(&source, choices, &class_name(&source.name).0)?.machine(&source)?, input)
    } else {
        execute(&Interpreter::new(program(&source, choices, false)?, choices.newline), input)
    };
    Ok(ran.map_err(|problem| problem.within(&source))?)
}

fn execute<M: Machine>(machine: &M, input: Option<String>) -> Result<()> {
    /// Output shows at least once in this many steps, which is some milliseconds.
    const FUEL: u64 = 1 << 22;
    let (mut state, mut console) = (machine.start(), Standard::new(input));
    loop {
        let halt = machine.advance(&mut state, FUEL, None, &mut console);
        console.flush()?;
        if halt? == Halt::Finished {
            return Ok(());
        }
        progress::report("steps run", M::clock(&state).steps, None)?;
    }
}

pub(super) fn compile(
    file: &Path,
    emit: Emit,
    output: Option<&Path>,
    choices: &ProgramChoices,
) -> Outcome {
    let source = read_program(file)?;
    if emit != Emit::Class && output.is_some_and(|path| files::extension(path) == "class") {
        return Err(Failure::Usage("a .class file needs --emit class".into()));
    }
    // `java` finds a class by the name of its file, so a class file of another name has to be called so inside too.
    let own_file = output
        .filter(|path| emit == Emit::Class && files::extension(path) == "class" && !path.is_dir());
    let (class, changed) =
        class_name(&own_file.map_or(source.name.as_str().into(), Path::to_string_lossy));
    let compiled = compiled(&source, choices, &class)?;
    if let Some(stem) = changed {
        tell(&format_args!(
            "note: {} cannot be the name of a class, so it is called `{class}`, and `java` needs it in {class}.class",
            cite(&stem)
        ));
    }
    let (bytes, extension) = match emit {
        Emit::Jasmin => (jasmin::write(&compiled.class).into_bytes(), "j"),
        Emit::Krakatau => (krakatau::write(&compiled.class).into_bytes(), "j"),
        Emit::Class => (krakatau::class_file(&compiled.class, &source)?, "class"),
    };
    let own_name = PathBuf::from(format!("{class}.{extension}"));
    let path = match output {
        Some(path)
            if path == Path::new("-") && emit == Emit::Class && io::stdout().is_terminal() =>
        {
            return Err(Failure::Usage("a class file is not for a terminal; use -o".into()));
        }
        Some(path) if path == Path::new("-") => return Ok(print(bytes)?),
        Some(folder) if folder.is_dir() => folder.join(own_name),
        Some(path) => path.into(),
        None if emit == Emit::Class => own_name,
        None => return Ok(print(bytes)?),
    };
    if files::is_same(&path, file) {
        return Err(Problem::new("the output would replace the source; choose another path")
            .within(&source)
            .into());
    }
    Ok(files::write(&path, &bytes)?)
}
