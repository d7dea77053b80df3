//! The panes of the steps so far, a row for each, and the tree of the latest result.

use std::rc::Rc;

use super::terms::{Style, count_text};
use crate::present::kit::diagram::{Diagram, Label};
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::pane::{POINTER, Pane, Viewport};
use crate::present::kit::pretty::Doc;
use crate::present::kit::text::{Line, Role, hanging};
use crate::regex::value::{Shape, Value};
use crate::regex::{Kind, Regex};
use crate::source::Span;

/// A term or value gets so many lines, and the latest one more.
const EARLIER_LINES: usize = 2;
const LATEST_LINES: usize = 4;
/// A constructor takes at least so many columns.
const COLUMNS_A_CONSTRUCTOR: usize = 2;
/// A tree with more nodes is not drawn.
const MOST_NODES: usize = 40;

/// How a row of a history is written.
#[derive(Clone, Copy)]
pub(super) struct Row {
    pub is_latest: bool,
    /// The lines that the latest row has for each of its entries.
    pub room: usize,
    pub view: Viewport,
}

impl Row {
    /// `name = text`, in the few lines that a row has.
    pub fn entry(self, name: Line, print: impl FnOnce(Style) -> Doc) -> Vec<Line> {
        let glyphs = self.view.glyphs;
        let name = if self.is_latest { name } else { name.with_role(Role::Faint) };
        let label = name.and(Role::Faint, " = ");
        let width = self.view.width.saturating_sub(POINTER + label.width(glyphs));
        let most = if self.is_latest { self.room.clamp(1, LATEST_LINES) } else { EARLIER_LINES };
        let style = Style { budget: most * width / COLUMNS_A_CONSTRUCTOR, ..Style::full(glyphs) };
        let mut lines = print(style).lines(width, glyphs);
        if lines.len() > most {
            lines.truncate(most);
            let last = std::mem::take(&mut lines[most - 1]).and(Role::Cut, " …");
            lines[most - 1] = last.clipped(width, glyphs);
        }
        hanging(label, lines, glyphs)
    }
}

pub(super) fn term_tree<'a>(name: &Line, r: Regex, glyphs: Glyphs) -> Option<Pane<'a>> {
    let style = Style::full(glyphs);
    tree(name, r, |r| {
        let (role, text) = match r.kind() {
            Kind::Zero | Kind::One | Kind::Set(_) => (Role::Literal, style.regex_into(r)),
            Kind::Alt(..) => (Role::Operator, "+".into()),
            Kind::Seq(..) => (Role::Operator, "·".into()),
            Kind::Star(_) => (Role::Operator, "*".into()),
            Kind::Plus(_) => (Role::Operator, "⁺".into()),
            Kind::Opt(_) => (Role::Operator, "?".into()),
            Kind::Repeat(_, count) => (Role::Operator, count_text(count)),
            Kind::Not(_) => (Role::Operator, "~".into()),
            Kind::Rec(name, _) => (Role::Keyword, format!("{name}:")),
        };
        (Label::new(role, text, Span::default()), r.kind().parts().collect())
    })
}

pub(super) fn value_tree<'a>(name: &Line, value: &Value, glyphs: Glyphs) -> Option<Pane<'a>> {
    let style = Style { budget: MOST_NODES, ..Style::full(glyphs) };
    tree(name, value, |value| {
        let (text, parts) = match value.shape() {
            Shape::Seq(v1, v2) => ("Seq".into(), vec![v1, v2]),
            Shape::Left(v) => ("Left".into(), vec![v]),
            Shape::Right(v) => ("Right".into(), vec![v]),
            Shape::Rec(name, v) => (format!("Rec {name}"), vec![v]),
            Shape::Stars(rounds) if rounds.count() > 0 => {
                ("Stars".into(), rounds.iter().take(MOST_NODES).collect())
            }
            _ => (style.value_into::<String>(value), Vec::new()),
        };
        (Label::new(Role::Name, text, Span::default()), parts)
    })
}

fn tree<'a, Id>(
    name: &Line,
    root: Id,
    expand: impl FnMut(Id) -> (Label, Vec<Id>),
) -> Option<Pane<'a>> {
    let diagram = Rc::new(Diagram::build(vec![root], MOST_NODES + 1, expand));
    if diagram.nodes.len() > MOST_NODES {
        return None;
    }
    let pane = Pane::new("Tree", move |view| diagram.clone().body(view, false).unlinked());
    Some(pane.captioned(format!("of {}", name.plain())).extra())
}
