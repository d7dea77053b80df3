//! A WHILE program from its first derivative to its last bytecode instruction.

mod bystanders;
mod compile;
mod emission;
mod expressions;
mod interpreter;
mod jvm;
mod jvm_reason;
mod keys;
mod layout;
mod lexing;
mod model;
mod parse;
mod rule_words;
mod run;
pub(crate) mod syntax_tree;

use std::rc::Rc;

use num_bigint::BigUint;

use super::kit::text::{Line, Role, styled};
use super::scene::{Look, Scene};
use super::stage::LAST_STEP;
use super::view::{Command, Offer, Position, Reply, Request, Stages, View};
use crate::regex::simplify::Simp;
use crate::source::{Problem, Result, Source};
use crate::timeline::Direction;
use crate::timeline::settings::{ProgramSettings, Settings};
use compile::Compile;
use jvm::RunCompiled;
use keys::{COMPILE, DERIVE, INJECT, JVM, PARSE, RUN, TOKENS};
use lexing::Lexing;
use model::Model;
use parse::Parse;
use run::Interpret;

pub(super) struct ProgramView(Model);

impl ProgramView {
    pub fn new(source: &Rc<Source>, settings: ProgramSettings) -> Result<ProgramView> {
        Ok(ProgramView(Model::new(source, settings)?))
    }

    fn obey(&mut self, command: Command, at: Position) -> Result<Reply> {
        let settings = &mut self.0.timeline.settings;
        match command {
            Command::Simplification => {
                settings.simp = settings.simp.next();
                Ok(Reply::Reopen)
            }
            Command::Ambiguity => {
                settings.ambiguous = !settings.ambiguous;
                settings.tree = BigUint::ZERO;
                Ok(Reply::Reopen)
            }
            Command::Method => {
                // From an earlier stage it always leads to the table.
                settings.longest_match = at.stage != TOKENS || !settings.longest_match;
                Ok(Reply::Go(Position { stage: TOKENS, step: 0 }))
            }
            Command::Another(direction) => {
                let index = match self.0.parsed()?.trees()? {
                    Some(trees) => trees.neighbour(&self.0.timeline.settings.tree, direction),
                    None => BigUint::ZERO,
                };
                self.choose_tree(index, at)
            }
            Command::OtherAction | Command::Drawing => Ok(Reply::Go(at)),
        }
    }

    /// Up to the parser it goes to the new tree. Later stages stay where they are, to be compared.
    fn choose_tree(&mut self, index: BigUint, at: Position) -> Result<Reply> {
        // A tree that does not exist is refused while the old one is still in place.
        self.0.parsed()?.program(&index)?;
        let length = <dyn View>::stage(self, at.stage).length();
        let was_at_end = length.is_ok_and(|length| length == Some(at.step + 1));
        self.0.choose(index)?;
        Ok(Reply::Go(if at.stage <= PARSE {
            Position { stage: PARSE, step: LAST_STEP }
        } else if was_at_end {
            Position { step: LAST_STEP, ..at }
        } else {
            at
        }))
    }
}

impl View for ProgramView {
    fn title(&self) -> Line {
        let timeline = &self.0.timeline;
        let mut title = styled![Heading timeline.source.file_name()];
        if timeline.settings.simp != Simp::default() {
            title = title.and(Role::Plain, format!("  simp: {}", timeline.settings.simp.name()));
        }
        if timeline.settings.ambiguous {
            title = title.and(Role::Plain, format!("  ambiguous, tree {}", self.0.tree_number()));
        }
        title
    }

    fn stages(&self) -> Stages<'_> {
        let model = &self.0;
        Stages::default()
            .with(DERIVE, Lexing::derive(model))
            .with(INJECT, Lexing::inject(model))
            .with(TOKENS, Lexing::tokens(model))
            .with(PARSE, Parse(model))
            .with(RUN, Interpret(model))
            .with(COMPILE, Compile(model))
            .with(JVM, RunCompiled(model))
    }

    fn settings(&self) -> Settings {
        Settings::Program(self.0.timeline.settings.clone())
    }

    fn surround<'a>(&'a self, scene: Scene<'a>, at: Position, look: Look<'a>) -> Result<Scene<'a>> {
        layout::surround(&self.0, scene, at, look)
    }

    fn offers(&self, at: Position) -> Vec<Offer> {
        let mut offers = Vec::new();
        if self.0.several_trees().is_some() {
            offers.push(Command::Another(Direction::Forward).hinted("next tree"));
            offers.push(Command::Another(Direction::Back).unhinted());
        }
        if at.stage == PARSE {
            offers.push(Command::Ambiguity.hinted("ambiguous"));
        } else {
            offers.push(Command::Ambiguity.unhinted());
        }
        if at.stage == TOKENS {
            let shows_table = self.0.timeline.settings.longest_match;
            let other = if shows_table { "tokens by env" } else { "longest match" };
            offers.push(Command::Method.hinted(other));
        } else if at.stage < TOKENS {
            offers.push(Command::Method.unhinted());
            offers.push(Command::Simplification.unhinted());
        }
        offers
    }

    fn answer(&mut self, request: Request, at: Position) -> Result<Reply> {
        match request {
            Request::Command(command) => self.obey(command, at),
            Request::Tree(index) => self.choose_tree(index, at),
            Request::Input(line) => {
                self.0.supply(line.as_deref());
                Ok(Reply::Go(at))
            }
        }
    }

    fn source(&self) -> Option<&Rc<Source>> {
        Some(&self.0.timeline.source)
    }

    fn error(&self) -> Option<Problem> {
        self.0.chosen().err()
    }
}
