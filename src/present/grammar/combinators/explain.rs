//! The equation of the combinator that a step applies, and why.

use super::Combinators;
use crate::parser::chart::Event;
use crate::parser::forest::Way;
use crate::present::kit::explanation::Explanation;
use crate::source::escape::{cite, counted};

impl Combinators<'_> {
    /// For every step but the last, which the caller explains.
    pub fn explain(&self) -> Option<Explanation> {
        let event = self.parsing.event(self.step)?;
        let recorded = self.parsing.recorded();
        let grammar = self.grammar();
        let forest = &recorded.forest;
        let place = self.parsing.place(event);
        let next = if (place as usize) < self.parsing.sentence.len() {
            cite(self.parsing.sentence.text(place as usize))
        } else {
            "the end of the input".into()
        };
        let awaited = |sequence| {
            grammar
                .next_symbol(self.item(sequence))
                .map(|symbol| grammar.written(symbol))
                .unwrap_or_default()
        };
        Some(match event {
            Event::Alternative(call) => {
                let name = self.call_name(call);
                let tried = self.tried(call).len();
                let all = grammar.rules_of(forest.calls[call.index()].nonterminal).len();
                let which = if tried == all {
                    format!("its {}", counted(all, "alternative"))
                } else {
                    format!(
                        "{tried} of its {all} alternatives, as what comes next rules out the rest"
                    )
                };
                Explanation::new(
                    "alternative: (p || q)(ts) = p(ts) ∪ q(ts)",
                    format!("{name} starts at {next}, and tries {which}."),
                )
            }
            Event::Remembered { sequence, call } => {
                let is_recursive = forest[sequence].call == call;
                let why = if is_recursive {
                    "calls itself without having read anything, so it waits for its own results \
                     instead of looping"
                } else {
                    "has been started here before, so this rule shares its results"
                };
                Explanation::new(
                    "memo: p(ts) is worked out once for each p and ts",
                    format!("{} {why}.", self.call_name(call)),
                )
            }
            Event::Atomic { sequence, matched: true } => Explanation::new(
                "atomic: t(t :: ts) = {(t, ts)}",
                format!(
                    "The parser for `{}` finds {next}, and returns it with the rest of the input.",
                    awaited(sequence)
                ),
            ),
            Event::Atomic { sequence, .. } => Explanation::new(
                "atomic: t(ts) = {}, if ts does not begin with t",
                format!(
                    "The parser for `{}` finds {next}, so this alternative fails.",
                    awaited(sequence)
                ),
            ),
            Event::Sequence(sequence) => {
                let first = forest.ways(sequence).next().and_then(Way::right).map(|result| {
                    (self.call_name(forest[result].call), self.text(forest.tokens(result), 20))
                });
                let (name, text) = first.unwrap_or_default();
                let rule =
                    "sequence: (p ~ q)(ts) = {((a, b), ts2) | (a, ts1) ∈ p(ts), (b, ts2) ∈ q(ts1)}";
                Explanation::new(
                    rule,
                    format!(
                        "{name} has returned `{text}`, so `{}` is tried on what it left.",
                        awaited(sequence)
                    ),
                )
            }
            Event::Action { sequence, result } => {
                let again = forest.ways(result).next().is_some_and(|first| first.left != sequence);
                let news = if again {
                    "in a second way: the input is ambiguous here"
                } else {
                    "and adds it to its set"
                };
                let why = format!(
                    "The rule is complete, so {} builds a node for `{}` {news}.",
                    self.call_name(forest[result].call),
                    self.text(forest.tokens(result), 20)
                );
                Explanation::new(
                    "semantic action: (p ==> f)(ts) = {(f(a), rest) | (a, rest) ∈ p(ts)}",
                    why,
                )
            }
        })
    }
}
