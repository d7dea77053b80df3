//! Arguments in, results and messages out, and the exit code.

mod arguments;
mod console;
mod programs;
mod reports;
mod values;

use std::io::{self, IsTerminal};
use std::path::Path;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::gallery::{self, EXAMPLES, Example};
use crate::present::export::{self, Figure, Format};
use crate::present::kit::glyphs::{Glyphs, ambient, set_ambient};
use crate::present::subject::Subject;
use crate::regex::simplify::Simp;
use crate::source::Problem;
use crate::source::escape::{cite, visible};
use crate::source::limits::{self, Limit};
use crate::spelling::closest;
use crate::timeline::settings::{AutomatonSettings, RegexSettings, Settings};
use crate::tui::{self, Themes};
use crate::workspace::document::Document;
use crate::workspace::{Workspace, subject_of};
use arguments::{Arguments, Command, Look, Open, PatternAndString};
use console::{print, tell};
use values::FlagValue;

/// Why a command does not exit with 0.
enum Failure {
    /// Exit 1, with a message.
    Input(Problem),
    /// Exit 1: the result has been printed, and it is "no".
    Negative,
    /// Exit 2.
    Usage(String),
}

impl From<Problem> for Failure {
    fn from(problem: Problem) -> Failure {
        Failure::Input(problem)
    }
}

type Outcome = Result<(), Failure>;

pub(crate) fn run() -> ExitCode {
    let arguments = Arguments::parse();
    set_ambient(arguments.look.glyphs());
    console::show_progress();
    let outcome = dispatch(arguments);
    console::clear_progress();
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        // Whoever closed the pipe has all that they wanted.
        Err(Failure::Input(problem)) if problem.is_cancelled() => ExitCode::SUCCESS,
        Err(Failure::Input(problem)) => {
            tell(&problem);
            ExitCode::FAILURE
        }
        Err(Failure::Negative) => ExitCode::FAILURE,
        Err(Failure::Usage(message)) => {
            tell(&format_args!("error: {}", visible(&message)));
            ExitCode::from(2)
        }
    }
}

fn dispatch(Arguments { command, open, look }: Arguments) -> Outcome {
    let Some(command) = command else { return open_file(&open, &look) };
    if open.file.is_some() || open.input.is_some() || open.program.ambiguous {
        return Err(Failure::Usage("a command's file and flags go after its name".into()));
    }
    match command {
        Command::Lex { file, lexer, all, count } => {
            programs::lex(&file, &lexer, all, count, look.among(&[Format::Json, Format::Latex])?)
        }
        Command::Parse { file, choices, count } => programs::parse(
            &file,
            &choices,
            count,
            look.among(&[Format::Json, Format::Dot, Format::Latex])?,
        ),
        Command::Run { file, engine, choices, input } => {
            look.among(&[]).and_then(|_| programs::run(&file, engine, &choices, input))
        }
        Command::Compile { file, emit, output, choices } => look
            .among(&[])
            .and_then(|_| programs::compile(&file, emit, output.as_deref(), &choices)),
        Command::Regex { subject, simp, quiet: true } => reports::matches(
            &subject.workspace(Subject::Regex, limits::SOURCE_SIZE)?.texts(),
            RegexSettings { syntax: subject.syntax, simp },
        ),
        Command::Regex { subject, simp, .. } => look.show_or_print(
            subject.workspace(Subject::Regex, look.limit())?,
            Settings::Regex(RegexSettings { syntax: subject.syntax, simp }),
        ),
        Command::Automaton { subject, kind } => look.show_or_print(
            subject.workspace(Subject::Automaton, look.limit())?,
            Settings::Automaton(AutomatonSettings { syntax: subject.syntax, kind }),
        ),
        Command::Grammar { file, input, input_file, choices, tree } => {
            let workspace = read_workspace(
                &file,
                input.as_deref(),
                input_file.as_deref(),
                choices.lexer.rules.as_deref(),
                look.limit(),
            )?;
            look.show_or_print(workspace, choices.settings(Simp::default(), tree))
        }
        Command::Examples { name: None, .. } => list_examples(look.among(&[Format::Json])?),
        Command::Examples { name: Some(name), open: true } => look.show_example(example(&name)?),
        Command::Examples { name: Some(name), .. } => {
            let text =
                gallery::file(&name).map_or_else(|| example(&name).map(Example::main_text), Ok)?;
            Ok(print(format!("{}\n", text.trim_end()))?)
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "whilst", &mut script);
            Ok(print(script)?)
        }
        Command::Man => {
            let mut page = Vec::new();
            clap_mangen::Man::new(Arguments::command())
                .render(&mut page)
                .map_err(|error| Problem::new(error.to_string()))?;
            Ok(print(page)?)
        }
    }
}

fn input_document(
    name: &str,
    text: Option<&str>,
    file: Option<&Path>,
    limit: Limit,
) -> Result<Document, Problem> {
    file.map_or_else(|| Ok(Document::line(name, text)), |file| Document::read(file, limit))
}

fn read_workspace(
    main: &Path,
    input: Option<&str>,
    input_file: Option<&Path>,
    rules: Option<&Path>,
    limit: Limit,
) -> Result<Workspace, Problem> {
    Ok(Workspace {
        subject: Subject::Grammar,
        main: Document::read(main, limit)?,
        input: input_document("input", input, input_file, limit)?,
        rules: rules.map(|rules| Document::read(rules, limit)).transpose()?,
    })
}

impl PatternAndString {
    fn workspace(&self, subject: Subject, limit: Limit) -> Result<Workspace, Problem> {
        let string =
            input_document("string", self.string.as_deref(), self.input_file.as_deref(), limit)?;
        Ok(Workspace {
            subject,
            main: Document::line("pattern", Some(&self.pattern)),
            input: string,
            rules: None,
        })
    }
}

fn open_file(open: &Open, look: &Look) -> Outcome {
    let Some(file) = &open.file else {
        let mut workspace = example(gallery::FIRST)?.workspace();
        if open.input.is_some() || open.input_file.is_some() {
            workspace.input = input_document(
                "input",
                open.input.as_deref(),
                open.input_file.as_deref(),
                look.limit(),
            )?;
        }
        return look.show(workspace, open.settings(Subject::Program), None);
    };
    let commands = Arguments::command();
    if let Some(meant) =
        closest(&file.to_string_lossy(), commands.get_subcommands().map(clap::Command::get_name))
            .filter(|_| !file.exists())
    {
        return Err(Failure::Usage(format!(
            "there is no file or command {}; did you mean `whilst {meant}`?",
            cite(&file.to_string_lossy())
        )));
    }
    let workspace = read_workspace(
        file,
        open.input.as_deref(),
        open.input_file.as_deref(),
        open.grammar.lexer.rules.as_deref(),
        look.limit(),
    )?;
    let subject = subject_of(file)
        .map_err(|problem| Failure::Usage(format!("{}: {}", file.display(), problem.message)))?;
    let workspace = Workspace { subject, ..workspace };
    let settings = open.settings(subject);
    if subject == Subject::Grammar {
        look.show_or_print(workspace, settings)
    } else {
        look.show(workspace, settings, None)
    }
}

fn example(name: &str) -> Result<&'static Example, Failure> {
    gallery::find(name).ok_or_else(|| {
        let similar = closest(name, EXAMPLES.iter().map(|example| example.name))
            .map(|similar| format!("did you mean `{similar}`? "));
        Failure::Usage(format!(
            "there is no example {}; {}`whilst examples` lists them",
            cite(name),
            similar.unwrap_or_default()
        ))
    })
}

fn list_examples(format: Format) -> Outcome {
    let rows = EXAMPLES.iter().map(|example| {
        vec![example.name.into(), format!("{}. {}", example.title, example.watch_for)]
    });
    let title = "`whilst examples NAME` prints one, and with --open shows it.";
    Ok(print(export::write(&[Figure::table(title, &[], rows)?], format, ambient())?)?)
}

impl Look {
    /// The format asked for, which must be text or one of `others`.
    fn among(&self, others: &[Format]) -> Result<Format, Failure> {
        let format = self.format.unwrap_or_default();
        let refusal =
            || Failure::Usage(format!("this result has no form for --format {}", format.word()));
        Some(format)
            .filter(|format| *format == Format::Text || others.contains(format))
            .ok_or_else(refusal)
    }

    /// `--ascii` is about what is drawn, and leaves JSON, DOT and LaTeX as they are.
    fn glyphs(&self) -> Glyphs {
        let is_drawn = matches!(self.format, None | Some(Format::Text | Format::Svg));
        if self.ascii && is_drawn { Glyphs::Ascii } else { Glyphs::Unicode }
    }

    fn is_interactive(&self) -> bool {
        self.format.is_none() && io::stdout().is_terminal()
    }

    fn limit(&self) -> Limit {
        if self.is_interactive() || self.format == Some(Format::Svg) {
            limits::SCREEN_SOURCE_SIZE
        } else {
            limits::SOURCE_SIZE
        }
    }

    /// With `--stage`, what is printed is that stage, as `x` would export it.
    fn show_or_print(&self, workspace: Workspace, settings: Settings) -> Outcome {
        if !self.is_interactive() && self.format != Some(Format::Svg) && self.stage.is_none() {
            return reports::print_report(&workspace.texts(), settings, self, ambient());
        }
        // A mistake on the command line is best mended there.
        if let Settings::Regex(RegexSettings { syntax, .. })
        | Settings::Automaton(AutomatonSettings { syntax, .. }) = settings
        {
            crate::present::regex::read_pattern(&workspace.main.source, "", syntax)?;
        }
        self.show(workspace, settings, None)
    }

    fn show_example(&self, example: &'static Example) -> Outcome {
        self.show(example.workspace(), example.settings(), Some(example))
    }

    /// Opens the full screen, or with a format prints what it would show.
    fn show(&self, workspace: Workspace, settings: Settings, example: Option<&Example>) -> Outcome {
        let themes = Themes::new(self.theme.as_deref(), |name| std::env::var(name).ok())?;
        let mut usage = None;
        let open = |themes| {
            let mut app = tui::open(workspace, settings, themes, self.glyphs());
            if let Some(example) = example {
                tui::open_example(&mut app, example);
            }
            app.predicting = self.predict;
            tui::start_at(&mut app, self.stage.as_deref(), self.step)
                .inspect_err(|problem| usage = Some(problem.message.clone()))
                .map(|()| app)
        };
        let shown = match self.format {
            None if io::stdout().is_terminal() => tui::run(themes, open),
            None => {
                return Err(Failure::Usage(
                    "the full screen needs a terminal; to print, use lex, parse, run, compile or --format".into(),
                ));
            }
            Some(format) => open(themes).and_then(|mut app| {
                app.resize(self.size.0, self.size.1);
                print(tui::exported(&mut app, format)?)
            }),
        };
        usage.map_or(shown.map_err(Failure::Input), |message| Err(Failure::Usage(message)))
    }
}
