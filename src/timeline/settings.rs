//! Everything besides its texts that decides a timeline. Each subject has settings of its own.

use num_bigint::BigUint;

use super::automaton::Kind;
use super::comparison::Sort;
use crate::grammar::derivation::Picks;
use crate::grammar::lr::Method;
use crate::grammar::trace::Choices;
use crate::lang::Newline;
use crate::regex::simplify::Simp;
use crate::regex::syntax::Syntax;

/// A subject, with the choices that it offers.
#[derive(Clone)]
pub(crate) enum Settings {
    Program(ProgramSettings),
    Listing(TypedInput),
    Regex(RegexSettings),
    Automaton(AutomatonSettings),
    /// With the automaton to print or run.
    OwnAutomaton(Kind),
    Comparison(ComparisonSettings),
    Lexer(LexerSettings),
    Grammar(GrammarSettings),
    Combinator,
}

impl Settings {
    /// What the program reads, if the subject is one that runs.
    pub fn input_mut(&mut self) -> Option<&mut TypedInput> {
        match self {
            Settings::Program(program) => Some(&mut program.input),
            Settings::Listing(input) => Some(input),
            _ => None,
        }
    }

    /// Forgets what held only for the texts as they were before an edit.
    pub fn after_edit(mut self) -> Settings {
        if let Settings::Grammar(grammar) = &mut self {
            grammar.choices = Choices::default();
            grammar.picks = Picks::default();
        }
        if let Some(input) = self.input_mut() {
            input.is_closed = false;
        }
        self
    }
}

#[derive(Clone, Default)]
pub(crate) struct ProgramSettings {
    pub simp: Simp,
    pub ambiguous: bool,
    /// Counted from 0.
    pub tree: BigUint,
    pub newline: Newline,
    /// Whether the tokens are shown by longest match instead of by `env`.
    pub longest_match: bool,
    pub input: TypedInput,
}

/// What a running program has been given to read so far.
#[derive(Clone, Default)]
pub(crate) struct TypedInput {
    pub text: String,
    /// No more will come.
    pub is_closed: bool,
}

impl TypedInput {
    /// Adds a line, or with `None` ends the input.
    pub fn add(&mut self, line: Option<&str>) {
        match line {
            Some(line) => self.text.extend([line, "\n"]),
            None => self.is_closed = true,
        }
    }
}

#[derive(Clone, Copy, Default)]
pub(crate) struct RegexSettings {
    /// With none, the pattern's own signs decide.
    pub syntax: Option<Syntax>,
    pub simp: Simp,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct AutomatonSettings {
    /// With none, the pattern's own signs decide.
    pub syntax: Option<Syntax>,
    pub kind: Kind,
}

#[derive(Clone, Copy)]
pub(crate) struct ComparisonSettings {
    pub sorts: [Sort; 2],
    pub syntax: Option<Syntax>,
    /// Grammars are compared on the sentences of up to so many terminals.
    pub length: usize,
}

impl ComparisonSettings {
    pub const USUAL_LENGTH: usize = 8;
}

impl Default for ComparisonSettings {
    fn default() -> Self {
        ComparisonSettings { sorts: [Sort::Pattern; 2], syntax: None, length: Self::USUAL_LENGTH }
    }
}

#[derive(Clone, Default)]
pub(crate) struct LexerSettings {
    pub simp: Simp,
    /// The rule of an ocamllex file that gives the tokens.
    pub entry: Option<String>,
}

#[derive(Clone, Default)]
pub(crate) struct GrammarSettings {
    pub lexer: LexerSettings,
    pub method: Method,
    pub start: Option<String>,
    /// The actions that the user has taken at conflicts.
    pub choices: Choices,
    /// Counted from 0. With none, the declarations of precedence choose, or else it is the first.
    pub tree: Option<BigUint>,
    /// The nonterminals that the user has picked in the derivations of that tree.
    pub picks: Picks,
}
