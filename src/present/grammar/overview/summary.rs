//! The topics of the overview: the definition of each, and what it finds in a grammar.

use crate::grammar::lr::Method;
use crate::grammar::{Grammar, Nonterminal, Symbol, Terminal};
use crate::present::kit::explanation::Explanation;
use crate::present::kit::text::{Line, Role, styled};
use crate::source::Result;
use crate::source::escape::counted;
use crate::timeline::grammar::{GrammarTimeline, Property};
use crate::timeline::settled;

/// Lists on the screen and in the report stop after this many.
const MOST_LISTED: usize = 40;

/// A cycle of left recursion is followed for this many nonterminals.
const LONGEST_CYCLE: usize = 30;

#[derive(Clone, Copy)]
pub(super) enum Topic {
    /// The sizes, the start symbol and the terminals.
    Reading,
    /// The nonterminals that have a property.
    Those(Property),
    ShortestSentences,
    RandomSentences,
    /// The methods whose tables have no conflict.
    Classes,
}

impl Topic {
    pub const ALL: [Topic; 9] = [
        Topic::Reading,
        Topic::Those(Property::Nullable),
        Topic::Those(Property::LeftRecursive),
        Topic::Those(Property::Cyclic),
        Topic::Those(Property::Unproductive),
        Topic::Those(Property::Unreachable),
        Topic::ShortestSentences,
        Topic::RandomSentences,
        Topic::Classes,
    ];

    pub fn heading(self) -> &'static str {
        match self {
            Topic::Reading => "read",
            Topic::Those(Property::Nullable) => "nullable",
            Topic::Those(Property::LeftRecursive) => "left-recursive",
            Topic::Those(Property::Cyclic) => "cyclic",
            Topic::Those(Property::Unproductive) => "unproductive",
            Topic::Those(Property::Unreachable) => "unreachable",
            Topic::ShortestSentences => "shortest",
            Topic::RandomSentences => "random",
            Topic::Classes => "classes",
        }
    }

    /// `manner` says in which notation the file was read.
    pub fn explain(self, grammar: &Grammar, manner: &str) -> Explanation {
        let (definition, why) = match self {
            Topic::Reading if starts_elsewhere(grammar) => (
                manner,
                "The start symbol is the one that was named, and a symbol with no rule is a \
                 terminal.",
            ),
            Topic::Reading => (
                manner,
                "The first rule's left side is the start symbol, and a symbol with no rule is a \
                 terminal.",
            ),
            Topic::Those(Property::Nullable) => (
                "A is nullable if A ⇒* ε",
                "Such a symbol can vanish, which FIRST and FOLLOW have to allow for.",
            ),
            Topic::Those(Property::LeftRecursive) => (
                "A is left-recursive if A ⇒⁺ A α",
                "A top-down parser without a memo table would call itself for ever on such a \
                 symbol.",
            ),
            Topic::Those(Property::Cyclic) => (
                "A is cyclic if A ⇒⁺ A",
                "A cycle can be gone round any number of times, so some inputs have infinitely \
                 many trees.",
            ),
            Topic::Those(Property::Unproductive) => (
                "A is productive if it derives some string of terminals",
                "An unproductive symbol never gets rid of its nonterminals, so no sentence uses \
                 it.",
            ),
            Topic::Those(Property::Unreachable) => (
                "A is reachable if S ⇒* α A β",
                "No derivation from the start symbol meets an unreachable one.",
            ),
            Topic::ShortestSentences => (
                "S ⇒* w, shortest w first",
                "These are found by trying leftmost derivations in order of the least that they \
                 can come to.",
            ),
            Topic::RandomSentences => (
                "S ⇒* w, by rules picked at random",
                "If one of these surprises you, the grammar does not say what you meant.",
            ),
            Topic::Classes => (
                "LR(0) ⊆ SLR ⊆ LALR(1) ⊆ LR(1)",
                "A grammar is in a class if that table has no conflict, with no help from \
                 precedence.",
            ),
        };
        Explanation::new(definition, why)
    }

    /// What the topic has to say, an entry a line.
    pub fn findings(self, timeline: &GrammarTimeline) -> Result<Vec<Line>> {
        let grammar = timeline.grammar();
        let lines = match self {
            Topic::Reading => reading(grammar),
            Topic::Those(property) => those(timeline, property),
            Topic::ShortestSentences => sentences(grammar, &timeline.samples().shortest),
            Topic::RandomSentences => sentences(grammar, &timeline.samples().random),
            Topic::Classes => vec![classes(timeline)?],
        };
        Ok(if lines.is_empty() { vec![styled![Faint "none"]] } else { lines })
    }
}

/// Is the start symbol another than the left side of the first rule?
fn starts_elsewhere(grammar: &Grammar) -> bool {
    grammar.own_rules().next().is_some_and(|first| grammar.rule(first).lhs != grammar.start())
}

fn reading(grammar: &Grammar) -> Vec<Line> {
    // `$` comes after the user's terminals, and is not counted.
    let terminal_count = grammar.end().index();
    let sizes = [
        counted(grammar.own_rules().len(), "rule"),
        counted(grammar.own_nonterminals().len(), "nonterminal"),
        counted(terminal_count, "terminal"),
    ];
    let starts = grammar.symbols_line(grammar.starts.iter().copied().map(Symbol::N));
    let listed = grammar.all_terminals().take(terminal_count.min(MOST_LISTED));
    let mut terminals = grammar.symbols_line(listed.map(Symbol::T));
    if terminal_count > MOST_LISTED {
        terminals.push(Role::Faint, " …");
    }
    vec![
        styled![Plain sizes.join(", ")],
        styled![Faint "start  "].then(starts),
        styled![Faint "terminals  "].then(terminals),
    ]
}

fn those(timeline: &GrammarTimeline, property: Property) -> Vec<Line> {
    let names: Vec<Nonterminal> = timeline.those(property).collect();
    let listed = names.iter().copied().take(MOST_LISTED);
    let mut lines = Vec::new();
    if property == Property::LeftRecursive {
        lines.extend(listed.map(|name| left_cycle(timeline, name)));
    } else if !names.is_empty() {
        lines.push(timeline.grammar().symbols_line(listed.map(Symbol::N)));
    }
    if names.len() > MOST_LISTED {
        lines.push(styled![Faint format!("… {} in all", names.len())]);
    }
    lines
}

/// `A ⇒ B ⇒ A …`.
fn left_cycle(timeline: &GrammarTimeline, name: Nonterminal) -> Line {
    let cycle = timeline.facts.left_cycle(name).into_iter().take(LONGEST_CYCLE);
    let names = cycle.map(|name| timeline.grammar().symbol_line(Symbol::N(name)));
    Line::joined(names, " ⇒ ").and(Role::Faint, " …")
}

fn sentences(grammar: &Grammar, sentences: &[Vec<Terminal>]) -> Vec<Line> {
    sentences.iter().map(|sentence| grammar.sentence_line(sentence)).collect()
}

fn classes(timeline: &GrammarTimeline) -> Result<Line> {
    let mut verdicts = Vec::new();
    for method in Method::ALL {
        verdicts.push(match settled(timeline.is_in_class(method))? {
            Ok(true) => styled![Good "✓", Good method.name()],
            Ok(false) => styled![Faint "✗", Faint method.name()],
            // The table is over a limit.
            Err(_) => styled![Warning "?", Warning method.name()],
        });
    }
    Ok(Line::joined(verdicts, "  "))
}
