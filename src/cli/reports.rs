//! What `regex`, `automaton` and `grammar` print when they do not open the screen.

use std::rc::Rc;

use serde_json::{Map, Value as Json, json};

use super::arguments::Look;
use super::console::{print, print_with, warn};
use super::{Failure, Outcome};
use crate::grammar::draft::{self, Read};
use crate::grammar::lr::Method;
use crate::grammar::trace::Move;
use crate::grammar::{Nonterminal, Symbol, members};
use crate::present::automaton::AutomatonView;
use crate::present::export::{self, Figure, Format};
use crate::present::grammar::GrammarView;
use crate::present::grammar::search::SearchView;
use crate::present::kit::glyphs::Glyphs;
use crate::present::legacy::{OldView, Position};
use crate::present::regex::terms::Style;
use crate::present::regex::{RegexView, read_pattern};
use crate::present::subject::Texts;
use crate::regex::language;
use crate::source::{Result, Source, limits};
use crate::timeline::automaton::Kind;
use crate::timeline::settings::{RegexSettings, Settings};

fn verdict(is_positive: bool) -> Outcome {
    if is_positive { Ok(()) } else { Err(Failure::Negative) }
}

fn string_of(texts: &Texts) -> Rc<Source> {
    texts.input.clone().unwrap_or_else(|| Source::new("string", ""))
}

fn print_json(value: &Json) -> Result<()> {
    print_with(|out| {
        serde_json::to_writer(&mut *out, value)
            .map_err(std::io::Error::from)
            .and_then(|()| std::io::Write::write_all(out, b"\n"))
    })
}

fn print_figures(figures: &[Figure], format: Format, glyphs: Glyphs) -> Result<()> {
    print(export::write(figures, format, glyphs)?)
}

/// `regex --quiet`.
pub(super) fn matches(texts: &Texts, settings: RegexSettings) -> Outcome {
    let string = string_of(texts);
    verdict(language::matches(
        read_pattern(&texts.main, "", settings.syntax)?.regex,
        settings.simp,
        &string.text,
    )?)
}

pub(super) fn print_report(
    texts: &Texts,
    settings: Settings,
    look: &Look,
    glyphs: Glyphs,
) -> Outcome {
    match settings {
        Settings::Regex(settings) => regex(
            &RegexView::new(&texts.main, &string_of(texts), settings)?,
            look.among(&[Format::Json, Format::Latex])?,
            glyphs,
        ),
        Settings::Automaton(settings) => automaton(
            &AutomatonView::new(&texts.main, &string_of(texts), settings)?,
            texts.input.is_some(),
            look.format.unwrap_or_default(),
            glyphs,
        ),
        Settings::Program(_) | Settings::Listing(_) | Settings::Lexer(_) => {
            Err(Failure::Usage("only a pattern or a grammar has a report".into()))
        }
        Settings::Grammar(settings) => {
            let reading = draft::read(&texts.main, settings.start.as_deref())?;
            warn(&reading.warnings);
            match reading.grammar {
                Read::ContextFree(read) => grammar(
                    GrammarView::new(texts, read, reading.manner, Vec::new(), settings)?,
                    look.format.unwrap_or_default(),
                    glyphs,
                ),
                Read::Unrestricted(read) => search(
                    &SearchView::new(texts, read, settings)?,
                    look.among(&[Format::Json, Format::Latex])?,
                    glyphs,
                ),
            }
        }
    }
}

fn regex(view: &RegexView, format: Format, glyphs: Glyphs) -> Outcome {
    warn(&view.pattern.warnings);
    let matching = &view.matching;
    matching.error().map_or(Ok(()), Err)?;
    if format != Format::Json {
        print_figures(&view.figures(Position::default())?, format, glyphs)?;
        return verdict(!matching.fails());
    }
    let (style, links, mut size) = (
        Style { budget: limits::PRINTED_SIZE.most / 8, ..Style::full(glyphs) },
        0..=matching.length(),
        0,
    );
    let mut counted = |text: String| {
        size += text.len() + 80;
        limits::PRINTED_SIZE.check(size).map(|()| text)
    };
    let derivatives: Vec<String> = links
        .clone()
        .map(|link| counted(style.regex_into(matching.chain().term(link))))
        .collect::<Result<_>>()?;
    let value = |link| {
        matching.whole_value(link).transpose().map(|value| counted(style.value_into(&value?)))
    };
    let values: Vec<String> = links.clone().map_while(value).collect::<Result<_>>()?;
    let sizes: Vec<usize> = links.map(|link| matching.chain().term(link).size()).collect();
    let env: Vec<Json> =
        view.env()?.into_iter().map(|(name, text)| json!({ "name": name, "text": text })).collect();
    print_json(&json!({
        "matched": !matching.fails(), "syntax": view.pattern.syntax.name(),
        "derivatives": derivatives, "sizes": sizes, "value": values.first(), "values": values, "env": env,
    }))?;
    verdict(!matching.fails())
}

fn automaton(view: &AutomatonView, has_string: bool, format: Format, glyphs: Glyphs) -> Outcome {
    warn(&view.pattern.warnings);
    let (kind, text) = (view.settings.kind, &view.timeline.text.text);
    let accepts = || match kind {
        Kind::Nfa => view
            .timeline
            .nfa()
            .map(|nfa| nfa.simulate(text).last().is_some_and(|states| nfa.accepting(&states))),
        _ => view.timeline.dfa(kind).map(|dfa| dfa.accepts(text)),
    };
    let accepted = has_string.then(accepts).transpose()?;
    if format == Format::Json {
        let graph = view.finished(kind)?.1.graph();
        let accepting: Vec<usize> =
            (0..graph.states.len()).filter(|&state| graph.states[state].accepting).collect();
        let transitions: Vec<Json> = graph
            .edges
            .iter()
            .map(|edge| json!({ "from": edge.from, "on": edge.label, "to": edge.to }))
            .collect();
        let (states, start) = (graph.states.len(), graph.states.first().map(|_| 0));
        let mut report = json!({ "states": states, "start": start, "accepting": accepting, "transitions": transitions });
        if let Some(accepted) = accepted {
            report["accepted"] = accepted.into();
        }
        print_json(&report)?;
    } else {
        let mut figures = view.figures_of(kind, format != Format::Text)?;
        figures.extend(
            accepted
                .map(|accepted| {
                    Figure::list("Result", [if accepted { "accepted" } else { "rejected" }.into()])
                })
                .transpose()?,
        );
        print_figures(&figures, format, glyphs)?;
    }
    verdict(accepted != Some(false))
}

fn grammar(view: GrammarView, format: Format, glyphs: Glyphs) -> Outcome {
    let timeline = &view.timeline;
    if let Some(lex) = &timeline.lex {
        warn(&[lex.lexer.warnings(), &lex.lexing.warnings].concat());
    }
    if let Some(parsing) = timeline.parsing.as_ref().filter(|_| timeline.settings.tree > 0u8.into())
    {
        parsing.trees()?.tree(timeline.grammar(), &timeline.settings.tree)?;
    }
    match format {
        Format::Json => print_json(&grammar_json(&view)?)?,
        _ => print_figures(&view.report(format != Format::Text)?, format, glyphs)?,
    }
    let rejection =
        timeline.parsing.as_ref().map(|parsing| parsing.rejection()).transpose()?.flatten();
    timeline
        .lex
        .as_ref()
        .and_then(|lex| lex.lexing.error.clone())
        .or(rejection)
        .map_or(Ok(()), |problem| Err(problem.into()))
}

fn grammar_json(view: &GrammarView) -> Result<Json> {
    let (timeline, grammar) = (&view.timeline, view.timeline.grammar());
    let (sets, facts, name) =
        (&timeline.sets, &timeline.facts, |nonterminal| grammar.name(Symbol::N(nonterminal)));
    let terminals = |set| members(set).map(|terminal| grammar.name(Symbol::T(terminal)));
    let by_name = |entry: &dyn Fn(Nonterminal) -> Json| {
        grammar
            .own_nonterminals()
            .map(|own| (name(own).to_owned(), entry(own)))
            .collect::<Map<_, _>>()
    };
    let those = |test: &dyn Fn(Nonterminal) -> bool| {
        grammar.own_nonterminals().filter(|&own| test(own)).map(name).collect::<Json>()
    };
    let rule = |id| {
        let right: Json = grammar.rule(id).rhs.iter().map(|&symbol| grammar.name(symbol)).collect();
        json!({ "left": name(grammar.rule(id).lhs), "right": right })
    };
    let table = (timeline.settings.method != Method::Ll1)
        .then(|| timeline.lr())
        .transpose()?
        .map(|stepped| &stepped.table);
    let mut report = json!({
        "context_free": true,
        "rules": grammar.own_rules().map(rule).collect::<Json>(),
        "first": by_name(&|own| terminals(sets.first(own)).chain(sets.nullable(Symbol::N(own)).then_some("ε")).collect()),
        "follow": by_name(&|own| terminals(sets.follow(own)).collect()),
        "nullable": those(&|own| sets.nullable(Symbol::N(own))),
        "left_recursive": those(&|own| facts.left_recursive(own)),
        "cyclic": those(&|own| facts.cyclic(own)),
        "unproductive": those(&|own| !facts.productive(Symbol::N(own))),
        "unreachable": those(&|own| !facts.reachable(own)),
        "states": table.map(|table| table.automaton.states.len()),
        "shift_reduce": table.map(|table| table.shift_reduce),
        "reduce_reduce": table.map(|table| table.reduce_reduce),
        "conflicts": table.map_or_else(|| timeline.ll().map(|table| table.conflicts().len()), |table| Ok(table.conflicts.len()))?,
    });
    if let Some(parsing) = &timeline.parsing {
        let step = |step: &crate::grammar::trace::Step| match step.action {
            Move::Shift(_) => json!({ "action": "shift" }),
            Move::Reduce(rule) => json!({ "action": "reduce", "rule": grammar.number(rule) }),
            Move::Predict(rule) => json!({ "action": "predict", "rule": grammar.number(rule) }),
            Move::Match => json!({ "action": "match" }),
            Move::Accept => json!({ "action": "accept" }),
            Move::Error | Move::Endless => json!({ "action": "error" }),
        };
        let trees = parsing.trees()?;
        (report["accepted"], report["trees"]) =
            (trees.parse.root().is_some().into(), trees.count.to_string().into());
        (report["forest_nodes"], report["trace"]) =
            (trees.parse.forest.size().into(), timeline.trace()?.steps.iter().map(step).collect());
    } else if timeline.lex.is_some() {
        (report["accepted"], report["trees"], report["trace"]) =
            (false.into(), "0".into(), json!([{ "action": "error" }]));
    }
    Ok(report)
}

fn search(view: &SearchView, format: Format, glyphs: Glyphs) -> Outcome {
    let is_found = !view.derivation().is_empty();
    if format == Format::Json {
        let mut report = json!({ "context_free": false, "note": view.verdict() });
        if view.outcome.is_some() {
            (report["accepted"], report["derivation"]) = (is_found.into(), view.forms().into());
        }
        print_json(&report)?;
    } else {
        print_figures(&view.figures(Position::default())?, format, glyphs)?;
    }
    verdict(view.outcome.is_none() || is_found)
}
