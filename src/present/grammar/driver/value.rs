//! The value that the actions have made of the whole input.

use std::rc::Rc;

use super::configuration::Configuration;
use crate::grammar::action::Value;
use crate::present::kit::layout::{Layout, arranged};
use crate::present::kit::pane::{Body, Pane, Viewport};
use crate::present::kit::text::styled;

/// So many lines of the value's text are shown, and more only as a tree.
const MOST_LINES: usize = 12;

/// The value as text, beside its tree if it has parts.
pub(super) fn panes<'a>(now: Configuration<'a>, value: &'a Value) -> Layout<'a> {
    let grammar = now.grammar();
    let text = move |view: Viewport| {
        let line = match value {
            Value::Failed(failure) => styled![Bad "✗ ", Bad failure.to_string()],
            _ => grammar.value_line(value, view.width * MOST_LINES),
        };
        Body::of(line.wrapped(view.width, view.glyphs))
    };
    let text = Pane::new("Value", text).captioned("of the whole input");
    if value.parts().next().is_none() {
        return text.into();
    }
    let diagram = Rc::new(grammar.value_diagram(value));
    let tree = Pane::new("As a tree", move |view| diagram.clone().body(view, false));
    arranged!(Beside: text.wide(0), tree.extra())
}
