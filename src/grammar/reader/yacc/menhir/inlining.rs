//! Writes out each `%inline` nonterminal where it is used: `A → α N β` with `N → γ | δ` becomes
//! `A → α γ β | α δ β`. The action of `γ` takes the place of the value of `N`.

use std::cmp::Ordering;
use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::instances::{Plain, Side};
use crate::grammar::action::Code;
use crate::grammar::reader::draft::{Draft, DraftRule};
use crate::grammar::reader::expansion::{Expansion, Form};
use crate::host_language::{Host, Piece};
use crate::source::cursor::Cursor;
use crate::source::escape::cite;
use crate::source::{Problem, Result, limits};

/// A longer action is given up.
const LONGEST_ACTION: usize = 10_000;

type Inline<'a> = FxHashMap<&'a str, &'a Plain>;

pub(super) fn write_out(rules: &[Plain], draft: &mut Draft) -> Result<()> {
    let inline: Inline = rules
        .iter()
        .filter(|rule| rule.is_inline)
        .map(|rule| (rule.name.name.as_str(), rule))
        .collect();
    for rule in rules.iter().filter(|rule| !rule.is_inline) {
        let first = draft.rules.len();
        for side in &rule.sides {
            let start = draft.rules.len();
            add(rule, side.clone(), &inline, 0, draft)?;
            if let Some((at, inner)) = first_inline(side, &inline) {
                let definition = Some(written(inner));
                let span = side.symbols[at].span;
                draft.expansions.push(Expansion {
                    form: Form::Inlined,
                    span,
                    helper: None,
                    definition,
                    rules: start..draft.rules.len(),
                });
            }
        }
        if rule.definition.is_some() {
            draft.expansions.push(Expansion {
                form: Form::Instance,
                span: rule.name.span,
                helper: Some(rule.name.name.clone()),
                definition: rule.definition.clone(),
                rules: first..draft.rules.len(),
            });
        }
    }
    Ok(())
}

fn first_inline<'a>(side: &Side, inline: &Inline<'a>) -> Option<(usize, &'a Plain)> {
    let mut bare = side.symbols.iter().enumerate().filter(|(_, symbol)| !symbol.quoted);
    bare.find_map(|(at, symbol)| Some((at, *inline.get(symbol.name.as_str())?)))
}

fn add(rule: &Plain, side: Side, inline: &Inline, depth: usize, draft: &mut Draft) -> Result<()> {
    let Some((at, inner)) = first_inline(&side, inline) else {
        let Side { symbols, names, prec, action, span } = side;
        let action = action.map(|text| Code { text, names });
        draft.rules.push(DraftRule {
            lhs: vec![rule.name.clone()],
            rhs: symbols,
            prec,
            action,
            span,
        });
        return Ok(());
    };
    let place = side.symbols[at].span;
    limits::EXPANSION.check(depth).map_err(|problem| problem.or_at(place))?;
    for own in &inner.sides {
        if own.prec.is_some() && (side.prec.is_some() || at + 1 < side.symbols.len()) {
            let message = format!(
                "{} has a `%prec`, so it must end a rule that has none",
                cite(&inner.name.name)
            );
            return Err(Problem::at(place, message));
        }
        draft.count_many(1 + side.symbols.len() + own.symbols.len(), place)?;
        add(rule, spliced(&side, at, own), inline, depth + 1, draft)?;
    }
    Ok(())
}

/// `outer` with `inner` in place of its symbol at `at`.
fn spliced(outer: &Side, at: usize, inner: &Side) -> Side {
    let symbols = [&outer.symbols[..at], &inner.symbols, &outer.symbols[at + 1..]].concat();
    let value =
        renumbered(inner, |place| format!("${}", at + place + 1)).unwrap_or_else(|| "()".into());
    let action = renumbered(outer, |place| match place.cmp(&at) {
        Ordering::Less => format!("${}", place + 1),
        Ordering::Equal => format!("({value})"),
        Ordering::Greater => format!("${}", place + inner.symbols.len()),
    });
    Side {
        names: vec![None; symbols.len()],
        symbols,
        prec: outer.prec.clone().or_else(|| inner.prec.clone()),
        action,
        span: outer.span,
    }
}

/// The action, with `value(place)` for each `$n` and each name of a symbol.
fn renumbered(side: &Side, value: impl Fn(usize) -> String) -> Option<String> {
    let action = side.action.as_deref()?;
    let mut cursor = Cursor::new(action);
    let mut text = String::new();
    let mut copied = 0;
    while let Some((piece, span)) = Host::OCaml.next_piece(&mut cursor).ok()? {
        let before = &action[..span.start()];
        let (start, place) = match piece {
            Piece::Number(digits) if before.ends_with('$') => (
                span.start() - 1,
                digits.parse::<usize>().ok().and_then(|number| number.checked_sub(1)),
            ),
            Piece::Name(name) if !before.ends_with(['.', '~', '$']) => {
                (span.start(), side.names.iter().rposition(|own| own.as_deref() == Some(name)))
            }
            _ => continue,
        };
        if let Some(place) = place.filter(|&place| place < side.symbols.len()) {
            write!(text, "{}{}", &action[copied..start], value(place)).ok()?;
            copied = span.end();
        }
        if text.len() > LONGEST_ACTION {
            return Some("too long to follow;".into());
        }
    }
    Some(text + &action[copied..])
}

/// `op → PLUS | MINUS`
fn written(rule: &Plain) -> String {
    let side = |side: &Side| match &side.symbols[..] {
        [] => "ε".into(),
        symbols => symbols.iter().map(|symbol| symbol.name.as_str()).collect::<Vec<_>>().join(" "),
    };
    format!(
        "{} → {}",
        rule.name.name,
        rule.sides.iter().map(side).collect::<Vec<_>>().join("  |  ")
    )
}
