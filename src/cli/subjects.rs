//! The commands that open a workspace, such as `regex` and `grammar`, and a file with no command.

use std::path::Path;

use clap::CommandFactory;

use super::arguments::{Arguments, AutomatonAndString, Look, Open, PatternAndString, Rules};
use super::console::warn;
use super::outcome::{Failure, Outcome};
use super::{examples, reports, screen};
use crate::gallery;
use crate::parser::expression::Expression;
use crate::present::subject::Subject;
use crate::regex::simplify::Simp;
use crate::regex::syntax::read_pattern;
use crate::source::escape::cite;
use crate::source::limits;
use crate::source::{Problem, Result, Severity, Source};
use crate::spelling::closest;
use crate::timeline::automaton::Kind;
use crate::timeline::comparison::Sort;
use crate::timeline::settings::{AutomatonSettings, ComparisonSettings, RegexSettings, Settings};
use crate::workspace::document::Document;
use crate::workspace::{Workspace, refuse_foreign, subject_of};

/// An input as the command line gives it: as a text, in a file, or not at all.
#[derive(Clone, Copy)]
pub(super) struct Input<'a> {
    pub text: Option<&'a str>,
    pub file: Option<&'a Path>,
}

impl Input<'_> {
    /// `name` is what messages call a text that has no file.
    fn read(self, name: &str, look: &Look) -> Result<Document> {
        match self.file {
            Some(file) => look.document(file),
            None => Ok(Document::line(name, self.text)),
        }
    }
}

pub(super) fn regex(given: &PatternAndString, simp: Simp, look: &Look) -> Outcome {
    let workspace = pattern_workspace(given, Subject::Regex, look)?;
    show_or_report(workspace, Settings::Regex(RegexSettings { syntax: given.syntax, simp }), look)
}

pub(super) fn quiet_regex(given: &PatternAndString, simp: Simp, look: &Look) -> Outcome {
    let mut workspace = pattern_workspace(
        &PatternAndString { input_file: None, ..given.clone() },
        Subject::Regex,
        look,
    )?;
    // Nothing is drawn, so the file may be larger.
    if let Some(file) = &given.input_file {
        workspace.input = Document::read(look.origin(file), limits::SOURCE_SIZE)?;
    }
    reports::matches(&workspace.texts(), RegexSettings { syntax: given.syntax, simp })
}

pub(super) fn automaton(given: AutomatonAndString, kind: Kind, look: &Look) -> Outcome {
    let AutomatonAndString { pattern, string, file, input_file, syntax } = given;
    let Some(file) = file else {
        let pattern = pattern.expect("clap asks for a pattern where there is no file");
        let given = PatternAndString { pattern, string, input_file, syntax };
        let workspace = pattern_workspace(&given, Subject::Automaton, look)?;
        return show_or_report(
            workspace,
            Settings::Automaton(AutomatonSettings { syntax, kind }),
            look,
        );
    };
    if pattern.is_some() && input_file.is_some() {
        return Err(Failure::Usage("give the string or --input-file, but not both".into()));
    }
    let string = Input { text: pattern.as_deref(), file: input_file.as_deref() };
    let workspace = Workspace {
        subject: Subject::OwnAutomaton,
        main: look.document(&file)?,
        input: string.read("string", look)?,
        rules: None,
    };
    show_or_report(workspace, Settings::OwnAutomaton(kind), look)
}

pub(super) fn compare(
    arguments: [&str; 2],
    mut settings: ComparisonSettings,
    look: &Look,
) -> Outcome {
    let (main, first) = compared(arguments[0], "first", look)?;
    let (input, second) = compared(arguments[1], "second", look)?;
    settings.sorts = [first, second];
    let workspace = Workspace { subject: Subject::Comparison, main, input, rules: None };
    show_or_report(workspace, Settings::Comparison(settings), look)
}

/// An argument that names an existing file of a known kind is that file, and any other a pattern.
fn compared(argument: &str, name: &str, look: &Look) -> Result<(Document, Sort)> {
    let path = Path::new(argument);
    let sort = match subject_of(path) {
        Ok(Subject::OwnAutomaton) => Sort::Automaton,
        Ok(Subject::Grammar) => Sort::Grammar,
        Ok(_) if path.exists() => {
            return Err(Problem::new(format!("{} is no automaton and no grammar", cite(argument))));
        }
        _ => Sort::Pattern,
    };
    if sort != Sort::Pattern && path.exists() {
        return Ok((look.document(path)?, sort));
    }
    if sort != Sort::Pattern {
        let message = format!("there is no file {}, so it is read as a pattern", cite(argument));
        warn(&[Problem::new(message).with_severity(Severity::Warning)]);
    }
    Ok((Document::line(name, Some(argument)), Sort::Pattern))
}

fn pattern_workspace(given: &PatternAndString, subject: Subject, look: &Look) -> Result<Workspace> {
    let string = Input { text: given.string.as_deref(), file: given.input_file.as_deref() };
    Ok(Workspace {
        subject,
        main: Document::line("pattern", Some(&given.pattern)),
        input: string.read("string", look)?,
        rules: None,
    })
}

pub(super) fn combinator(expression: &str, string: &str, look: &Look) -> Outcome {
    let workspace = Workspace {
        subject: Subject::Combinator,
        main: Document::line("expression", Some(expression)),
        input: Document::line("string", Some(string)),
        rules: None,
    };
    // A mistake on the command line is best mended there.
    Expression::read(expression).map_err(|problem| problem.within(&workspace.main.source))?;
    show_or_report(workspace, Settings::Combinator, look)
}

pub(super) fn grammar(
    file: &Path,
    input: Input,
    lexer: &Rules,
    settings: Settings,
    look: &Look,
) -> Outcome {
    refuse_foreign(file)
        .map_err(|problem| problem.within(&Source::new(file.to_string_lossy(), "")))?;
    let workspace = Workspace {
        subject: Subject::Grammar,
        main: look.document(file)?,
        input: input.read("input", look)?,
        rules: read_rules(lexer, look)?,
    };
    show_or_report(workspace, settings, look)
}

fn read_rules(lexer: &Rules, look: &Look) -> Result<Option<Document>> {
    lexer.rules.as_deref().map(|file| look.document(file)).transpose()
}

/// With no file, an example opens.
pub(super) fn open(open: &Open, look: &Look) -> Outcome {
    let input = Input { text: open.input.as_deref(), file: open.input_file.as_deref() };
    let Some(file) = &open.file else {
        if is_bare(open, look) {
            let example = examples::find(gallery::FIRST)?;
            return screen::welcome(example, open.settings(Subject::Program), look);
        }
        let mut workspace = examples::find(gallery::SCRIPTED)?.workspace();
        if input.text.is_some() || input.file.is_some() {
            workspace.input = input.read("input", look)?;
        }
        let settings = open.settings(workspace.subject);
        return screen::show(workspace, settings, look);
    };
    refuse_misspelt_command(file)?;
    // That a file cannot be read matters more than that its name is of no known kind.
    let main = look.document(file)?;
    let input = input.read("input", look)?;
    let rules = read_rules(&open.grammar.lexer, look)?;
    let subject = subject_of(file)
        .map_err(|problem| Failure::Usage(format!("{}: {}", file.display(), problem.message)))?;
    let workspace = Workspace { subject, main, input, rules };
    if matches!(subject, Subject::Grammar | Subject::OwnAutomaton) {
        show_or_report(workspace, open.settings(subject), look)
    } else {
        screen::show(workspace, open.settings(subject), look)
    }
}

/// Is nothing asked for that a script could expect of the program that opens?
fn is_bare(open: &Open, look: &Look) -> bool {
    let has_input = open.input.is_some() || open.input_file.is_some();
    !has_input && look.stage.is_none() && look.step.is_none() && look.format.is_none()
}

/// clap takes any word that is not a command for a file.
fn refuse_misspelt_command(file: &Path) -> Outcome {
    let word = file.to_string_lossy();
    let arguments = Arguments::command();
    let commands = arguments.get_subcommands().map(clap::Command::get_name);
    match closest(&word, commands) {
        Some(meant) if !file.exists() => Err(Failure::Usage(format!(
            "there is no file or command {}; did you mean `whilst {meant}`?",
            cite(&word)
        ))),
        _ => Ok(()),
    }
}

/// With `--stage`, what is printed is that stage, as `x` would export it.
fn show_or_report(workspace: Workspace, settings: Settings, look: &Look) -> Outcome {
    if !look.draws_screen() && look.stage.is_none() {
        return reports::print_report(&workspace.texts(), settings, look, look.glyphs());
    }
    // A mistake on the command line is best mended there.
    if let Settings::Regex(RegexSettings { syntax, .. })
    | Settings::Automaton(AutomatonSettings { syntax, .. }) = settings
    {
        read_pattern(&workspace.main.source, "", syntax)?;
    }
    screen::show(workspace, settings, look)
}
