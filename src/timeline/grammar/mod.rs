//! A grammar and perhaps an input, through every construction. Each is built when first needed.

mod chosen;
mod examples;
mod findings;
mod lr;
mod search;
mod sets;
mod table;

use std::cell::OnceCell;
use std::rc::Rc;

use num_bigint::BigUint;

pub(crate) use chosen::{ChosenTree, Rival, Standing};
pub(crate) use examples::{Ambiguity, ConflictExamples, Prefix};
pub(crate) use findings::Finding;
pub(crate) use lr::{Deed, ItemStep, LrStep, SteppedLr};
pub(crate) use search::{Outcome, Search};
use sets::SetSteps;
pub(crate) use sets::SetsSoFar;
pub(crate) use table::Table;

use super::lexing::LexTimeline;
use super::parsing::ParseTimeline;
use super::parsing::Trees;
use super::settings::GrammarSettings;
use super::{Lazy, settled};
use crate::grammar::action::Value;
use crate::grammar::conflict::Obstacle;
use crate::grammar::facts::Facts;
use crate::grammar::facts::sentences::Sample;
use crate::grammar::ll::LlTable;
use crate::grammar::lr::Method;
use crate::grammar::lr::automaton::Automaton;
use crate::grammar::lr::table::LrTable;
use crate::grammar::rewrite::{Rewriting, left_factored, without_left_recursion};
use crate::grammar::sets::Sets;
use crate::grammar::trace::Trace;
use crate::grammar::tree::{Tree, TreeNode};
use crate::grammar::{Grammar, Nonterminal, Symbol};
use crate::parser::chart::ChartParser;
use crate::parser::sentence::Sentence;
use crate::parser::stepping::Parsers;
use crate::source::Severity;
use crate::source::{Problem, Result, Source, limits};

const SHORTEST_SENTENCES: usize = 5;
const RANDOM_SENTENCES: usize = 3;

pub(crate) struct GrammarTimeline {
    pub source: Rc<Source>,
    pub settings: GrammarSettings,
    pub parsers: Rc<ChartParser>,
    pub sets: Sets,
    pub facts: Facts,
    /// `None` if the input is split into terminals without a lexer.
    pub lex: Option<LexTimeline>,
    /// `None` if there is no input, or the lexer failed on it.
    pub parsing: Option<ParseTimeline>,
    built: Built,
}

/// What has been asked for so far.
#[derive(Default)]
struct Built {
    is_spared_by_lr1: Lazy<bool>,
    lr0: Lazy<Rc<Automaton>>,
    ll: Lazy<LlTable>,
    lr: ByMethod<Lazy<SteppedLr>>,
    obstacles: ByMethod<Lazy<Option<Obstacle>>>,
    findings: OnceCell<Vec<Finding>>,
    /// For each [`Aim`].
    rewritings: [Lazy<Option<Rewriting>>; 2],
    samples: OnceCell<Samples>,
    set_steps: OnceCell<SetSteps>,
    trace: Lazy<Trace>,
    /// For each node of the trace's tree.
    values: OnceCell<Vec<Value>>,
    chosen_tree: Lazy<ChosenTree>,
    parsers_tree: Lazy<Option<BigUint>>,
}

type ByMethod<T> = [T; Method::ALL.len()];

/// Some sentences of the grammar.
pub(crate) struct Samples {
    pub shortest: Vec<Sample>,
    pub random: Vec<Sample>,
}

/// What a grammar is rewritten for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Aim {
    NoLeftRecursion,
    LeftFactored,
}

/// Something worth telling of a nonterminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Property {
    Nullable,
    LeftRecursive,
    Cyclic,
    Unproductive,
    Unreachable,
}

impl GrammarTimeline {
    /// `rules` are those of the lexer that goes with the grammar.
    pub fn new(
        source: &Rc<Source>,
        grammar: Grammar,
        input: Option<&Rc<Source>>,
        rules: Option<&Rc<Source>>,
        settings: GrammarSettings,
    ) -> Result<GrammarTimeline> {
        let mut lex = None;
        if let (Some(rules), Some(input)) = (rules, input) {
            let lexed = LexTimeline::read(rules, input, &settings.lexer)?;
            limits::SENTENCE.check(lexed.lexing.kept().count())?;
            lex = Some(lexed);
        }
        let sets = Sets::of(&grammar)?;
        let facts = Facts::of(&grammar, &sets);
        let mut sentence = match (&lex, input) {
            (Some(lex), _) if lex.lexing.error.is_some() => None,
            (Some(lex), _) => Some(Sentence::lexed(&grammar, &lex.source, &lex.lexing)),
            (None, Some(input)) => Some(Sentence::split(&grammar, input)?),
            (None, None) => None,
        };

        let parsers = Rc::new(ChartParser::new(grammar, &sets, &facts));
        if let (Some(sentence), Some(end)) = (&mut sentence, parsers.grammar.end_token) {
            // The input need not spell out its end, but a rule may ask for it.
            let is_accepted = |sentence: &Sentence| -> Result<bool> {
                Ok(Trees::of(&parsers, parsers.grammar.start(), sentence)?.parse.root().is_some())
            };
            if sentence.terminals.last() != Some(&end) && !is_accepted(sentence)? {
                sentence.spans.push(sentence.span(sentence.len()));
                sentence.terminals.push(end);
            }
        }
        let parsing = sentence.map(|sentence| {
            let combinators = Parsers::new(parsers.grammar.clone(), &sets, &facts);
            ParseTimeline::new(parsers.clone(), combinators, sentence)
        });
        let source = source.clone();
        let built = Built::default();
        Ok(GrammarTimeline { source, settings, parsers, sets, facts, lex, parsing, built })
    }

    pub fn grammar(&self) -> &Grammar {
        &self.parsers.grammar
    }

    pub fn has(&self, name: Nonterminal, property: Property) -> bool {
        match property {
            Property::Nullable => self.sets.nullable(Symbol::N(name)),
            Property::LeftRecursive => self.facts.left_recursive(name),
            Property::Cyclic => self.facts.cyclic(name),
            Property::Unproductive => !self.facts.productive(Symbol::N(name)),
            Property::Unreachable => !self.facts.reachable(name),
        }
    }

    /// The user's nonterminals that have this property.
    pub fn those(&self, property: Property) -> impl Iterator<Item = Nonterminal> {
        self.grammar().own_nonterminals().filter(move |&name| self.has(name, property))
    }

    pub fn samples(&self) -> &Samples {
        self.built.samples.get_or_init(|| Samples {
            shortest: self.facts.shortest_sentences(self.grammar(), SHORTEST_SENTENCES),
            random: self.facts.random_sentences(self.grammar(), RANDOM_SENTENCES),
        })
    }

    /// A conflict in the table of this method, if precedence is no help.
    pub fn obstacle(&self, method: Method) -> Result<Option<Obstacle>> {
        let find = || match method {
            Method::Ll1 => Ok(Obstacle::in_ll(self.ll()?)),
            _ => LrTable::obstacle(self.grammar(), &self.sets, self.lr0()?, method),
        };
        self.built.obstacles[method as usize].get(find).copied()
    }

    /// `None` if there is nothing to do. Factoring begins where left recursion has been removed.
    pub fn rewriting(&self, aim: Aim) -> Result<Option<&Rewriting>> {
        let rewrite = || match aim {
            Aim::NoLeftRecursion => without_left_recursion(self.grammar(), &self.sets, &self.facts),
            Aim::LeftFactored => match settled(self.rewriting(Aim::NoLeftRecursion))? {
                Ok(Some(earlier)) => left_factored(&earlier.result),
                Ok(None) if self.facts.productive(Symbol::N(self.grammar().start())) => {
                    left_factored(self.grammar())
                }
                _ => Ok(None),
            },
        };
        self.built.rewritings[aim as usize].get(rewrite).map(Option::as_ref)
    }

    /// The table of the chosen method.
    pub fn table(&self) -> Result<Table<'_>> {
        let method = self.settings.method;
        if method == Method::Ll1 {
            return Ok(Table::Ll(self.ll()?));
        }
        Ok(Table::Lr(self.lr(method)?))
    }

    fn lr(&self, method: Method) -> Result<&SteppedLr> {
        let build = || SteppedLr::of(self.grammar(), &self.sets, self.lr0()?, method);
        self.built.lr[method as usize].get(build)
    }

    fn ll(&self) -> Result<&LlTable> {
        self.built.ll.get(|| Ok(LlTable::of(self.grammar(), &self.sets)))
    }

    fn lr0(&self) -> Result<&Rc<Automaton>> {
        self.built.lr0.get(|| Automaton::lr0(self.grammar()).map(Rc::new))
    }

    /// For an `.mly` whose LALR table has conflicts between reductions that LR(1) has not.
    pub fn note_on_menhir(&self) -> Result<Option<Problem>> {
        let is_mly = self.source.name.to_lowercase().ends_with(".mly")
            && self.settings.method == Method::Lalr;
        if !is_mly || !matches!(self.table()?, Table::Lr(lr) if lr.table.reduce_reduce > 0) {
            return Ok(None);
        }
        let is_spared = self.built.is_spared_by_lr1.get(|| {
            let lr0 = Rc::new(Automaton::lr0(self.grammar())?);
            Ok(settled(LrTable::of(self.grammar(), &self.sets, &lr0, Method::Lr1))?
                .is_ok_and(|table| table.reduce_reduce == 0))
        })?;
        let note =
            Problem::new("menhir's default method has none of these reduce/reduce conflicts");
        let note = note
            .hint("they come from merging states, which LR(1) does not do")
            .with_severity(Severity::Warning);
        Ok(if *is_spared { Some(note.within(&self.source)) } else { None })
    }

    pub fn set_method(&mut self, method: Method) {
        self.settings.method = method;
        self.settings.choices.clear();
        self.forget_trace();
    }

    pub fn lexical_error(&self) -> Option<&Problem> {
        self.lex.as_ref()?.lexing.error.as_ref()
    }

    /// Why the input is no sentence of the grammar, be the fault the lexer's or the parser's.
    pub fn input_error(&self) -> Result<Option<Problem>> {
        match &self.parsing {
            Some(parsing) => parsing.rejection(),
            None => Ok(self.lexical_error().cloned()),
        }
    }

    fn parsed_input(&self) -> Result<&ParseTimeline> {
        self.parsing.as_ref().ok_or_else(|| Problem::new("there is no input to parse"))
    }

    /// The table-driven parse of the input, by the chosen method and with the user's choices.
    pub fn trace(&self) -> Result<&Trace> {
        self.built.trace.get(|| {
            let tokens = &self.parsed_input()?.sentence.terminals;
            self.table()?.parse(self.grammar(), tokens, &self.settings.choices)
        })
    }

    fn forget_trace(&mut self) {
        self.built.trace = Lazy::default();
        self.built.values.take();
    }

    /// What the actions make of a finished node of the trace's tree.
    pub fn value_of(&self, node: TreeNode) -> Result<&Value> {
        let tree = &self.trace()?.tree;
        let sentence = &self.parsed_input()?.sentence;
        let evaluate = || {
            let mut order: Vec<TreeNode> = (0..tree.len()).map(TreeNode::new).collect();
            // A predictive parser makes each parent before its children.
            if self.settings.method == Method::Ll1 {
                order.reverse();
            }
            self.grammar().actions.values(tree, order.into_iter(), |token| sentence.text(token))
        };
        Ok(&self.built.values.get_or_init(evaluate)[node.index()])
    }

    /// The value of the whole input, if the table-driven parser accepts it.
    pub fn value(&self) -> Result<Option<&Value>> {
        let trace = self.trace()?;
        if !trace.is_accepted() {
            return Ok(None);
        }
        // A predictive parser ends with an empty stack.
        self.value_of(trace.top(trace.last_step()).node.unwrap_or(Tree::ROOT)).map(Some)
    }

    /// The same as text, for printing.
    pub fn written_value(&self) -> Result<Option<String>> {
        let limit = limits::PRINTED_SIZE;
        let written = |value: &Value| value.written(self.grammar().actions.dialect, limit.most);
        Ok(self.value()?.map(|value| written(value).unwrap_or(limit.exceeded().message.clone())))
    }

    /// Takes the next action of the cell at a step of the trace. Later choices no longer apply.
    pub fn take_other_action(&mut self, step: usize) -> Result<()> {
        let options = self.trace()?.steps[step].options as usize;
        let dropped = self.settings.choices.split_off(&step);
        // Only a choice other than the first of its cell is recorded.
        let taken = dropped.get(&step).copied().unwrap_or(0);
        if taken + 1 < options {
            self.settings.choices.insert(step, taken + 1);
        }
        self.forget_trace();
        Ok(())
    }
}
