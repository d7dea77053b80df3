//! The report of a context-free grammar, and of the parse of an input.

use num_traits::Zero;
use serde_json::{Map, Value as Json, json};

use super::output::{print_figures, print_json};
use crate::cli::console::warn;
use crate::cli::outcome::Outcome;
use crate::grammar::trace::Move;
use crate::grammar::{Grammar, RuleId, Symbol, Terminals, members};
use crate::present::export::Format;
use crate::present::grammar::{self, GrammarView};
use crate::present::kit::glyphs::Glyphs;
use crate::source::Result;
use crate::timeline::grammar::{GrammarTimeline, Property, Table};

pub(super) fn report(view: &GrammarView, format: Format, glyphs: Glyphs) -> Outcome {
    let timeline = &view.timeline;
    if let Some(lex) = &timeline.lex {
        warn(&[lex.lexer.warnings(), &lex.lexing.warnings].concat());
    }
    if let Some(parsing) = &timeline.parsing {
        warn(&parsing.sentence.notes);
    }
    // The screen falls back on another tree, but a script is told that its tree does not exist.
    if let Some(parsing) = &timeline.parsing
        && let Some(index) = &timeline.settings.tree
        && !index.is_zero()
    {
        parsing.trees()?.tree(timeline.grammar(), index)?;
    }
    if format == Format::Json {
        print_json(&to_json(timeline)?)?;
    } else {
        print_figures(&grammar::report(view, format, glyphs)?, format, glyphs)?;
    }
    match timeline.input_error()? {
        Some(problem) => Err(problem.into()),
        None => Ok(()),
    }
}

fn to_json(timeline: &GrammarTimeline) -> Result<Json> {
    let grammar = timeline.grammar();
    let mut first = Map::new();
    let mut follow = Map::new();
    for own in grammar.own_nonterminals() {
        let name = grammar.name(Symbol::N(own));
        let mut beginnings = names(grammar, timeline.sets.first(own));
        if timeline.has(own, Property::Nullable) {
            beginnings.push("ε");
        }
        first.insert(name.into(), beginnings.into());
        follow.insert(name.into(), names(grammar, timeline.sets.follow(own)).into());
    }
    let those = |property| -> Json {
        timeline.those(property).map(|own| grammar.name(Symbol::N(own))).collect()
    };
    let table = timeline.table()?;
    let lr = match table {
        Table::Ll(_) => None,
        Table::Lr(stepped) => Some(&stepped.table),
    };
    let mut report = json!({
        "context_free": true,
        "rules": grammar.own_rules().map(|rule| rule_json(grammar, rule)).collect::<Json>(),
        "first": first,
        "follow": follow,
        "nullable": those(Property::Nullable),
        "left_recursive": those(Property::LeftRecursive),
        "cyclic": those(Property::Cyclic),
        "unproductive": those(Property::Unproductive),
        "unreachable": those(Property::Unreachable),
        "states": lr.map(|table| table.automaton.states.len()),
        "shift_reduce": lr.map(|table| table.shift_reduce),
        "reduce_reduce": lr.map(|table| table.reduce_reduce),
        "conflicts": table.conflict_count(),
    });
    add_parse(&mut report, timeline)?;
    Ok(report)
}

/// Adds what became of the input, if there is one.
fn add_parse(report: &mut Json, timeline: &GrammarTimeline) -> Result<()> {
    let grammar = timeline.grammar();
    if let Some(parsing) = &timeline.parsing {
        let trees = parsing.trees()?;
        report["accepted"] = trees.parse.root().is_some().into();
        report["trees"] = trees.count.to_string().into();
        report["forest_nodes"] = trees.parse.forest.size().into();
        let steps = timeline.trace()?.steps.iter();
        report["trace"] = steps.map(|step| move_json(grammar, step.action)).collect();
        if let Some(value) = timeline.written_value()? {
            report["value"] = value.into();
        }
    } else if timeline.lexical_error().is_some() {
        report["accepted"] = false.into();
        report["trees"] = "0".into();
        report["trace"] = json!([move_json(grammar, Move::Error)]);
    }
    Ok(())
}

fn names<'a>(grammar: &'a Grammar, terminals: &Terminals) -> Vec<&'a str> {
    members(terminals).map(|terminal| grammar.name(Symbol::T(terminal))).collect()
}

fn rule_json(grammar: &Grammar, id: RuleId) -> Json {
    let rule = grammar.rule(id);
    let right: Json = rule.rhs.iter().map(|&symbol| grammar.name(symbol)).collect();
    json!({ "left": grammar.name(Symbol::N(rule.lhs)), "right": right })
}

fn move_json(grammar: &Grammar, action: Move) -> Json {
    match action {
        Move::Shift(_) => json!({ "action": "shift" }),
        Move::Reduce(rule) => json!({ "action": "reduce", "rule": grammar.number(rule) }),
        Move::Predict(rule) => json!({ "action": "predict", "rule": grammar.number(rule) }),
        Move::Match => json!({ "action": "match" }),
        Move::Accept => json!({ "action": "accept" }),
        Move::Error | Move::Endless => json!({ "action": "error" }),
    }
}
