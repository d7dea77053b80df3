//! A WHILE program through the whole pipeline. A stage exists only if those before it succeeded.

use std::cell::OnceCell;
use std::path::Path;
use std::rc::Rc;

use num_bigint::BigUint;

use super::execution::Execution;
use super::lexing::LexTimeline;
use super::parsing::{ParseTimeline, Trees};
use super::replay::Replay;
use super::{Lazy, settled};
use crate::jvm::jasmin;
use crate::lang::ast::Program;
use crate::lang::compile::{Compiled, compile};
use crate::lang::interpret::{Effect, Interpreter};
use crate::lang::rules::Precedence;
use crate::lang::state::State;
use crate::lang::syntax::Syntax;
use crate::lang::{Newline, by_table, tokens};
use crate::lexer::{Lexer, Lexing};

use crate::parser::count::Count;

use crate::source::{Problem, Result, Source, limits};
use crate::timeline::settings::ProgramSettings;

/// The tokens of a program, and its set of trees.
pub(crate) struct Parsed {
    syntax: Syntax,
    precedence: Precedence,
    pub parsing: ParseTimeline,
    /// The one tree of the usual grammar. Both have the same language, so its errors are theirs.
    usual_tree: Result<Rc<Program>>,
}

impl Parsed {
    /// An error is one of lexing, or an interruption.
    pub fn new(source: &Rc<Source>, lexing: &Lexing, precedence: Precedence) -> Result<Parsed> {
        if let Some(error) = &lexing.error {
            return Err(error.clone());
        }
        let usual_tree = settled(by_table::parse(source, lexing))?.map(Rc::new);
        let syntax = Syntax::new(precedence)?;
        let sentence = syntax.sentence(source, lexing);
        let parsing = ParseTimeline::new(syntax.parsers.clone(), syntax.combinators()?, sentence);
        Ok(Parsed { syntax, precedence, parsing, usual_tree })
    }

    /// The forest, where there may be more than one tree.
    pub fn trees(&self) -> Result<Option<&Trees>> {
        self.usual_tree.clone()?;
        match self.precedence {
            Precedence::Usual => Ok(None),
            Precedence::Ambiguous => Ok(Some(self.parsing.trees()?)),
        }
    }

    pub fn count(&self) -> Result<Count> {
        match self.trees()? {
            Some(trees) => Ok(trees.count.clone()),
            None => Ok(Count::Finite(1u8.into())),
        }
    }

    /// Tree number `index`, counting from 0.
    pub fn program(&self, index: &BigUint) -> Result<Rc<Program>> {
        let sentence = &self.parsing.sentence;
        let located = |problem: Problem| problem.within(&sentence.source);
        match self.trees()? {
            Some(trees) => {
                let tree = trees.tree(self.syntax.grammar(), index).map_err(located)?;
                Ok(Rc::new(self.syntax.lower(sentence, &tree)?))
            }
            None if *index == BigUint::ZERO => self.usual_tree.clone(),
            None => Err(located(no_other_tree(index))),
        }
    }

    fn forest_has(&self, index: &BigUint) -> bool {
        matches!(self.trees(), Ok(Some(trees)) if trees.has(index))
    }
}

/// The error for any index but 0 under the usual grammar.
pub(crate) fn no_other_tree(index: &BigUint) -> Problem {
    let message = format!("there is no tree {}: the program has 1", index + 1u8);
    Problem::new(message).hint("--ambiguous may find more")
}

pub(crate) struct ClassName {
    pub name: String,
    /// The file's stem, if that could not be the name.
    pub unusable_stem: Option<String>,
}

/// The name of the class for a source file.
pub(crate) fn class_name(file: &str) -> ClassName {
    let stem = if file == "<stdin>" {
        "program".into()
    } else {
        Path::new(file).file_stem().unwrap_or_default().to_string_lossy()
    };
    let name = jasmin::class_name(&stem);
    let unusable_stem = if name == stem { None } else { Some(stem.into_owned()) };
    ClassName { name, unusable_stem }
}

/// All that hangs on the choice of tree.
pub(crate) struct Chosen {
    pub program: Rc<Program>,
    pub run: Replay<Interpreter>,
    source: Rc<Source>,
    newline: Newline,
    compiled: OnceCell<Compiled>,
    execution: Lazy<Execution>,
}

impl Chosen {
    pub fn compiled(&self) -> &Compiled {
        let class = || class_name(&self.source.name).name;
        self.compiled.get_or_init(|| compile(&self.program, &self.source, &class(), self.newline))
    }

    /// Each node of an expression becomes at least a byte of code, and a method holds only so many.
    pub fn may_fit_a_method(&self) -> bool {
        self.program.aexps.len() <= limits::METHOD_SIZE.most
    }

    /// The outer error is an interruption, and the inner one a fault of the program.
    fn of(
        parsed: &Result<Parsed>,
        index: &BigUint,
        settings: &ProgramSettings,
    ) -> Result<Result<Chosen>> {
        let parsed = match parsed {
            Ok(parsed) => parsed,
            Err(problem) => return Ok(Err(problem.clone())),
        };
        let source = &parsed.parsing.sentence.source;

        Ok(settled(parsed.program(index))?.map(|program| Chosen {
            run: Replay::new(Interpreter::new(program.clone(), settings.newline), &settings.input),
            source: source.clone(),
            newline: settings.newline,
            compiled: OnceCell::new(),
            execution: Lazy::default(),
            program,
        }))
    }
}

pub(crate) struct ProgramTimeline {
    pub source: Rc<Source>,
    pub settings: ProgramSettings,
    pub lex: LexTimeline,
    pub parsed: Result<Parsed>,
    pub chosen: Result<Chosen>,
}

impl ProgramTimeline {
    pub fn new(source: &Rc<Source>, mut settings: ProgramSettings) -> Result<ProgramTimeline> {
        let rules = tokens::rules(&source.text);
        let lexing = tokens::lex(&rules, source);
        let precedence = Precedence::ambiguous_if(settings.ambiguous);
        let parsed = settled(Parsed::new(source, &lexing, precedence))?;
        let lex = LexTimeline::new(Lexer::Rules(rules), source, lexing, settings.simp)?;
        // An edit may have left the program with fewer trees.
        if !parsed.as_ref().is_ok_and(|parsed| parsed.forest_has(&settings.tree)) {
            settings.tree = BigUint::ZERO;
        }
        let chosen = Chosen::of(&parsed, &settings.tree, &settings)?;
        Ok(ProgramTimeline { source: source.clone(), settings, lex, parsed, chosen })
    }

    /// Makes the tree with this index the one that is run and compiled.
    pub fn choose(&mut self, index: BigUint) -> Result<()> {
        self.chosen = Chosen::of(&self.parsed, &index, &self.settings)?;
        self.settings.tree = index;
        Ok(())
    }

    /// The run of the compiled program.
    pub fn execution(&self) -> Result<&Execution> {
        let chosen = self.chosen.as_ref().map_err(Clone::clone)?;
        let execution = chosen.execution.get(|| {
            let machine = chosen.compiled().machine(&self.source)?;
            Ok(Execution::new(machine, &self.settings.input))
        })?;
        execution.replay.supply(&self.settings.input);
        Ok(execution)
    }
}

impl Replay<Interpreter> {
    /// Takes again a step that the run has taken. The step at which it fails or waits has no effect.
    pub fn retake(&self, state: &mut State) -> Option<Effect> {
        if state.clock.steps >= self.frontier() {
            return None;
        }
        let taken = self.with_tape(|tape| self.machine.step(state, tape));
        taken.expect("a step that succeeded once succeeds again")
    }
}
