//! How the command line spells values. The layers below know nothing of clap.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use num_bigint::BigUint;

use crate::grammar::lr::Method;
use crate::lang::Newline;
use crate::present::export::Format;
use crate::regex::simplify::Simp;
use crate::regex::syntax::Syntax;
use crate::source::encoding::Charset;
use crate::timeline::automaton::Kind;

/// One value of a flag, with the word that asks for it and its line in `--help`.
pub(super) struct Spelling<T> {
    value: T,
    word: &'static str,
    help: Option<&'static str>,
}

const fn bare<T>(value: T, word: &'static str) -> Spelling<T> {
    Spelling { value, word, help: None }
}

const fn explained<T>(value: T, word: &'static str, help: &'static str) -> Spelling<T> {
    Spelling { value, word, help: Some(help) }
}

/// An enum that a flag chooses from.
pub(super) trait FlagValue: Copy + PartialEq + Send + Sync + 'static {
    /// Every value, in the order of `--help`.
    const SPELLINGS: &'static [Spelling<Self>];

    /// The word that asks for this value.
    fn word(self) -> &'static str {
        let own = Self::SPELLINGS.iter().find(|spelling| spelling.value == self);
        own.expect("every value has a spelling").word
    }

    /// Reads a word, and lists them all for `--help` and for completion.
    fn parser() -> impl TypedValueParser<Value = Self> {
        let mut words = Vec::new();
        for spelling in Self::SPELLINGS {
            let word = PossibleValue::new(spelling.word);
            words.push(match spelling.help {
                Some(help) => word.help(help),
                None => word,
            });
        }
        PossibleValuesParser::new(words).map(|word| {
            let meant = Self::SPELLINGS.iter().find(|spelling| spelling.word == word);
            meant.expect("clap lets only a listed word through").value
        })
    }
}

impl FlagValue for Format {
    const SPELLINGS: &'static [Spelling<Format>] = &[
        bare(Format::Text, "text"),
        bare(Format::Json, "json"),
        explained(Format::Dot, "dot", "For Graphviz"),
        explained(
            Format::Latex,
            "latex",
            "A whole document for pdflatex, with trees and automata in TikZ",
        ),
        explained(Format::Svg, "svg", "A picture of the full screen"),
    ];
}

impl FlagValue for Method {
    const SPELLINGS: &'static [Spelling<Method>] = &[
        explained(Method::Ll1, "ll1", "Top-down, with one token of lookahead"),
        explained(Method::Lr0, "lr0", "Reduce whatever comes next"),
        explained(Method::Slr, "slr", "Reduce before the terminals in FOLLOW"),
        explained(Method::Lalr, "lalr", "The LR(0) states with exact lookaheads, as in yacc"),
        explained(Method::Lr1, "lr1", "Canonical LR(1)"),
    ];
}

impl FlagValue for Kind {
    const SPELLINGS: &'static [Spelling<Kind>] = &[
        explained(Kind::Nfa, "nfa", "Thompson's NFA, or your own"),
        explained(Kind::Dfa, "dfa", "The DFA of the subset construction"),
        explained(Kind::Min, "min", "The minimal DFA"),
        explained(Kind::Derivative, "derivative", "The DFA whose states are derivatives"),
        explained(Kind::Regex, "regex", "A pattern, by state elimination"),
    ];
}

impl FlagValue for Newline {
    const SPELLINGS: &'static [Spelling<Newline>] = &[
        explained(Newline::Auto, "auto", r"Unless some string in the program holds \n"),
        explained(Newline::Always, "always", "After every write"),
        explained(Newline::Never, "never", r"Only where the program writes \n"),
    ];
}

impl FlagValue for Syntax {
    const SPELLINGS: &'static [Spelling<Syntax>] = &[
        explained(Syntax::Ere, "ere", "As in grep -E: a|b, a+, (?<x>a)"),
        explained(Syntax::Math, "math", "As on the board: a + b, a · b, 0, 1, (x: a)"),
    ];
}

impl FlagValue for Simp {
    const SPELLINGS: &'static [Spelling<Simp>] = &[
        explained(Simp::None, "none", "Leave each derivative as it comes"),
        explained(Simp::Basic, "basic", "The seven rules of the lecture"),
        explained(
            Simp::Full,
            "full",
            "Also flatten alternatives and drop later duplicates, which bounds the size",
        ),
    ];
}

/// A text may begin with `-`, as `-12` does, but a misspelt flag must not pass for one.
pub(super) fn no_flag(text: &str) -> Result<String, &'static str> {
    let is_flag = text.strip_prefix("--").is_some_and(|name| name.starts_with(char::is_alphabetic));
    if is_flag && std::env::args_os().all(|argument| argument != "--") {
        return Err("there is no such flag; put -- before a text that looks like one");
    }
    Ok(text.into())
}

/// Reads a number that counts from 1, and gives an index that counts from 0.
pub(super) fn tree_index(text: &str) -> Result<BigUint, &'static str> {
    match text.parse::<BigUint>() {
        Ok(number) if number > BigUint::ZERO => Ok(number - 1u8),
        _ => Err("trees count from 1"),
    }
}

/// A step past the end of a stage stands for its last.
pub(super) fn step(text: &str) -> Result<u64, &'static str> {
    match text.parse() {
        Ok(step @ 1..) => Ok(step),
        _ if text == "end" => Ok(u64::MAX),
        _ => Err("a step is a number from 1, or `end`"),
    }
}

/// Columns and lines.
pub(super) fn size(text: &str) -> Result<(u16, u16), &'static str> {
    const MISTAKE: &str = "write it like 120x36, with at most 500 each way";
    let (columns, lines) = text.split_once('x').ok_or(MISTAKE)?;
    match (columns.parse(), lines.parse()) {
        (Ok(columns @ 1..=500), Ok(lines @ 1..=500)) => Ok((columns, lines)),
        _ => Err(MISTAKE),
    }
}

/// By the web's names, and by those of Windows, such as `cp949`.
pub(super) fn charset(name: &str) -> Result<Charset, String> {
    let name = name.to_lowercase();
    let label = match name.as_str() {
        "cp932" => "shift_jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        "latin-1" => "latin1",
        other => other,
    };
    encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
        "there is no such encoding; try utf-8, windows-1251, gbk, shift_jis or cp949".into()
    })
}
