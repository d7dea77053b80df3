//! Arguments in, results and messages out, and the exit code.

mod arguments;
mod compile;
mod console;
mod examples;
mod lex;
mod look;
mod outcome;
mod parse;
mod programs;
mod reports;
mod run;
mod screen;
mod subjects;
mod values;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::present::export::Format;
use crate::regex::simplify::Simp;
use crate::source::Problem;
use crate::timeline::settings::ComparisonSettings;
use arguments::{Arguments, Command, Look};
use console::print;
use lex::Tokens;
use outcome::{Failure, Outcome};
use subjects::Input;

pub(crate) fn run() -> ExitCode {
    let Arguments { command, open, look } = Arguments::parse();
    console::show_progress();
    let outcome = match command {
        None => subjects::open(&open, &look),
        Some(_) if open.file.is_some() || open.input.is_some() || open.program.ambiguous => {
            Err(Failure::Usage("a command's file and flags go after its name".into()))
        }
        Some(command) => dispatch(command, &look),
    };
    console::clear_progress();
    outcome::exit_code(outcome)
}

fn dispatch(command: Command, look: &Look) -> Outcome {
    match command {
        Command::Lex { file, lexer, all, count } => {
            let format = look.among(&[Format::Json, Format::Latex])?;
            let tokens = if all { Tokens::All } else { Tokens::Kept };
            if count {
                lex::count(look.origin(&file), &lexer, tokens, format)
            } else {
                lex::list(look.origin(&file), &lexer, tokens, format, look.glyphs())
            }
        }
        Command::Parse { file, choices, count } => {
            let format = look.among(&[Format::Json, Format::Dot, Format::Latex])?;
            if count {
                parse::count(look.origin(&file), &choices, format)
            } else {
                parse::tree(look.origin(&file), &choices, format, look.glyphs())
            }
        }
        Command::Run { file, engine, choices, input, classpath } => {
            look.among(&[])?;
            run::run(look.origin(&file), engine, &choices, input, classpath.as_deref())
        }
        Command::Compile { file, emit, output, choices } => {
            look.among(&[])?;
            compile::compile(look.origin(&file), emit, output.as_deref(), &choices)
        }
        Command::Regex { subject, simp, quiet: true } => {
            subjects::quiet_regex(&subject, simp, look)
        }
        Command::Regex { subject, simp, quiet: false } => subjects::regex(&subject, simp, look),
        Command::Automaton { subject, kind } => subjects::automaton(subject, kind, look),
        Command::Compare { first, second, length, syntax } => {
            let settings = ComparisonSettings { syntax, length, ..ComparisonSettings::default() };
            subjects::compare([&first, &second], settings, look)
        }
        Command::Combinator { expression, string } => {
            subjects::combinator(&expression, &string, look)
        }
        Command::Grammar { file, input, input_file, choices, tree } => {
            let input = Input { text: input.as_deref(), file: input_file.as_deref() };
            let settings = choices.settings(Simp::default(), tree);
            subjects::grammar(&file, input, &choices.lexer, settings, look)
        }
        Command::Examples { name: None, .. } => {
            examples::list(look.among(&[Format::Json])?, look.glyphs())
        }
        Command::Examples { name: Some(name), open: true } => {
            screen::show_example(examples::find(&name)?, look)
        }
        Command::Examples { name: Some(name), open: false } => examples::print_text(&name),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "whilst", &mut script);
            Ok(print(script)?)
        }
        Command::Man => {
            let mut page = Vec::new();
            let manual = clap_mangen::Man::new(Arguments::command());
            manual.render(&mut page).map_err(|error| Problem::new(error.to_string()))?;
            Ok(print(page)?)
        }
    }
}
