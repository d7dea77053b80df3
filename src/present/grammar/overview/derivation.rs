//! A derivation that bears out a fact: each sentential form, beside the rule that gives it.

use std::rc::Rc;

use crate::grammar::facts::witness::{Derived, Means, Witness};
use crate::grammar::{Grammar, Symbol};
use crate::present::kit::pane::{Body, Pane, Viewport};
use crate::present::kit::text::{Line, Role, labelled, styled};

/// The blanks before a rule, be it beside its form or under it.
const GAP: usize = 3;

pub(super) fn derivation_pane(grammar: &Grammar, witness: Rc<Witness>) -> Pane<'_> {
    Pane::new("Derivation", move |view| body(grammar, &witness, view))
}

fn body<'a>(grammar: &Grammar, witness: &Witness, view: Viewport) -> Body<'a> {
    let glyphs = view.glyphs;
    let parts: Vec<[Line; 2]> = witness.steps.iter().map(|step| described(grammar, step)).collect();
    let widest = |column: usize| parts.iter().map(|part| part[column].width(glyphs)).max();
    let column = widest(0).unwrap_or(0) + GAP;
    let is_aligned = column + widest(1).unwrap_or(0) <= view.width;

    let start = Line::blanks(2).then(grammar.symbol_line(Symbol::N(witness.from)));
    let mut rows = vec![vec![start]];
    for [form, means] in parts {
        let own_column = if is_aligned { column } else { form.width(glyphs) + GAP };
        if own_column + means.width(glyphs) <= view.width {
            rows.push(vec![form.padded(own_column, glyphs).then(means)]);
        } else {
            let mut lines = form.wrapped_under(2, view.width, glyphs);
            lines.extend(labelled(Line::blanks(2 * GAP), means, view.width, glyphs));
            rows.push(lines);
        }
    }
    let last = rows.len() - 1;
    let fits = rows.iter().map(Vec::len).sum::<usize>() <= view.height;
    let body = Body::new(rows.len(), move |index| rows[index].clone()).showing(Some(last));
    if fits { body.whole() } else { body }
}

/// The form, and how it came about.
fn described(grammar: &Grammar, Derived { form, by }: &Derived) -> [Line; 2] {
    let means = match by {
        Means::Rule(rule) => styled![Faint "by "].then(grammar.rule_line(*rule)),
        Means::Vanishing(gone) => {
            let names = grammar.symbols_line(gone.iter().copied());
            styled![Faint "as "].then(names).and(Role::Faint, " can vanish")
        }
    };
    [styled![Faint "⇒ "].then(grammar.symbols_line(form.iter().copied())), means]
}
