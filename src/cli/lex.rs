//! `lex`.

use std::io::{self, Write};
use std::rc::Rc;

use serde_json::json;

use super::arguments::Rules;
use super::console::{print, print_with, warn};
use super::outcome::Outcome;
use super::programs::read;
use crate::files::Origin;
use crate::lang::tokens;
use crate::lexer::{Lexer, Lexing, Sink, Tally, Token};
use crate::present::export::{self, Figure, Format};
use crate::present::kit::glyphs::Glyphs;
use crate::source::escape::visible;
use crate::source::{Result, Source};

/// Which tokens are asked for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Tokens {
    /// Those that a parser would get.
    Kept,
    /// Whitespace and comments too.
    All,
}

/// With no rules of the user's, those of WHILE are used.
fn lexed<S: Sink>(source: &Rc<Source>, file: Origin, rules: &Rules) -> Result<Lexing<S>> {
    let Some(path) = &rules.rules else {
        return Ok(tokens::lex(&tokens::rules(&source.text), source));
    };
    let lexer = Lexer::read(&read(Origin { path, ..file })?, rules.entry.as_deref())?;
    warn(lexer.warnings());
    let lexing = lexer.lex(source);
    warn(&lexing.warnings);
    Ok(lexing)
}

pub(super) fn count(file: Origin, rules: &Rules, which: Tokens, format: Format) -> Outcome {
    let lexing = lexed::<Tally>(&read(file)?, file, rules)?;
    if let Some(error) = lexing.error {
        return Err(error.into());
    }
    let count = match which {
        Tokens::Kept => lexing.tokens.kept,
        Tokens::All => lexing.tokens.all,
    };
    match format {
        Format::Json => print(format!("{}\n", json!({ "count": count })))?,
        _ => print(format!("{count}\n"))?,
    }
    Ok(())
}

pub(super) fn list(
    file: Origin,
    rules: &Rules,
    which: Tokens,
    format: Format,
    glyphs: Glyphs,
) -> Outcome {
    let source = read(file)?;
    let lexing: Lexing = lexed(&source, file, rules)?;
    let is_wanted = |&token: &Token| which == Tokens::All || !lexing.kind(token).skipped;
    let tokens = lexing.tokens.iter().copied().filter(is_wanted);
    match format {
        // The tokens before an error show how far the lexer got.
        Format::Text => print_with(|out| {
            for token in tokens {
                let kind = &lexing.kind(token).name;
                writeln!(out, "{kind}({})", visible(source.slice(token.span)))?;
            }
            Ok(())
        })?,
        _ if lexing.error.is_some() => {}
        Format::Json => print_with(|out| write_json(out, &source, &lexing, tokens))?,
        _ => {
            let row = |token: Token| {
                vec![lexing.kind(token).name.clone(), source.slice(token.span).into()]
            };
            let table = Figure::table("Tokens", &["kind", "text"], tokens.map(row))?;
            print(export::write(&[table], format, glyphs)?)?;
        }
    }
    match lexing.error {
        Some(error) => Err(error.into()),
        None => Ok(()),
    }
}

#[derive(serde::Serialize)]
struct JsonToken<'a> {
    kind: &'a str,
    text: &'a str,
    line: usize,
    column: usize,
}

/// Counts lines and columns as it goes, which stays linear on a file of one long line.
fn write_json(
    out: &mut impl Write,
    source: &Source,
    lexing: &Lexing,
    tokens: impl Iterator<Item = Token>,
) -> io::Result<()> {
    let mut line = 1;
    let mut column = 1;
    let mut counted_to = 0;
    out.write_all(b"{\"tokens\":[")?;
    for (index, token) in tokens.enumerate() {
        for c in source.text[counted_to..token.span.start()].chars() {
            if c == '\n' {
                line += 1;
                column = 1;
            } else {
                column += 1;
            }
        }
        counted_to = token.span.start();
        out.write_all(if index > 0 { b",\n" } else { b"\n" })?;
        let kind = &lexing.kind(token).name;
        let text = source.slice(token.span);
        serde_json::to_writer(&mut *out, &JsonToken { kind, text, line, column })?;
    }
    out.write_all(b"\n]}\n")
}
