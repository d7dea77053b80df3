//! The command line. Scripts rely on it, so it may grow but never change.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use num_bigint::BigUint;

use super::values::{FlagValue, charset, no_flag, size, step, tree_index};
use crate::grammar::lr::Method;
use crate::lang::Newline;
use crate::present::export::Format;
use crate::present::subject::Subject;
use crate::regex::simplify::Simp;
use crate::regex::syntax::Syntax;
use crate::source::encoding::Charset;
use crate::timeline::automaton::Kind;
use crate::timeline::settings::{
    ComparisonSettings, GrammarSettings, LexerSettings, ProgramSettings, Settings,
};

/// Step through a compiler, forward and back
#[derive(Parser)]
#[command(
    name = "whilst",
    version,
    after_help = "Examples:
  whilst                          a built-in program, full screen
  whilst fib.while --input 10     your own program
  whilst fib.while --stage run --step end --input 10"
)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub open: Open,
    #[command(flatten)]
    pub look: Look,
}

#[derive(Args)]
pub(super) struct Open {
    /// A .while, .j, .grammar, .bnf, .ebnf, .y, .mly, .tokens, .mll, .l, .automaton or .jff file to open full screen
    pub file: Option<PathBuf>,
    /// What the program reads, or the text to lex or parse
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub input: Option<String>,
    /// The same, from a file
    #[arg(long, value_name = "FILE", conflicts_with = "input")]
    pub input_file: Option<PathBuf>,
    #[command(flatten)]
    pub program: ProgramChoices,
    #[command(flatten)]
    pub grammar: GrammarChoices,
    /// How derivatives are simplified
    #[arg(long, value_parser = Simp::parser(), default_value = Simp::default().word())]
    pub simp: Simp,
}

/// How a result is shown.
#[derive(Args)]
#[command(next_help_heading = "Output")]
pub(super) struct Look {
    /// Print in this format, where the result has such a form
    #[arg(long, global = true, value_parser = Format::parser())]
    pub format: Option<Format>,
    /// dark, light, projector, colour-blind, mono, or a TOML file
    #[arg(long, global = true, value_name = "NAME|FILE")]
    pub theme: Option<String>,
    /// The encoding of the files, such as windows-1251 or gbk [default: told from their bytes]
    #[arg(long, global = true, value_name = "NAME", value_parser = charset)]
    pub encoding: Option<Charset>,
    /// Draw with ASCII alone
    #[arg(long, global = true)]
    pub ascii: bool,
    /// Open the full screen at this stage, by number or name
    #[arg(long, global = true)]
    pub stage: Option<String>,
    /// Open it at this step of the stage: a number from 1, or `end`
    #[arg(long, global = true, value_parser = step)]
    pub step: Option<u64>,
    /// Open it in predict mode
    #[arg(long, global = true)]
    pub predict: bool,
    /// The size of the screen for --format svg
    #[arg(long, global = true, value_name = "COLUMNSxLINES", default_value = "80x24", value_parser = size)]
    pub size: (u16, u16),
}

#[derive(Args)]
pub(super) struct ProgramChoices {
    /// Parse WHILE with the ambiguous grammar
    #[arg(long)]
    pub ambiguous: bool,
    /// The tree to use, counting from 1
    #[arg(long, value_name = "K", value_parser = tree_index)]
    tree: Option<BigUint>,
    /// Whether write ends its line
    #[arg(long, value_parser = Newline::parser(), default_value = Newline::default().word())]
    pub newline: Newline,
}

#[derive(Args)]
pub(super) struct Rules {
    /// A .tokens, .mll or flex file to lex with
    #[arg(long, value_name = "SPEC")]
    pub rules: Option<PathBuf>,
    /// The rule of an .mll file that gives tokens [default: its first]
    #[arg(long, value_name = "NAME")]
    pub entry: Option<String>,
}

#[derive(Args)]
pub(super) struct GrammarChoices {
    #[command(flatten)]
    pub lexer: Rules,
    /// The kind of parsing table
    #[arg(long, value_parser = Method::parser(), default_value = Method::default().word())]
    pub method: Method,
    /// The start symbol
    #[arg(long, value_name = "NAME")]
    pub start: Option<String>,
}

#[derive(Args, Clone)]
pub(super) struct PatternAndString {
    /// In either notation: (a|b)*c, or (a + b)* · c
    #[arg(allow_hyphen_values = true, value_parser = no_flag)]
    pub pattern: String,
    /// The string to match; put -- before one that looks like a flag
    #[arg(allow_hyphen_values = true, value_parser = no_flag)]
    pub string: Option<String>,
    /// Take the string from a file, less one final line end
    #[arg(long, value_name = "F", conflicts_with = "string")]
    pub input_file: Option<PathBuf>,
    /// The notation of the pattern [default: told from its signs]
    #[arg(long, value_parser = Syntax::parser())]
    pub syntax: Option<Syntax>,
}

#[derive(Args)]
pub(super) struct AutomatonAndString {
    /// In either notation: (a|b)*c, or (a + b)* · c. With --file, this is the string
    #[arg(allow_hyphen_values = true, value_parser = no_flag, required_unless_present = "file")]
    pub pattern: Option<String>,
    /// The string to run it on; put -- before one that looks like a flag
    #[arg(allow_hyphen_values = true, value_parser = no_flag, conflicts_with = "file")]
    pub string: Option<String>,
    /// Your own automaton: an .automaton file, a table as printed, or JFLAP's .jff
    #[arg(long, value_name = "F")]
    pub file: Option<PathBuf>,
    /// Take the string from a file, less one final line end
    #[arg(long, value_name = "F", conflicts_with = "string")]
    pub input_file: Option<PathBuf>,
    /// The notation of the pattern [default: told from its signs]
    #[arg(long, value_parser = Syntax::parser())]
    pub syntax: Option<Syntax>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Engine {
    /// The interpreter
    Ast,
    /// The compiled code, on the built-in machine
    Jvm,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Emit {
    Jasmin,
    Krakatau,
    /// A class file that java runs
    Class,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Print the tokens of a file
    #[command(
        after_help = "Examples:\n  whilst lex fib.while\n  whilst lex --rules scanner.mll test.mc"
    )]
    Lex {
        /// A WHILE program, or any text with --rules; - is standard input
        file: PathBuf,
        #[command(flatten)]
        lexer: Rules,
        /// Keep whitespace and comments
        #[arg(long)]
        all: bool,
        /// Print only the number of tokens
        #[arg(long)]
        count: bool,
    },
    /// Print the tree of a WHILE program
    #[command(
        after_help = "Example:\n  echo 'write 1 + 2 * 3' | whilst parse - --ambiguous --tree 2"
    )]
    Parse {
        /// A WHILE program; - is standard input
        file: PathBuf,
        #[command(flatten)]
        choices: ProgramChoices,
        /// Print only the number of trees
        #[arg(long)]
        count: bool,
    },
    /// Run a WHILE program, a .j file or a class file
    #[command(after_help = "Example:\n  echo 10 | whilst run fib.while --engine jvm")]
    Run {
        /// A WHILE program, a listing or a class file; - is standard input
        file: PathBuf,
        /// What runs a WHILE program
        #[arg(long, value_enum, default_value = "ast")]
        engine: Engine,
        #[command(flatten)]
        choices: ProgramChoices,
        /// What the program reads, in place of standard input
        #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
        input: Option<String>,
        /// More folders in which to look for other classes, parted as in PATH
        #[arg(long, value_name = "PATH")]
        classpath: Option<OsString>,
    },
    /// Compile a WHILE program for the JVM
    #[command(after_help = "Example:\n  whilst compile fib.while --emit class && java fib")]
    Compile {
        /// A WHILE program; - is standard input
        file: PathBuf,
        /// What to write
        #[arg(long, value_enum, default_value = "jasmin")]
        emit: Emit,
        /// A file or a folder [default: standard output, or NAME.class for a class]
        #[arg(short, long, value_name = "PATH")]
        output: Option<PathBuf>,
        #[command(flatten)]
        choices: ProgramChoices,
    },
    /// Step through the derivatives and values of a regular expression
    #[command(after_help = "Example:\n  whilst regex '(a|ab)(c|bc)' abc --simp none")]
    Regex {
        #[command(flatten)]
        subject: PatternAndString,
        /// How derivatives are simplified
        #[arg(long, value_parser = Simp::parser(), default_value = Simp::default().word())]
        simp: Simp,
        /// Print nothing; the exit code tells whether it matches
        #[arg(long)]
        quiet: bool,
    },
    /// Step through the automata of a regular expression, or through your own
    #[command(
        after_help = "Examples:\n  whilst automaton '(a|b)*abb' aabb\n  whilst automaton --file even.automaton --kind regex"
    )]
    Automaton {
        #[command(flatten)]
        subject: AutomatonAndString,
        /// The automaton to print
        #[arg(long, value_parser = Kind::parser(), default_value = Kind::default().word())]
        kind: Kind,
    },
    /// Tell whether two patterns, automata or grammars have the same language
    #[command(
        after_help = "Examples:\n  whilst compare '(a|b)*' '(a*b*)*'\n  whilst compare mine.grammar theirs.grammar"
    )]
    Compare {
        /// A pattern, or the file of an automaton or a grammar
        #[arg(value_name = "A", allow_hyphen_values = true, value_parser = no_flag)]
        first: String,
        /// Another
        #[arg(value_name = "B", allow_hyphen_values = true, value_parser = no_flag)]
        second: String,
        /// Grammars are compared on all sentences of up to so many terminals
        #[arg(long, value_name = "N", default_value_t = ComparisonSettings::USUAL_LENGTH)]
        length: usize,
        /// The notation of the patterns [default: told from their signs]
        #[arg(long, value_parser = Syntax::parser())]
        syntax: Option<Syntax>,
    },
    /// Step through the calls of parser combinators, and the sets that they return
    #[command(after_help = "Example:\n  whilst combinator \"('a' || 'b') ~ 'b'\" abc")]
    Combinator {
        /// Made of 'a', "if", [a-z], p ~ q, p || q and brackets
        expression: String,
        /// The string to parse; put -- before one that looks like a flag
        #[arg(allow_hyphen_values = true, value_parser = no_flag)]
        string: String,
    },
    /// Step through the analysis of a grammar, and the parse of an input
    #[command(
        after_help = "Examples:\n  whilst grammar sums.grammar 'Id * Id + Id' --method slr\n  whilst grammar parser.mly --rules scanner.mll --input-file test.mc"
    )]
    Grammar {
        /// A .grammar, .y or .mly file
        file: PathBuf,
        /// The sentence to parse
        #[arg(allow_hyphen_values = true, value_parser = no_flag)]
        input: Option<String>,
        /// Take the sentence from a file, less one final line end
        #[arg(long, value_name = "F", conflicts_with = "input")]
        input_file: Option<PathBuf>,
        #[command(flatten)]
        choices: GrammarChoices,
        /// The tree to show, counting from 1; by default the one that precedence chooses
        #[arg(long, value_name = "K", value_parser = tree_index)]
        tree: Option<BigUint>,
    },
    /// List the built-in examples, or print one to start from
    #[command(
        after_help = "Examples:\n  whilst examples fib > mine.while\n  whilst examples slr --open"
    )]
    Examples {
        /// An example, or one of their files
        name: Option<String>,
        /// Open it full screen
        #[arg(long, requires = "name")]
        open: bool,
    },
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(whilst completions bash)")]
    Completions { shell: clap_complete::Shell },
    /// Print the manual page
    #[command(after_help = "Example:\n  whilst man | man -l -")]
    Man,
}

impl Open {
    /// Those of the flags that matter to `subject`.
    pub fn settings(&self, subject: Subject) -> Settings {
        let ProgramChoices { ambiguous, ref tree, newline } = self.program;
        match subject {
            Subject::Program => Settings::Program(ProgramSettings {
                simp: self.simp,
                ambiguous,
                tree: self.program.tree(),
                newline,
                ..ProgramSettings::default()
            }),
            Subject::Lexer => Settings::Lexer(self.grammar.lexer.settings(self.simp)),
            Subject::Grammar => self.grammar.settings(self.simp, tree.clone()),
            _ => subject.default_settings(),
        }
    }
}

impl ProgramChoices {
    /// Counted from 0.
    pub fn tree(&self) -> BigUint {
        self.tree.clone().unwrap_or_default()
    }
}

impl Rules {
    fn settings(&self, simp: Simp) -> LexerSettings {
        LexerSettings { simp, entry: self.entry.clone() }
    }
}

impl GrammarChoices {
    pub fn settings(&self, simp: Simp, tree: Option<BigUint>) -> Settings {
        Settings::Grammar(GrammarSettings {
            lexer: self.lexer.settings(simp),
            method: self.method,
            start: self.start.clone(),
            tree,
            ..GrammarSettings::default()
        })
    }
}
