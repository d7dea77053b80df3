//! The first stage: how the grammar was read, and what can be said of it, a fact a step.

use super::*;
use crate::grammar::Nonterminal;
use crate::source::escape::counted;

pub(super) const STEPS: usize = TOPICS.len();

/// The heading, the definition and the reason of each step.
const TOPICS: [(&str, &str, &str); 10] = [
    (
        "read",
        "",
        "The first rule's left side is the start symbol, and a symbol with no rule is a terminal.",
    ),
    (
        "nullable",
        "A is nullable if A ⇒* ε",
        "Such a symbol can vanish, which FIRST and FOLLOW have to allow for.",
    ),
    (
        "left-recursive",
        "A is left-recursive if A ⇒⁺ A α",
        "A top-down parser without a memo table would call itself for ever on such a symbol.",
    ),
    (
        "cyclic",
        "A is cyclic if A ⇒⁺ A",
        "A cycle can be gone round any number of times, so some inputs have infinitely many trees.",
    ),
    (
        "unproductive",
        "A is productive if it derives some string of terminals",
        "An unproductive symbol never gets rid of its nonterminals, so no sentence uses it.",
    ),
    (
        "unreachable",
        "A is reachable if S ⇒* α A β",
        "No derivation from the start symbol meets an unreachable one.",
    ),
    (
        "shortest",
        "S ⇒* w, shortest w first",
        "These are found by trying leftmost derivations in order of the least that they can come to.",
    ),
    (
        "random",
        "S ⇒* w, by rules picked at random",
        "If one of these surprises you, the grammar does not say what you meant.",
    ),
    (
        "classes",
        "LR(0) ⊆ SLR ⊆ LALR(1) ⊆ LR(1)",
        "A grammar is in a class if that table has no conflict, with no help from precedence.",
    ),
    (
        "",
        "A → A α | β   becomes   A → β A'   and   A' → α A' | ε",
        "The same sentences are derived with no left recursion, though their trees have other shapes.",
    ),
];

/// Lists on the screen and in the report stop after this many.
const MOST_LISTED: usize = 40;

impl GrammarView {
    /// Does the step with this topic pick out `name`?
    fn is_picked(&self, topic: usize, name: Nonterminal) -> bool {
        let (facts, symbol) = (&self.timeline.facts, Symbol::N(name));
        match topic {
            1 => self.timeline.sets.nullable(symbol),
            2 => facts.left_recursive(name),
            3 => facts.cyclic(name),
            4 => !facts.productive(symbol),
            5 => !facts.reachable(name),
            _ => false,
        }
    }

    /// What a topic has to say, an entry a line.
    fn findings(&self, topic: usize) -> Result<Vec<Line>> {
        let grammar = self.grammar();
        let picked = || grammar.own_nonterminals().filter(move |&name| self.is_picked(topic, name));
        let more = || {
            picked()
                .nth(MOST_LISTED)
                .map(|_| styled![Faint format!("… {} in all", picked().count())])
        };
        let lines: Vec<Line> = match topic {
            0 => {
                let sizes = [
                    (grammar.own_rules().len(), "rule"),
                    (grammar.own_nonterminals().len(), "nonterminal"),
                    (grammar.end().index(), "terminal"),
                ];
                let terminals = grammar
                    .all_terminals()
                    .take(grammar.end().index().min(MOST_LISTED))
                    .map(Symbol::T);
                vec![
                    styled![Plain sizes.map(|(count, noun)| counted(count, noun)).join(", ")],
                    styled![Faint "start  "]
                        .then(grammar.symbols_line(grammar.starts.iter().copied().map(Symbol::N))),
                    styled![Faint "terminals  "].then(grammar.symbols_line(terminals)).and(
                        Role::Faint,
                        if grammar.end().index() > MOST_LISTED { " …" } else { "" },
                    ),
                ]
            }
            2 => {
                let cycle = |name| {
                    Line::joined(
                        self.timeline
                            .facts
                            .left_cycle(name)
                            .into_iter()
                            .take(30)
                            .map(|name| grammar.symbol_line(Symbol::N(name))),
                        " ⇒ ",
                    )
                    .and(Role::Faint, " …")
                };
                picked().take(MOST_LISTED).map(cycle).chain(more()).collect()
            }
            1..=5 => picked()
                .next()
                .map(|_| grammar.symbols_line(picked().take(MOST_LISTED).map(Symbol::N)))
                .into_iter()
                .chain(more())
                .collect(),
            6 | 7 => self.timeline.sentences()?[topic - 6]
                .iter()
                .map(|sentence| grammar.sentence_line(sentence))
                .collect(),
            _ => {
                let verdict = |method: Method| {
                    Ok(match settled(self.timeline.is_in_class(method))? {
                        Ok(true) => styled![Good "✓", Good method.name()],
                        Ok(false) => styled![Faint "✗", Faint method.name()],
                        Err(_) => styled![Warning "?", Warning method.name()],
                    })
                };
                vec![Line::joined(
                    Method::ALL.into_iter().map(verdict).collect::<Result<Vec<_>>>()?,
                    "  ",
                )]
            }
        };
        Ok(if lines.is_empty() { vec![styled![Faint "none"]] } else { lines })
    }

    fn has_left_recursion(&self) -> bool {
        self.grammar().own_nonterminals().any(|name| self.timeline.facts.left_recursive(name))
    }

    pub(super) fn overview<'a>(&'a self, step: usize, look: Look<'a>) -> Result<Scene<'a>> {
        let (_, definition, why) = TOPICS[step];
        let mut explanation =
            Explanation::new(if step == 0 { self.manner } else { definition }, why);
        if step == 0
            && self
                .grammar()
                .own_rules()
                .next()
                .is_some_and(|first| self.grammar().rule(first).lhs != self.grammar().start())
        {
            explanation.why = styled![Plain "The start symbol is the one that was named, and a symbol with no rule is a terminal."];
        }
        let right = if step + 1 < STEPS {
            let findings: Vec<Vec<Line>> =
                (0..=step).map(|topic| self.findings(topic)).collect::<Result<_>>()?;
            Pane::new("Facts", move |view| {
                let findings = findings.clone();
                let row = move |topic: usize| {
                    let heading = Line::default()
                        .and(
                            if topic == step { Role::Heading } else { Role::Faint },
                            TOPICS[topic].0,
                        )
                        .padded(15, look.glyphs);
                    let lines = findings[topic].iter().flat_map(|line| {
                        line.clone()
                            .clipped(4 * view.width, look.glyphs)
                            .wrapped(view.width.saturating_sub(POINTER + 15), look.glyphs)
                    });
                    crate::present::kit::text::hanging(heading, lines.collect(), look.glyphs)
                };
                Body::new(step + 1, row).pointing(Some(step))
            })
        } else if self.has_left_recursion() {
            let rewritten = settled(self.timeline.rewritten())?;
            let is_new = move |symbol: Symbol| {
                symbol
                    .nonterminal()
                    .is_some_and(|name| name.index() >= self.grammar().own_nonterminals().len())
            };
            Pane::new("Without left recursion", move |view| match &rewritten {
                Ok(grammar) => rules_body(
                    grammar,
                    None,
                    move |_, _, symbol| if is_new(symbol) { Mark::Linked } else { Mark::None },
                    view,
                ),
                Err(problem) => Body::problem(problem, view),
            })
        } else {
            explanation.why =
                styled![Plain "This grammar has no left recursion, so there is nothing to remove."];
            Pane::note("Without left recursion", "The grammar stays as it is.")
        };
        let mark = move |_, _, symbol: Symbol| {
            if symbol.nonterminal().is_some_and(|name| self.is_picked(step, name)) {
                Mark::Linked
            } else {
                Mark::None
            }
        };
        let mut parts = vec![
            (Size::Share(2), self.rules_pane(None, mark).into()),
            (Size::Share(3), right.active(true).into()),
        ];
        parts.splice(
            ..0,
            look.is_roomy().then(|| {
                (Size::Share(2), SourcePane::of(&self.timeline.source).pane("Source").into())
            }),
        );
        Ok(Scene {
            banner: warning_lines(&self.warnings, look.width, look.glyphs),
            ..Scene::new(Layout::Beside(parts), explanation)
        })
    }

    pub(super) fn overview_figures(&self) -> Result<Vec<Figure>> {
        let rules = |title: String, grammar: &Grammar| {
            Figure::table(
                title,
                &[],
                grammar.own_rules().map(|rule| {
                    vec![grammar.number(rule).to_string(), grammar.rule_line(rule).plain()]
                }),
            )
        };
        let mut facts = Vec::new();
        for (topic, (heading, ..)) in TOPICS[..STEPS - 1].iter().enumerate() {
            facts.extend(self.findings(topic)?.iter().enumerate().map(|(index, line)| {
                vec![if index == 0 { heading } else { "" }.to_string(), line.plain()]
            }));
        }
        let mut figures = vec![
            rules(format!("Rules ({})", self.manner), self.grammar())?,
            Figure::table("Facts", &[], facts)?,
        ];
        if self.has_left_recursion() {
            let title = "Without left recursion";
            figures.push(settled(self.timeline.rewritten())?.map_or_else(
                |problem| Figure::list(title, [problem.message.clone()]),
                |grammar| rules(title.into(), grammar),
            )?);
        }
        Ok(figures)
    }
}
