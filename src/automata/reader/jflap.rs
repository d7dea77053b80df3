//! The `.jff` file of a finite automaton, as JFLAP (Rodger and Finley 2006) saves it.

use roxmltree::{Document, Node, TextPos};
use rustc_hash::FxHashMap;

use super::Draft;
use super::labels::Reads;
use crate::automata::NfaState;
use crate::regex::CharSet;
use crate::source::escape::cite;
use crate::source::{Problem, Result, Span, lines_with_offsets};

/// JFLAP nests four deep, and the reader of XML uses the stack.
const DEEPEST: usize = 50;

pub(super) fn read(text: &str, draft: &mut Draft) -> Result<()> {
    check_depth(text)?;
    let document = Document::parse(text).map_err(|error| {
        Problem::at(place(text, error.pos()), format!("this is not well-formed XML: {error}"))
    })?;
    let root = document.root_element();
    check_kind(root)?;
    let mut by_id = FxHashMap::default();
    for node in root.descendants().filter(|node| node.has_tag_name("state")) {
        let id = node.attribute("id").unwrap_or_default();
        let name = node.attribute("name").map_or(format!("q{id}"), String::from);
        let state = fresh_state(&name, span(node), draft)?;
        by_id.insert(id, state);
        if child(node, "initial").is_some() {
            draft.starts.push(state);
        }
        if child(node, "final").is_some() {
            draft.accepting.push(state);
        }
    }
    if draft.starts.is_empty() {
        let problem = Problem::at(span(root), "no state is initial");
        return Err(problem.hint("in JFLAP, right-click a state and tick Initial"));
    }
    for node in root.descendants().filter(|node| node.has_tag_name("transition")) {
        let end = |name| {
            let state = by_id.get(text_of(node, name).trim()).copied();
            state.ok_or_else(|| Problem::at(span(node), format!("this `{name}` names no state")))
        };
        transition(end("from")?, text_of(node, "read"), end("to")?, span(node), draft)?;
    }
    Ok(())
}

fn check_depth(text: &str) -> Result<()> {
    let mut depth: usize = 0;
    for (at, sign) in text.match_indices(['<', '>']) {
        if text[at..].starts_with("</") || (sign == ">" && text[..at].ends_with('/')) {
            depth = depth.saturating_sub(1);
        } else if sign == "<" && !text[at + 1..].starts_with(['!', '?']) {
            depth += 1;
        }
        if depth > DEEPEST {
            return Err(Problem::at(Span::at(at), "this is nested too deeply for a file of JFLAP"));
        }
    }
    Ok(())
}

fn check_kind(root: Node) -> Result<()> {
    let Some(kind) = child(root, "type") else {
        return Err(Problem::at(span(root), "this is not a file of JFLAP: it has no `<type>`"));
    };
    let name = match kind.text().unwrap_or_default().trim() {
        "fa" => return Ok(()),
        "pda" => "a pushdown automaton".into(),
        "turing" | "turingbb" => "a Turing machine".into(),
        "mealy" => "a Mealy machine".into(),
        "moore" => "a Moore machine".into(),
        "grammar" => "a grammar".into(),
        "re" => "a regular expression".into(),
        "lsystem" => "an L-system".into(),
        other => format!("a {}", cite(other)),
    };
    let problem = Problem::at(span(kind), format!("this file of JFLAP holds {name}"));
    Err(problem.hint("whilst reads only its finite automata"))
}

/// JFLAP lets names repeat and hold blanks, which a table could not show.
fn fresh_state(name: &str, span: Span, draft: &mut Draft) -> Result<NfaState> {
    let mut base = name.trim().replace(|c: char| c.is_whitespace() || c == ',', "_");
    if !base.starts_with(char::is_alphanumeric) {
        base.insert(0, 'q');
    }
    let mut name = base.clone();
    let mut number = draft.states.len();
    while draft.states.contains_key(&name) {
        name = format!("{base}_{number}");
        number += 1;
    }
    draft.state(&name, span)
}

/// A label is a string to be read whole, or a range such as `[0-9]`.
fn transition(
    mut from: NfaState,
    label: &str,
    to: NfaState,
    span: Span,
    draft: &mut Draft,
) -> Result<()> {
    let chars: Vec<char> = label.chars().collect();
    let (before, last) = match chars[..] {
        [] => return draft.edge(from, &Reads::nothing(), to, span),
        ['[', low, '-', high, ']'] if low <= high => (&[][..], CharSet::new([(low, high)])),
        [ref before @ .., last] => (before, CharSet::single(last)),
    };
    if !before.is_empty() {
        let message = format!("{} is read as one string, as JFLAP reads it", cite(label));
        let hint = "for a choice of characters, give each a transition of its own";
        draft.warnings.push(Problem::warning(span, message).hint(hint));
    }
    for &c in before {
        let between = fresh_state("via", span, draft)?;
        draft.edge(from, &Reads::chars(CharSet::single(c)), between, span)?;
        from = between;
    }
    draft.edge(from, &Reads::chars(last), to, span)
}

fn child<'a, 'text>(node: Node<'a, 'text>, name: &str) -> Option<Node<'a, 'text>> {
    node.children().find(|child| child.has_tag_name(name))
}

fn text_of<'a>(node: Node<'a, '_>, name: &str) -> &'a str {
    child(node, name).and_then(|child| child.text()).unwrap_or_default()
}

fn span(node: Node) -> Span {
    Span::new(node.range().start, node.range().end)
}

fn place(text: &str, position: TextPos) -> Span {
    let line = lines_with_offsets(text).nth(position.row as usize - 1);
    let (offset, line) = line.unwrap_or((text.len(), ""));
    let column = line.char_indices().nth(position.col as usize - 1);
    Span::at(offset + column.map_or(line.len(), |(at, _)| at))
}
