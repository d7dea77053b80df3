//! The `.grammar` format, which takes a grammar much as it stands on a slide.

use rustc_hash::FxHashSet;

use super::Associativity;
use super::draft::{Draft, DraftRule, Word};
use crate::host_language::Host;
use crate::source::cursor::Cursor;
use crate::source::escape::cite;
use crate::source::{Problem, Result, Span, limits, lines_with_offsets};

const ARROWS: [&str; 7] = ["::=", "-->", "->", "→", "⟶", "⇒", "=>"];
const EMPTY: [&str; 6] = ["epsilon", "%empty", "eps", "ε", "ϵ", "λ"];

const PRIMES: [char; 3] = ['\'', '’', '′'];

fn parts_symbols(c: char) -> bool {
    c.is_whitespace() || c == '·'
}

pub(super) fn read(text: &str) -> Result<Draft> {
    let mut draft = Draft { manner: "blanks part the symbols", ..Draft::default() };
    let alternatives = alternatives(text, &mut draft)?;
    let names: FxHashSet<&str> = alternatives
        .iter()
        .filter(|(lhs, _)| lhs.len() == 1)
        .map(|(lhs, _)| lhs[0].name.as_str())
        .collect();
    let mut spaced = alternatives
        .iter()
        .map(|(_, span)| words(Cursor::over(text, *span), None))
        .collect::<Result<Vec<_>>>()?;
    // In BNF, where `<list>` is the nonterminal, a bare `list` is a terminal.
    let is_bracketed = |word: &Word| !word.quoted && text[word.span.range()] != word.name;
    if alternatives.iter().all(|(lhs, _)| is_bracketed(&lhs[0]))
        && spaced.iter().flatten().any(is_bracketed)
    {
        for word in spaced
            .iter_mut()
            .flatten()
            .filter(|word| !is_bracketed(word) && names.contains(&*word.name))
        {
            word.quoted = true;
        }
    }
    let bare = || spaced.iter().flatten().filter(|word| !word.quoted);
    let buried = || bare().filter_map(|word| Some((word, buried_in(&word.name, &names)?)));
    let by_character = is_written_in_letters(&alternatives, &spaced) && buried().next().is_some();
    if let Some(arrow) = bare().find(|word| ARROWS[..4].contains(&&*word.name)) {
        let warning = Problem::warning(
            arrow.span,
            format!("this {} is read as a terminal", cite(&arrow.name)),
        );
        draft
            .warnings
            .push(warning.hint("give each rule a line of its own, or put the terminal in quotes"));
    }
    if by_character {
        draft.manner = "each character is a symbol";
        draft.warnings.extend(split_word(text, &alternatives, &names));
    } else {
        for (word, name) in buried().filter(|(word, _)| !is_shouted(&word.name, &names)).take(5) {
            let message = format!(
                "{} is read as one terminal, though it holds the nonterminal {}",
                cite(&word.name),
                cite(name)
            );
            draft.warnings.push(
                Problem::warning(word.span, message)
                    .hint("part the symbols with blanks, or put the terminal in quotes"),
            );
        }
    }
    for ((lhs, span), spaced) in alternatives.iter().zip(&spaced) {
        let letters = |span: Span| words(Cursor::over(text, span), Some(&names));
        let lhs = if by_character && !is_capital(&lhs[0].name) {
            letters(lhs[0].span)?
        } else {
            lhs.clone()
        };
        let mut rhs = if by_character { letters(*span)? } else { spaced.clone() };
        let is_bare = |word: &Word, name: &str| !word.quoted && word.name == name;
        let prec = rhs
            .iter()
            .position(|word| is_bare(word, "%prec"))
            .and_then(|at| rhs.split_off(at).into_iter().nth(1));
        rhs.retain(|word| !word.name.is_empty() && !EMPTY.iter().any(|empty| is_bare(word, empty)));
        if lhs[0].name == alternatives[0].0[0].name {
            rhs.pop_if(|last| is_bare(last, "$"));
        }
        if let Some(dollar) = rhs.iter().find(|word| is_bare(word, "$")) {
            let problem =
                Problem::at(dollar.span, "`$` is the end marker, and can only end the start rule");
            return Err(problem.hint("for a terminal, put it in quotes: '$'"));
        }
        draft.rules.push(DraftRule { lhs, rhs, prec, span: *span });
    }
    Ok(draft)
}

/// Is no right side spaced, and each left side a capital, or a run such as `bA` that no rule uses as a symbol?
fn is_written_in_letters(alternatives: &[(Vec<Word>, Span)], right_sides: &[Vec<Word>]) -> bool {
    let used: FxHashSet<&str> = right_sides
        .iter()
        .flatten()
        .filter(|word| !word.quoted)
        .map(|word| word.name.as_str())
        .collect();
    let is_run =
        |name: &str| name.contains(|c: char| c.is_ascii_uppercase()) && !used.contains(name);
    let is_unspaced =
        |words: &Vec<Word>| words.windows(2).all(|pair| pair[0].span.end() == pair[1].span.start());
    alternatives.first().is_some_and(|(start, _)| is_capital(&start[0].name))
        && alternatives.iter().all(
            |(lhs, _)| matches!(&lhs[..], [only] if is_capital(&only.name) || is_run(&only.name)),
        )
        && right_sides.iter().all(is_unspaced)
}

/// Each left side with the text of one alternative. Directives go into `draft`.
fn alternatives(text: &str, draft: &mut Draft) -> Result<Vec<(Vec<Word>, Span)>> {
    let mut found: Vec<(Vec<Word>, Span)> = Vec::new();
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
        let whole = Span::new(cursor.at, cursor.text.len());
        let arrow =
            ARROWS.iter().filter_map(|arrow| Some((cursor.rest().find(arrow)?, arrow.len()))).min();
        let after_bar = |(_, span): &mut (Vec<Word>, Span)| {
            span.is_empty() && text[..span.start()].trim_end().ends_with('|')
        };
        let lhs = match arrow {
            _ if !cursor.sees("||") && cursor.eat("|") => found
                .last()
                .map(|(lhs, _)| lhs.clone())
                .ok_or_else(|| Problem::at(whole, "this `|` has no rule above it to continue"))?,
            Some((distance, length)) => {
                let written = Span::new(cursor.at, cursor.at + distance);
                limits::GRAMMAR_SYMBOLS
                    .check(text[written.range()].split(parts_symbols).count())
                    .map_err(|problem| problem.or_at(whole))?;
                let lhs = left_side(Cursor::over(text, written))?;
                cursor.at += distance + length;
                lhs
            }
            None => found.pop_if(after_bar).map(|(lhs, _)| lhs).ok_or_else(|| {
                Problem::at(whole, "this line has no arrow").hint(
                    "a rule is written `S -> a S b | ε`; start a line with `|` to go on with one",
                )
            })?,
        };
        loop {
            cursor.skip_blanks();
            let start = cursor.at;
            let mut end = start;
            while let Some(word) = next_word(&mut cursor, None)? {
                end = word.span.end();
                draft.count(word.span)?;
            }
            draft.count(Span::new(start, end))?;
            found.push((lhs.clone(), Span::new(start, end)));
            if cursor.sees("||") {
                let problem = Problem::at(
                    Span::new(cursor.at, cursor.at + 2),
                    "a bare `||` could be a terminal or an empty alternative",
                );
                return Err(problem.hint(
                    "put the terminal in quotes, '||', or write the empty alternative as `| ε |`",
                ));
            }
            if !cursor.eat("|") {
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
    let is_number = !ahead.take_while(|c| c.is_ascii_digit()).is_empty()
        && [".", ")", ":"].iter().any(|sign| ahead.eat(sign));
    if is_number && !ahead.take_while(char::is_whitespace).is_empty() {
        *cursor = ahead;
    }
}

fn left_side(cursor: Cursor) -> Result<Vec<Word>> {
    let lhs = words(cursor, None)?;
    match &lhs[..] {
        [] => Err(Problem::at(Span::at(cursor.at), "this rule has no left side")),
        [only] if only.quoted || only.name == "$" || EMPTY.contains(&&*only.name) => {
            Err(Problem::at(only.span, "a left side must be a nonterminal"))
        }
        [.., last] if last.span.end() < cursor.text.trim_end().len() => {
            Err(Problem::at(last.span, "a left side cannot hold a `|`"))
        }
        _ => Ok(lhs),
    }
}

fn directive(mut cursor: Cursor, draft: &mut Draft) -> Result<()> {
    let start = cursor.at;
    cursor.bump();
    let name = cursor.take_while(char::is_alphabetic);
    let span = cursor.since(start);
    let mut listed = Vec::new();
    while let Some(word) = next_word(&mut cursor, None)? {
        draft.count(word.span)?;
        listed.push(word);
    }
    match (name, Associativity::named(name)) {
        _ if !cursor.at_end() => {
            return Err(Problem::at(
                cursor.here(),
                "a terminal with `|` in it needs quotes, as in '||'",
            ));
        }
        (_, Some(associativity)) => draft.levels.push((associativity, listed)),
        ("start", _) => draft.starts.extend(listed),
        ("token", _) => {}
        _ => {
            return Err(Problem::at(span, "there is no such directive")
                .hint("use %left, %right, %nonassoc or %start"));
        }
    }
    Ok(())
}

fn words(mut cursor: Cursor, letters: Option<&FxHashSet<&str>>) -> Result<Vec<Word>> {
    std::iter::from_fn(|| next_word(&mut cursor, letters).transpose()).collect()
}

/// The next symbol before a `|`. Given the nonterminals as `letters`, it reads a character at a time.
fn next_word(cursor: &mut Cursor, letters: Option<&FxHashSet<&str>>) -> Result<Option<Word>> {
    cursor.take_while(parts_symbols);
    let start = cursor.at;
    let Some(first) = cursor.peek().filter(|&c| c != '|') else { return Ok(None) };
    let (name, quoted) = if first == '\'' || first == '"' {
        let unclosed = || {
            Problem::at(Span::new(start, start + 1), "this quote is never closed")
                .hint("a quote as a terminal is written \"'\" or '\"'")
        };
        (
            if cursor.eat("'\\'") && !cursor.sees("'") {
                "\\".into()
            } else {
                requoted(cursor, start, first).ok_or_else(unclosed)?
            },
            true,
        )
    } else if let Some(name) = bracketed_name(cursor) {
        (name.into(), false)
    } else {
        match letters {
            Some(_) if EMPTY.iter().any(|empty| cursor.eat(empty)) => {}
            Some(names) => {
                cursor.bump();
                while cursor.peek().is_some_and(|c| PRIMES.contains(&c))
                    && names
                        .iter()
                        .any(|name| name.starts_with(&cursor.text[start..cursor.here().end()]))
                {
                    cursor.bump();
                }
            }
            None => loop {
                let is_quote =
                    |cursor: &Cursor| cursor.sees("\"") || cursor.rest().starts_with("'|'");
                cursor.bump();
                if cursor.peek().is_none_or(|c| parts_symbols(c) || c == '|')
                    || (cursor.rest().trim_end() == "$" || cursor.sees("$ ") || cursor.sees("$|"))
                    || bracketed_name(&mut cursor.clone()).is_some()
                    || (is_quote(cursor) && !first.is_alphabetic())
                {
                    break;
                }
            },
        }
        (cursor.text[start..cursor.at].into(), false)
    };
    Ok(Some(Word { name, quoted, span: cursor.since(start) }))
}

fn requoted(cursor: &mut Cursor, start: usize, quote: char) -> Option<String> {
    cursor.at = start;
    Host::C.quoted(cursor, quote)
}

/// Reads `<name>`, and leaves alone a `<` that is an operator.
fn bracketed_name<'a>(cursor: &mut Cursor<'a>) -> Option<&'a str> {
    let mut ahead = *cursor;
    let name = (ahead.eat("<") || ahead.eat("⟨"))
        .then(|| ahead.take_while(|c| c.is_alphanumeric() || " _-'".contains(c)))?;
    let is_name = name.starts_with(char::is_alphabetic)
        && !name.ends_with(' ')
        && (ahead.eat(">") || ahead.eat("⟩"));
    is_name.then(|| *cursor = ahead).map(|()| name)
}

fn is_capital(name: &str) -> bool {
    matches!(name.trim_end_matches(PRIMES).as_bytes(), [letter] if letter.is_ascii_uppercase())
}

/// A word of capitals of which most are no nonterminals: `FALSE`, but not `ASB`.
fn is_shouted(word: &str, names: &FxHashSet<&str>) -> bool {
    let is_capitals =
        word.len() > 2 && word.bytes().all(|byte| byte.is_ascii_uppercase() || byte == b'_');
    is_capitals
        && 2 * (0..word.len()).filter(|&at| names.contains(&word[at..=at])).count() <= word.len()
}

/// A nonterminal that seems to be part of `word`, as `S` is of `aSa`.
fn buried_in<'a>(word: &'a str, names: &FxHashSet<&str>) -> Option<&'a str> {
    if names.contains(word) {
        return None;
    }
    let primed = |at: usize| {
        (1..8)
            .filter_map(move |length| word.get(at..at + length))
            .find(|part| is_capital(part) && names.contains(part))
    };
    let between_signs = word
        .split(|c: char| !c.is_alphanumeric() && !"_'-".contains(c))
        .find(|part| names.contains(part));
    let run_together = || {
        (1..word.len().min(40))
            .filter_map(|at| word.split_at_checked(at))
            .find(|(a, b)| names.contains(a) && names.contains(b))
    };
    // `Id` merely begins `Identifier`, but `Expr` is buried in `aExprb`.
    let capitalised = || {
        let starts =
            word.char_indices().take(40).filter(|(_, c)| c.is_uppercase()).map(|(at, _)| at);
        let mut parts =
            starts.flat_map(|start| (start + 1..=word.len().min(40)).map(move |end| (start, end)));
        parts.find_map(|(start, end)| {
            let part = word.get(start..end).filter(|part| names.contains(part))?;
            (start > 0 || !word[end..].starts_with(char::is_lowercase)).then_some(part)
        })
    };
    between_signs
        .or_else(|| (0..word.len()).find_map(primed))
        .or_else(capitalised)
        .or_else(|| run_together().map(|halves| halves.0))
}

/// A run of letters that looks like a word, and not like `ab`.
fn split_word(
    text: &str,
    alternatives: &[(Vec<Word>, Span)],
    names: &FxHashSet<&str>,
) -> Option<Problem> {
    let runs = alternatives.iter().flat_map(|(_, span)| {
        let unquoted = Some(&text[span.range()])
            .filter(|written| !written.contains('"') && written.matches('\'').count() < 2);
        unquoted
            .into_iter()
            .flat_map(|written| {
                let capitals = written
                    .split(|c: char| !c.is_ascii_uppercase())
                    .filter(|run| is_shouted(run, names));
                let is_edge = |c: char| !c.is_ascii_alphabetic() || names.contains(&*c.to_string());
                let capitalised =
                    written.split(is_edge).filter(|run| run.starts_with(char::is_uppercase));
                capitals.chain(capitalised).chain(written.split(|c: char| !c.is_ascii_lowercase()))
            })
            .map(move |run| (run, *span))
    });
    let alone: FxHashSet<&str> =
        runs.clone().map(|(run, _)| run).filter(|run| run.len() == 1).collect();
    let is_word = |run: &str| {
        run.matches(|c| matches!(c, 'f'..='w' | 'A'..='Z')).any(|letter| !alone.contains(letter))
    };
    let (word, span) = runs.into_iter().find(|(run, _)| {
        run.len() > 1 && !EMPTY.contains(run) && *run != "empty" && is_word(run)
    })?;
    let message = format!("each character is read as a symbol, which splits {}", cite(word));
    Some(
        Problem::warning(span, message)
            .hint("part the symbols with blanks, or put the word in quotes"),
    )
}
