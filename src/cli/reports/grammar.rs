//! The report of a context-free grammar, and of the parse of an input.

use serde_json::{Map, Value as Json, json};

use super::output::{print_figures, print_json};
use crate::cli::Outcome;
use crate::cli::console::warn;
use crate::grammar::lr::Method;
use crate::grammar::trace::Move;
use crate::grammar::{Nonterminal, Symbol, members};
use crate::present::export::Format;
use crate::present::grammar::GrammarView;
use crate::present::kit::glyphs::Glyphs;
use crate::source::Result;

pub(super) fn report(view: &GrammarView, format: Format, glyphs: Glyphs) -> Outcome {
    let timeline = &view.timeline;
    if let Some(lex) = &timeline.lex {
        warn(&[lex.lexer.warnings(), &lex.lexing.warnings].concat());
    }
    if let Some(parsing) = timeline.parsing.as_ref().filter(|_| timeline.settings.tree > 0u8.into())
    {
        parsing.trees()?.tree(timeline.grammar(), &timeline.settings.tree)?;
    }
    match format {
        Format::Json => print_json(&grammar_json(view)?)?,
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
