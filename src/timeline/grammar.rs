//! A grammar and perhaps an input, through every construction. Each is built when it is first needed.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::lexing::LexTimeline;
use super::parsing::{ParseTimeline, Trees};
use super::{Groups, Lazy};
use crate::grammar::facts::Facts;
use crate::grammar::ll::LlTable;
use crate::grammar::lr::automaton::Automaton;
use crate::grammar::lr::counterexample::{Examples, Routes};
use crate::grammar::lr::table::LrTable;
use crate::grammar::lr::{LrState, Method};
use crate::grammar::rewrite::without_left_recursion;
use crate::grammar::sets::Sets;
use crate::grammar::trace::Trace;
use crate::grammar::tree::Tree;
use crate::grammar::{Grammar, Symbol, Terminal, members};
use crate::parser::chart::{ChartParser, Pruning};
use crate::parser::sentence::Sentence;
use crate::source::{Result, Source, limits};
use crate::timeline::settings::GrammarSettings;

/// Up to this many tokens the combinators are shown without pruning, as in the lecture.
const UNPRUNED_TOKENS: usize = 12;

pub(crate) struct GrammarTimeline {
    pub source: Rc<Source>,
    pub settings: GrammarSettings,
    pub parsers: Rc<ChartParser>,
    pub sets: Sets,
    pub facts: Facts,
    pub lex: Option<LexTimeline>,
    /// `None` if there is no input, or the lexer failed on it.
    pub parsing: Option<ParseTimeline>,
    lr0: Lazy<Rc<Automaton>>,
    ll: Lazy<LlTable>,
    tables: [Lazy<SteppedTable>; 5],
    classes: [Lazy<bool>; 5],
    rewritten: Lazy<Grammar>,
    sentences: Lazy<[Vec<Vec<Terminal>>; 2]>,
    trace: Lazy<Trace>,
}

/// An LR table with its filled cells numbered, a group a state.
pub(crate) struct SteppedTable {
    pub table: LrTable,
    pub cells: Groups,
    routes: OnceCell<Routes>,
    ambiguities: RefCell<FxHashMap<usize, Rc<Ambiguity>>>,
}

/// A sentence with two of its trees, if the search found one.
pub(crate) type Ambiguity = Option<(Sentence, [Tree; 2])>;

impl GrammarTimeline {
    pub fn new(
        source: &Rc<Source>,
        grammar: Grammar,
        input: Option<&Rc<Source>>,
        lex: Option<LexTimeline>,
        settings: GrammarSettings,
    ) -> Result<GrammarTimeline> {
        limits::SENTENCE.check(lex.as_ref().map_or(0, |lex| lex.lexing.kept().count()))?;
        let sets = Sets::of(&grammar)?;
        let facts = Facts::of(&grammar, &sets);
        let sentence = match (&lex, input) {
            (Some(lex), _) => lex
                .lexing
                .error
                .is_none()
                .then(|| Sentence::lexed(&grammar, &lex.source, &lex.lexing)),
            (None, input) => input.map(|input| Sentence::split(&grammar, input)).transpose()?,
        };
        let parsers = Rc::new(ChartParser::new(grammar, &sets, &facts));
        let parsing = sentence.map(|sentence| {
            let is_small = sentence.len() <= UNPRUNED_TOKENS && parsers.grammar.rules.len() <= 40;
            ParseTimeline::new(
                parsers.clone(),
                Rc::new(sentence),
                if is_small { Pruning::None } else { Pruning::ByLookahead },
            )
        });
        let (lr0, ll, tables, classes, rewritten, sentences, trace) = Default::default();
        Ok(GrammarTimeline {
            source: source.clone(),
            settings,
            parsers,
            sets,
            facts,
            lex,
            parsing,
            lr0,
            ll,
            tables,
            classes,
            rewritten,
            sentences,
            trace,
        })
    }

    pub fn grammar(&self) -> &Grammar {
        &self.parsers.grammar
    }

    pub fn lr0(&self) -> Result<&Rc<Automaton>> {
        self.lr0.get(|| Automaton::lr0(self.grammar()).map(Rc::new))
    }

    pub fn ll(&self) -> Result<&LlTable> {
        self.ll.get(|| Ok(LlTable::of(self.grammar(), &self.sets)))
    }

    /// The table of the chosen LR method.
    pub fn lr(&self) -> Result<&SteppedTable> {
        self.tables[self.settings.method as usize].get(|| {
            let table = LrTable::of(self.grammar(), &self.sets, self.lr0()?, self.settings.method)?;
            let gotos = |state| {
                table.automaton[state]
                    .transitions
                    .iter()
                    .rev()
                    .take_while(|transition| transition.0.nonterminal().is_some())
                    .count()
            };
            let cells =
                Groups::new(table.automaton.all_states().map(|state| {
                    table.columns(self.grammar(), state).0.count_ones(..) + gotos(state)
                }));
            Ok(SteppedTable {
                table,
                cells,
                routes: OnceCell::new(),
                ambiguities: RefCell::default(),
            })
        })
    }

    /// The columns in which a row of the LR table has something, from the left.
    pub fn filled_columns(&self, table: &LrTable, state: LrState) -> Vec<Symbol> {
        let gotos = table.automaton[state]
            .transitions
            .iter()
            .map(|transition| transition.0)
            .filter(|symbol| symbol.nonterminal().is_some());
        members(&table.columns(self.grammar(), state).0).map(Symbol::T).chain(gotos).collect()
    }

    pub fn is_in_class(&self, method: Method) -> Result<bool> {
        let decide = || match method {
            Method::Ll1 => Ok(self.ll()?.conflicts().is_empty()),
            _ => LrTable::is_in_class(self.grammar(), &self.sets, self.lr0()?, method),
        };
        self.classes[method as usize].get(decide).copied()
    }

    pub fn rewritten(&self) -> Result<&Grammar> {
        self.rewritten.get(|| without_left_recursion(self.grammar(), &self.sets, &self.facts))
    }

    /// The shortest sentences, and some random ones.
    pub fn sentences(&self) -> Result<&[Vec<Vec<Terminal>>; 2]> {
        self.sentences.get(|| {
            Ok([
                self.facts.shortest_sentences(self.grammar(), 5),
                self.facts.random_sentences(self.grammar(), 3),
            ])
        })
    }

    /// The table-driven parse of the input, by the chosen method and with the user's choices.
    pub fn trace(&self) -> Result<&Trace> {
        let tokens = self.parsing.as_ref().map_or(&[][..], |parsing| &parsing.sentence.terminals);
        self.trace.get(|| match self.settings.method {
            Method::Ll1 => {
                Trace::predictive(self.grammar(), self.ll()?, tokens, &self.settings.choices)
            }
            _ => {
                Trace::bottom_up(self.grammar(), &self.lr()?.table, tokens, &self.settings.choices)
            }
        })
    }

    pub fn set_method(&mut self, method: Method) {
        (self.settings.method, self.settings.choices, self.trace) =
            (method, Default::default(), Lazy::default());
    }

    /// Takes the next action of the cell at a step of the trace. Later choices no longer apply.
    pub fn take_other_action(&mut self, step: usize, options: usize) {
        let choices = &mut self.settings.choices;
        let next = (choices.split_off(&step).get(&step).unwrap_or(&0) + 1) % options;
        choices.extend((next > 0).then_some((step, next)));
        self.trace = Lazy::default();
    }

    /// For a conflict of the LR table: the stack after the shortest input that reaches its state, and that input.
    pub fn shortest_prefix(&self, conflict: usize) -> Result<Option<(Vec<Symbol>, Vec<Terminal>)>> {
        let stack = self.examples()?.prefix(self.lr()?.table.conflicts[conflict].0);
        Ok(stack.and_then(|stack| Some((stack.clone(), self.facts.spell(self.grammar(), &stack)?))))
    }

    fn examples(&self) -> Result<Examples<'_>> {
        let stepped = self.lr()?;
        let routes = stepped
            .routes
            .get_or_init(|| Routes::of(self.grammar(), &self.facts, &stepped.table.automaton));
        Ok(Examples {
            grammar: self.grammar(),
            facts: &self.facts,
            automaton: &stepped.table.automaton,
            routes,
        })
    }

    pub fn ambiguous_sentence(&self, conflict: usize) -> Result<Rc<Ambiguity>> {
        let (grammar, SteppedTable { table, ambiguities, .. }) = (self.grammar(), self.lr()?);
        if let Some(known) = ambiguities.borrow().get(&conflict) {
            return Ok(known.clone());
        }
        let (state, terminal) = table.conflicts[conflict];
        let (actions, mut found) = (table.cell(grammar, state, terminal).actions, None);
        if let Some((start, terminals)) =
            self.examples()?.ambiguous(state, terminal, [actions[0], actions[1]])
        {
            let sentence = Sentence::spelt(grammar, terminals);
            let trees = Trees::of(&self.parsers, start, &sentence)?;
            found = trees
                .tree(grammar, &0u8.into())
                .ok()
                .zip(trees.tree(grammar, &1u8.into()).ok())
                .map(|trees| (sentence, trees.into()));
        }
        Ok(ambiguities.borrow_mut().entry(conflict).or_insert(Rc::new(found)).clone())
    }
}
