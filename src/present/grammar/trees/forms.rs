//! The two sentential forms of one step of a derivation, as text.

use crate::grammar::derivation::Context;
use crate::grammar::{Grammar, RuleId, Symbol};
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::text::{Line, Mark, styled};

/// A form shows at most this many symbols on each side of what the step replaces.
pub(super) const MOST_SYMBOLS: usize = 24;

/// The forms before and after a step, which share all that stands round the rule.
pub(super) struct Forms {
    before: Vec<Line>,
    replaced: Line,
    put_in: Line,
    after: Vec<Line>,
    /// On each side, has anything been left out?
    is_cut: [bool; 2],
}

impl Forms {
    /// `context` should have one symbol more than is shown, which tells whether any are left out.
    pub fn new(grammar: &Grammar, rule: RuleId, context: &Context) -> Forms {
        let lines = |symbols: &[Symbol]| {
            symbols.iter().take(MOST_SYMBOLS).map(|&symbol| grammar.symbol_line(symbol)).collect()
        };
        Forms {
            before: lines(&context.before),
            replaced: grammar.symbol_line(Symbol::N(grammar.rule(rule).lhs)),
            put_in: grammar.symbols_line(grammar.rule(rule).rhs.iter().copied()),
            after: lines(&context.after),
            is_cut: [&context.before, &context.after].map(|side| side.len() > MOST_SYMBOLS),
        }
    }

    /// Leaves out the furthest symbols until the later form has at most `width` columns.
    pub fn within(mut self, width: usize, glyphs: Glyphs) -> Forms {
        let mut used = self.later(Mark::None).width(glyphs);
        while used > width {
            let side = usize::from(self.after.len() > self.before.len());
            let symbols = if side == 0 { &mut self.before } else { &mut self.after };
            let Some(dropped) = symbols.pop() else { break };
            if !self.is_cut[side] {
                self.is_cut[side] = true;
                used += "… ".chars().count();
            }
            used -= dropped.width(glyphs) + 1;
        }
        self
    }

    pub fn earlier(&self, mark: Mark) -> Line {
        self.round(self.replaced.clone().marked(mark))
    }

    pub fn later(&self, mark: Mark) -> Line {
        self.round(self.put_in.clone().marked(mark))
    }

    fn round(&self, middle: Line) -> Line {
        let mut parts = Vec::new();
        if self.is_cut[0] {
            parts.push(styled![Faint "…"]);
        }
        parts.extend(self.before.iter().rev().cloned());
        parts.push(middle);
        parts.extend(self.after.iter().cloned());
        if self.is_cut[1] {
            parts.push(styled![Faint "…"]);
        }
        Line::joined(parts, " ")
    }
}
