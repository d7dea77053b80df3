//! The `.automaton` format.
//!
//! ```text
//! # an even number of a's
//! start: even
//! accept: even
//! even -a-> odd
//! odd -a-> even
//! even -b,c-> even
//! ```

use super::{Draft, labels};
use crate::automata::NfaState;
use crate::source::cursor::Cursor;
use crate::source::escape::cite;
use crate::source::{Problem, Result, Span, lines_with_offsets};

const HEADS: [&str; 3] = ["->", "─▶", "→"];
const DASHES: [char; 2] = ['-', '─'];
const EDGE_HINT: &str = "an edge is written `from -a-> to`";

pub(super) fn read(text: &str, draft: &mut Draft) -> Result<()> {
    for (offset, line) in lines_with_offsets(text) {
        let mut cursor =
            Cursor::over(text, Span::new(offset, offset + without_comment(line).len()));
        cursor.skip_blanks();
        if cursor.at_end() {
            continue;
        }
        match head_of_arrow(cursor) {
            Some(head) => edge(cursor, head, draft)?,
            None => listing(cursor, draft)?,
        }
    }
    Ok(())
}

/// A comment begins a word, as `#` may be a label.
fn without_comment(line: &str) -> &str {
    let begins_comment = |&(at, _): &(usize, char)| {
        let (before, rest) = line.split_at(at);
        let is_word_start = before.is_empty() || before.ends_with(char::is_whitespace);
        let is_in_label = before.trim_end().ends_with([',', '-']);
        is_word_start && !is_in_label && (rest.starts_with('#') || rest.starts_with("//"))
    };
    let end = line.char_indices().filter(|(_, c)| "#/".contains(*c)).find(begins_comment);
    line[..end.map_or(line.len(), |(at, _)| at)].trim_end()
}

/// The last one, as a label may hold its signs.
fn head_of_arrow(cursor: Cursor) -> Option<Span> {
    let place = |head: &&str| {
        let start = cursor.at + cursor.rest().rfind(head)?;
        Some(Span::new(start, start + head.len()))
    };
    HEADS.iter().filter_map(place).max_by_key(|span| span.start())
}

fn edge(cursor: Cursor, head: Span, draft: &mut Draft) -> Result<()> {
    let text = cursor.text;
    let before = &text[cursor.at..head.start()];
    // With a blank before the arrow, a name may hold a dash.
    let spaced = before
        .split_once(char::is_whitespace)
        .filter(|(_, rest)| rest.trim_start().starts_with(DASHES));
    let from_length = spaced.map(|(name, _)| name.len()).or(before.find(DASHES));
    let no_label = || {
        let hint = format!("{EDGE_HINT}, and one that reads nothing `from -ε-> to`");
        Problem::at(head, "this edge has no label").hint(hint)
    };
    let from_end = cursor.at + from_length.ok_or_else(no_label)?;
    let sources = states(Cursor::over(text, Span::new(cursor.at, from_end)), draft)?;

    let mut label = Cursor::over(text, Span::new(from_end, head.start()));
    label.skip_blanks();
    label.bump();
    // The arrow may be drawn longer, as in `--a-->`.
    let inner = label.rest().trim_matches(DASHES);
    if !inner.trim().is_empty() {
        label.take_while(|c| DASHES.contains(&c));
        label = Cursor::over(text, Span::new(label.at, label.at + inner.len()));
    }
    if label.rest().trim().is_empty() {
        return Err(no_label());
    }
    let reads = labels::list(label)?;
    let targets = states(Cursor { text, at: head.end() }, draft)?;
    if sources.is_empty() || targets.is_empty() {
        return Err(Problem::at(head, "this edge lacks a state").hint(EDGE_HINT));
    }
    for &from in &sources {
        for &to in &targets {
            draft.edge(from, &reads, to, head)?;
        }
    }
    Ok(())
}

/// A line such as `start: a`.
fn listing(mut cursor: Cursor, draft: &mut Draft) -> Result<()> {
    let line = Span::new(cursor.at, cursor.text.len());
    let word = cursor.take_while(char::is_alphabetic);
    let span = cursor.since(line.start());
    cursor.skip_blanks();
    if !cursor.eat(":") {
        let hint = format!("{EDGE_HINT}; other lines begin with `start:` or `accept:`");
        return Err(Problem::at(line, "this line has no arrow").hint(hint));
    }
    match word.to_lowercase().as_str() {
        "start" | "initial" => {
            let listed = states(cursor, draft)?;
            draft.starts.extend(listed);
        }
        "accept" | "accepting" | "final" => {
            let listed = states(cursor, draft)?;
            draft.accepting.extend(listed);
        }
        "states" => drop(states(cursor, draft)?),
        // The labels say as much.
        "alphabet" => {}
        _ => {
            let problem = Problem::at(span, format!("a line cannot begin with {}", cite(word)));
            return Err(problem.hint("write `start:`, `accept:` or `states:`"));
        }
    }
    Ok(())
}

/// The names that are left under the cursor, with commas or blanks between them.
pub(super) fn states(mut cursor: Cursor, draft: &mut Draft) -> Result<Vec<NfaState>> {
    let mut states = Vec::new();
    loop {
        cursor.take_while(|c| c == ',' || c.is_whitespace());
        if cursor.at_end() {
            return Ok(states);
        }
        let start = cursor.at;
        // A set such as `{p,q}` is one name.
        if !(cursor.sees("{") && cursor.skip_past("}")) {
            cursor.take_while(|c| c != ',' && !c.is_whitespace());
        }
        let name = cursor.text[start..cursor.at].replace(char::is_whitespace, "");
        if name.starts_with(['-', '*', '>', '→', '#']) {
            let problem = Problem::at(cursor.since(start), "a state's name cannot begin so");
            return Err(problem.hint(format!("{EDGE_HINT}, one to a line")));
        }
        states.push(draft.state(&name, cursor.since(start))?);
    }
}
