//! The values that semantic actions compute, and the working of an action.

use crate::grammar::action::Value;
use crate::grammar::{Grammar, RuleId};
use crate::present::kit::diagram::{Diagram, Label, MOST_DRAWN};
use crate::present::kit::sign::Sign;
use crate::present::kit::text::{Line, Role, styled};
use crate::source::Span;
use crate::source::escape::excerpt;

/// The characters of an action that are shown.
const LONGEST_ACTION: usize = 44;
/// The columns that a value has at least in the working of an action.
const NARROWEST_VALUE: usize = 12;
/// So many of the values that an action reads are listed.
const MOST_USES: usize = 4;
/// The characters of a leaf in the drawing of a value.
const LONGEST_LEAF: usize = 20;

impl Grammar {
    pub fn value_line(&self, value: &Value, width: usize) -> Line {
        match value {
            Value::Failed(failure) => styled![Bad "✗ ", Bad failure.brief()],
            _ => styled![Number value.abridged(self.actions.dialect, width)],
        }
    }

    /// `{ $1 + $3 }`, if the rule has an action.
    pub fn action_line(&self, rule: RuleId) -> Option<Line> {
        let text = excerpt(&self.actions.of(rule)?.text, LONGEST_ACTION);
        Some(styled![Faint "{ ", Operator text, Faint " }"])
    }

    /// How a rule makes its value from `parts`, in lines of about `width` columns.
    pub fn action_working(&self, rule: RuleId, parts: &[Value], width: usize) -> Vec<Line> {
        let value = self.actions.apply(rule, parts.to_vec());
        let (Some(action), Some(code)) = (self.actions.of(rule), self.action_line(rule)) else {
            let source = match parts.len() {
                1 => "that of its one symbol",
                count if self.actions.takes_first(count) => "that of its first symbol",
                _ => "the tuple of its symbols' values",
            };
            let words = format!("with no semantic action, the value is {source}: ");
            let room = width.saturating_sub(words.len()).max(NARROWEST_VALUE);
            return vec![styled![Plain words].then(self.value_line(&value, room))];
        };
        let listed = &action.uses[..action.uses.len().min(MOST_USES)];
        let room = width.saturating_sub(code.plain().len() + "action  with ".len());
        let each = (room / listed.len().max(1)).saturating_sub(", $1 = ".len());
        let bindings = listed.iter().map(|used| {
            let value = self.value_line(&parts[used.part], each.max(NARROWEST_VALUE));
            styled![Operator used.name, Plain " = "].then(value)
        });
        let mut line = styled![Plain "action "].then(code);
        if !listed.is_empty() {
            line = line.and(Role::Plain, " with ").then(Line::joined(bindings, ", "));
        }
        let result = styled![Plain " gives "]
            .then(self.value_line(&value, width.saturating_sub("  gives ".len())));
        let length = |line: &Line| line.plain().chars().count();
        if length(&line) + length(&result) <= width {
            vec![line.then(result)]
        } else {
            vec![line, Line::blanks(1).then(result)]
        }
    }

    /// What the key says of the first `$n` in the action of a rule.
    pub fn action_sign(&self, rule: RuleId) -> Option<Sign> {
        let used = self.actions.of(rule)?.uses.first()?;
        Some(Sign::new(&used.name, format!("the value of symbol {}", used.part + 1)))
    }

    pub fn value_diagram(&self, value: &Value) -> Diagram {
        Diagram::build(vec![value], MOST_DRAWN, |value| {
            let parts: Vec<&Value> = value.parts().take(MOST_DRAWN).collect();
            let role = if parts.is_empty() { Role::Number } else { Role::Name };
            let label = value.label(self.actions.dialect, LONGEST_LEAF);
            (Label::new(role, label, Span::default()), parts)
        })
    }
}
