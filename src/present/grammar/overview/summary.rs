//! The facts of a grammar in one table, for printing.

use crate::grammar::facts::sentences::Sample;
use crate::grammar::lr::Method;
use crate::grammar::{Grammar, Nonterminal, Symbol};
use crate::present::export::Figure;
use crate::present::kit::text::{Line, Role, styled};
use crate::source::Result;
use crate::source::escape::counted;
use crate::timeline::grammar::{GrammarTimeline, Property};
use crate::timeline::settled;

/// Lists stop after this many.
const MOST_LISTED: usize = 40;

/// A cycle of left recursion is followed for this many nonterminals.
const LONGEST_CYCLE: usize = 30;

#[derive(Clone, Copy)]
enum Topic {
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
    const ALL: [Topic; 9] = [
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

    fn heading(self) -> &'static str {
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

    /// What the topic has to say, an entry a line.
    fn findings(self, timeline: &GrammarTimeline) -> Result<Vec<Line>> {
        let grammar = timeline.grammar();
        let lines = match self {
            Topic::Reading => reading(grammar),
            Topic::Those(property) => those(timeline, property),
            Topic::ShortestSentences if !timeline.facts.productive(Symbol::N(grammar.start())) => {
                vec![styled![Bad "none: the grammar has no sentences"]]
            }
            Topic::ShortestSentences => sentences(grammar, &timeline.samples().shortest),
            Topic::RandomSentences => sentences(grammar, &timeline.samples().random),
            Topic::Classes => vec![classes(timeline)?],
        };
        Ok(if lines.is_empty() { vec![styled![Faint "none"]] } else { lines })
    }
}

pub(super) fn figure(timeline: &GrammarTimeline) -> Result<Figure> {
    let mut rows = Vec::new();
    for topic in Topic::ALL {
        for (index, finding) in topic.findings(timeline)?.iter().enumerate() {
            let heading = if index == 0 { topic.heading() } else { "" };
            rows.push(vec![heading.into(), finding.plain()]);
        }
    }
    Figure::table("Facts", &[], rows)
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
    if terminal_count == 0 {
        terminals = styled![Faint "none"];
    } else if terminal_count > MOST_LISTED {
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

fn sentences(grammar: &Grammar, samples: &[Sample]) -> Vec<Line> {
    samples.iter().map(|sample| grammar.sentence_line(&sample.sentence)).collect()
}

fn classes(timeline: &GrammarTimeline) -> Result<Line> {
    let mut verdicts = Vec::new();
    for method in Method::ALL {
        verdicts.push(match settled(timeline.obstacle(method))? {
            Ok(None) => styled![Good "✓", Good method.name()],
            Ok(Some(_)) => styled![Faint "✗", Faint method.name()],
            // The table is over a limit.
            Err(_) => styled![Warning "?", Warning method.name()],
        });
    }
    Ok(Line::joined(verdicts, "  "))
}
