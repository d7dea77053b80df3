//! Cuts a text into alternatives. A line is a comment, a directive, a rule, or more of a rule.

use super::actions::Braces;
use super::words::{Cut, EMPTY, next_word, parts_symbols, words};
use crate::grammar::reader::draft::{Draft, Level, Word, associativity_of};
use crate::source::cursor::Cursor;
use crate::source::{Problem, Result, Span, limits, lines_with_offsets};

/// The arrows that are seldom terminals.
pub(super) const PLAIN_ARROWS: [&str; 4] = ["::=", "-->", "->", "→"];
const OTHER_ARROWS: [&str; 3] = ["⟶", "⇒", "=>"];

/// A left side, with what stands between two bars on its right. At first, both are cut at blanks.
pub(super) struct Alternative {
    /// Never empty.
    pub lhs: Vec<Word>,
    pub rhs: Vec<Word>,
    /// What stands between the braces of its action.
    pub action: Option<String>,
    /// Of the right side.
    pub span: Span,
}

/// Directives go straight into `draft`.
pub(super) fn alternatives(text: &str, draft: &mut Draft) -> Result<Vec<Alternative>> {
    let mut found = Vec::new();
    let braces = Braces::of(text);
    for (offset, line) in lines_with_offsets(text) {
        let mut cursor = Cursor::over(text, Span::new(offset, offset + line.trim_end().len()));
        cursor.skip_blanks();
        if cursor.at_end() || cursor.sees("#") || cursor.sees("//") {
            continue;
        }
        if cursor.sees("%") {
            directive(cursor, draft)?;
            continue;
        }
        skip_rule_number(&mut cursor);
        let lhs = left_side_of_line(&mut cursor, &mut found)?;
        loop {
            found.push(alternative(&mut cursor, &lhs, braces, draft)?);
            if !eat_bar(&mut cursor)? {
                break;
            }
        }
    }
    Ok(found)
}

/// Slides number their rules as `1.`, `1)`, `1:` or `(1)`.
fn skip_rule_number(cursor: &mut Cursor) {
    let mut ahead = *cursor;
    ahead.eat("(");
    let digits = ahead.take_while(|c| c.is_ascii_digit());
    let has_sign = ahead.eat(".") || ahead.eat(")") || ahead.eat(":");
    let blanks = ahead.take_while(char::is_whitespace);
    if !digits.is_empty() && has_sign && !blanks.is_empty() {
        *cursor = ahead;
    }
}

/// Moves to where the line's alternatives begin, and gives the left side that they belong to.
fn left_side_of_line(cursor: &mut Cursor, above: &mut Vec<Alternative>) -> Result<Vec<Word>> {
    let line = Span::new(cursor.at, cursor.text.len());
    if !cursor.sees("||") && cursor.eat("|") {
        let Some(last) = above.last() else {
            return Err(Problem::at(line, "this `|` has no rule above it to continue"));
        };
        return Ok(last.lhs.clone());
    }

    if let Some(arrow) = first_arrow(cursor) {
        let written = Span::new(cursor.at, arrow.start());
        let symbols = cursor.text[written.range()].split(parts_symbols).count();
        limits::GRAMMAR_SYMBOLS.check(symbols).map_err(|problem| problem.or_at(line))?;
        cursor.at = arrow.end();
        return left_side(Cursor::over(cursor.text, written));
    }

    // If the line above ends in a bar, then what looked like an empty alternative is this one.
    let is_left_open = |last: &mut Alternative| {
        last.span.is_empty() && cursor.text[..last.span.start()].trim_end().ends_with('|')
    };
    let Some(open) = above.pop_if(is_left_open) else {
        let hint = "a rule is written `S -> a S b | ε`; start a line with `|` to go on with one";
        return Err(Problem::at(line, "this line has no arrow").hint(hint));
    };
    Ok(open.lhs)
}

fn first_arrow(cursor: &Cursor) -> Option<Span> {
    let place = |arrow: &&str| {
        let start = cursor.at + cursor.rest().find(arrow)?;
        Some(Span::new(start, start + arrow.len()))
    };
    PLAIN_ARROWS.iter().chain(&OTHER_ARROWS).filter_map(place).min_by_key(|span| span.start())
}

fn left_side(cursor: Cursor) -> Result<Vec<Word>> {
    let lhs = words(cursor, Cut::AtBlanks)?;
    match &lhs[..] {
        [] => Err(Problem::at(Span::at(cursor.at), "this rule has no left side")),
        [only] if only.quoted || only.is("$") || EMPTY.contains(&only.name.as_str()) => {
            Err(Problem::at(only.span, "a left side must be a nonterminal"))
        }
        [.., last] if last.span.end() < cursor.text.trim_end().len() => {
            Err(Problem::at(last.span, "a left side cannot hold a `|`"))
        }
        _ => Ok(lhs),
    }
}

fn alternative(
    cursor: &mut Cursor,
    lhs: &[Word],
    braces: Braces,
    draft: &mut Draft,
) -> Result<Alternative> {
    cursor.skip_blanks();
    let start = cursor.at;
    let mut rhs = Vec::new();
    let action = loop {
        if let Some(code) = braces.action(cursor) {
            break Some(code.to_owned());
        }
        let Some(word) = next_word(cursor, Cut::AtBlanks)? else { break None };
        draft.count(word.span)?;
        rhs.push(word);
    };
    let span = Span::new(start, rhs.last().map_or(start, |last| last.span.end()));
    draft.count(span)?;
    Ok(Alternative { lhs: lhs.to_vec(), rhs, action, span })
}

fn counted_words(cursor: &mut Cursor, draft: &mut Draft) -> Result<Vec<Word>> {
    let mut words = Vec::new();
    while let Some(word) = next_word(cursor, Cut::AtBlanks)? {
        draft.count(word.span)?;
        words.push(word);
    }
    Ok(words)
}

/// Moves past the bar before another alternative, and tells whether there is one.
fn eat_bar(cursor: &mut Cursor) -> Result<bool> {
    let start = cursor.at;
    if cursor.eat("||") {
        let message = "a bare `||` could be a terminal or an empty alternative";
        let hint = "put the terminal in quotes, '||', or write the empty alternative as `| ε |`";
        return Err(Problem::at(cursor.since(start), message).hint(hint));
    }
    Ok(cursor.eat("|"))
}

fn directive(mut cursor: Cursor, draft: &mut Draft) -> Result<()> {
    let start = cursor.at;
    cursor.eat("%");
    let name = cursor.take_while(char::is_alphabetic);
    let span = cursor.since(start);
    let listed = counted_words(&mut cursor, draft)?;
    if !cursor.at_end() {
        let message = "a terminal with `|` in it needs quotes, as in '||'";
        return Err(Problem::at(cursor.here(), message));
    }

    if let Some(associativity) = associativity_of(name) {
        draft.levels.push(Level { associativity, tokens: listed });
        return Ok(());
    }
    match name {
        "start" => draft.starts.extend(listed),
        // Whatever has no rule is a terminal anyway.
        "token" => {}
        _ => {
            let problem = Problem::at(span, "there is no such directive");
            return Err(problem.hint("use %left, %right, %nonassoc or %start"));
        }
    }
    Ok(())
}
