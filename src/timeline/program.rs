//! A WHILE program through the whole pipeline. Each stage exists only if those before it succeeded.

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
use crate::lang::interpret::Interpreter;
use crate::lang::syntax::Syntax;
use crate::lang::tokens;
use crate::lexer::{Lexer, Lexing};
use crate::parser::chart::Pruning;
use crate::parser::count::Count;
use crate::parser::sentence::Sentence;
use crate::source::{Problem, Result, Source};
use crate::timeline::settings::ProgramSettings;

/// The tokens of a program, and its set of trees.
pub(crate) struct Parsed {
    pub syntax: Syntax,
    pub parsing: ParseTimeline,
    /// The one tree of the default grammar. Both grammars have the same language, so its errors are theirs.
    unambiguous: Result<Rc<Program>>,
    ambiguous: bool,
}

impl Parsed {
    pub fn new(source: &Rc<Source>, lexing: &Lexing, ambiguous: bool) -> Result<Parsed> {
        lexing.error.clone().map_or(Ok(()), Err)?;
        let default = Syntax::new(false)?;
        let mut sentence: Sentence = default.sentence(source, lexing);
        let unambiguous = settled(default.parse(&sentence))?.map(Rc::new);
        let syntax = if ambiguous { Syntax::new(true)? } else { default };
        if ambiguous {
            sentence = syntax.sentence(source, lexing);
        }
        Ok(Parsed {
            parsing: ParseTimeline::new(
                syntax.parsers.clone(),
                Rc::new(sentence),
                Pruning::ByLookahead,
            ),
            syntax,
            unambiguous,
            ambiguous,
        })
    }

    /// The forest, where there may be more than one tree.
    pub fn trees(&self) -> Result<Option<&Trees>> {
        self.unambiguous.clone()?;
        self.ambiguous.then(|| self.parsing.trees()).transpose()
    }

    pub fn count(&self) -> Result<Count> {
        Ok(self.trees()?.map_or(Count::Finite(1u8.into()), |trees| trees.count.clone()))
    }

    /// Tree number `index`, counting from 0.
    pub fn program(&self, index: &BigUint) -> Result<Rc<Program>> {
        let source = &self.parsing.sentence.source;
        match self.trees()? {
            Some(trees) => {
                let tree = trees
                    .tree(self.syntax.grammar(), index)
                    .map_err(|problem| problem.within(source))?;
                self.syntax.lower(&self.parsing.sentence, &tree).map(Rc::new)
            }
            None if *index == BigUint::ZERO => self.unambiguous.clone(),
            None => {
                Err(Problem::new(format!("there is no tree {}: the program has 1", index + 1u8))
                    .hint("--ambiguous may find more")
                    .within(source))
            }
        }
    }
}

/// The name of the class for a source file, and the file's stem if that could not be used.
pub(crate) fn class_name(file: &str) -> (String, Option<String>) {
    let stem = if file == "<stdin>" {
        "program".into()
    } else {
        Path::new(file).file_stem().unwrap_or_default().to_string_lossy()
    };
    let name = jasmin::class_name(&stem);
    let changed = (name != stem).then(|| stem.into_owned());
    (name, changed)
}

/// All that hangs on the choice of tree.
pub(crate) struct Chosen {
    pub program: Rc<Program>,
    pub run: Replay<Interpreter>,
    pub compiled: Compiled,
    execution: Lazy<Execution>,
}

pub(crate) struct ProgramTimeline {
    pub source: Rc<Source>,
    pub settings: ProgramSettings,
    pub lex: LexTimeline,
    pub parsed: Result<Parsed>,
    pub chosen: Result<Chosen>,
}

impl ProgramTimeline {
    pub fn new(source: &Rc<Source>, settings: ProgramSettings) -> Result<ProgramTimeline> {
        let rules = tokens::rules();
        let lexing = tokens::lex(&rules, source);
        let parsed = settled(Parsed::new(source, &lexing, settings.ambiguous))?;
        let lex = LexTimeline::new(Lexer::Rules(rules), source, lexing, settings.simp)?;
        let mut timeline = ProgramTimeline {
            source: source.clone(),
            settings,
            lex,
            parsed,
            chosen: Err(Problem::new("no tree is chosen")),
        };
        let wanted = timeline.settings.tree.clone();
        let exists = timeline
            .parsed
            .as_ref()
            .is_ok_and(|parsed| matches!(parsed.trees(), Ok(Some(trees)) if trees.has(&wanted)));
        timeline.choose(if exists { wanted } else { BigUint::ZERO })?;
        Ok(timeline)
    }

    /// Makes the tree with this index the one that is run and compiled.
    pub fn choose(&mut self, index: BigUint) -> Result<()> {
        let program = settled(
            self.parsed.as_ref().map_err(Clone::clone).and_then(|parsed| parsed.program(&index)),
        )?;
        let ProgramSettings { newline, input, .. } = &self.settings;
        self.chosen = program.map(|program| Chosen {
            run: Replay::new(Interpreter::new(program.clone(), *newline), input),
            compiled: compile(&program, &self.source, &class_name(&self.source.name).0, *newline),
            execution: Lazy::default(),
            program,
        });
        self.settings.tree = index;
        Ok(())
    }

    pub fn execution(&self) -> Result<&Execution> {
        let chosen = self.chosen.as_ref().map_err(Clone::clone)?;
        let execution = chosen.execution.get(|| {
            Ok(Execution::new(chosen.compiled.machine(&self.source)?, &self.settings.input))
        })?;
        execution.replay.supply(&self.settings.input);
        Ok(execution)
    }
}
