//! How the stages of lexing write terms and values, with the key to them. Every character stands
//! in quotes, so that none can be taken for a letter of a rule or for a bracket of ours.

use rustc_hash::FxHashSet;

use crate::lexer::{self, EOF, Entry, Lexer, RuleId};
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::pretty::{Doc, Sink};
use crate::present::kit::sign::Sign;
use crate::present::kit::text::{Line, Role, styled};
use crate::present::kit::working::Working;
use crate::present::regex::letters::Letters;
use crate::present::regex::terms::{Style, quoted};
use crate::regex::{Kind, Regex, chr};
use crate::source::cursor::is_name_char;
use crate::timeline::lexing::LexTimeline;

/// So many constructors are shown of a term, and of the definition of a name.
const TERM_BUDGET: usize = 80;
const DEFINITION_BUDGET: usize = 40;
/// Names are looked for in so many subterms, which are more than are shown.
const SEARCHED_TERMS: usize = 2000;
/// A longer text is quoted by its two ends.
const LONGEST_TEXT: usize = 28;
/// A longer pattern would not fit the first column of a table.
const LONGEST_PATTERN: usize = 26;

#[derive(Clone, Copy)]
pub(super) struct Notation<'a> {
    pub lex: &'a LexTimeline,
    pub glyphs: Glyphs,
}

impl<'a> Notation<'a> {
    fn style(self, budget: usize) -> Style<'a> {
        Style::folded(&self.lex.abbreviations, budget, self.glyphs)
    }

    /// The name that an ocamllex clause binds with `as` makes no difference to what it matches.
    pub fn term(self, r: Regex) -> Doc {
        let r = match (r.kind(), &self.lex.lexer) {
            (Kind::Rec(_, pattern), Lexer::Ocamllex(_)) => pattern,
            _ => r,
        };
        self.style(TERM_BUDGET).regex_into::<Quoting>(r).doc
    }

    pub fn line(self, r: Regex) -> Line {
        self.term(r).line()
    }

    /// In brackets, unless it is a single thing.
    pub fn argument(self, r: Regex) -> Line {
        with_quotes(self.style(TERM_BUDGET).argument(r))
    }

    /// A sequence as its two parts, even if it is a run of characters.
    pub fn split(self, r: Regex) -> Line {
        match r.kind() {
            Kind::Seq(first, rest) => {
                self.argument(first).and(Role::Operator, " · ").then(self.argument(rest))
            }
            _ => with_quotes(self.style(TERM_BUDGET).definition(r)),
        }
    }

    /// A token rule has a name. A clause goes by its pattern, or by its number if that is long.
    pub fn rule_name(self, entry: Entry, rule: RuleId) -> String {
        let written = match &self.lex.lexer {
            Lexer::Ocamllex(spec) => spec.source.slice(entry.rule(rule).span),
            Lexer::Flex(_) => &entry.rule(rule).name,
            Lexer::Rules(_) => return entry.rule(rule).name.clone(),
        };
        let pattern = match written.rsplit_once(" as ") {
            Some((pattern, bound)) if bound.chars().all(is_name_char) => pattern.trim_end(),
            _ => written,
        };
        if pattern.chars().nth(LONGEST_PATTERN).is_some() || pattern.contains('\n') {
            return format!("{} {}", noun(entry), rule.index() + 1);
        }
        pattern.into()
    }

    /// The name that an ocamllex clause gives to all that it matches.
    pub fn bound_name(self, entry: Entry, rule: RuleId) -> Option<Sign> {
        let (Kind::Rec(name, _), Lexer::Ocamllex(_)) =
            (entry.rule(rule).regex.kind(), &self.lex.lexer)
        else {
            return None;
        };
        Some(Sign::new(name, format!("the matched text, as the clause ends in `as {name}`")))
    }

    /// The rules call their character `x`, unless the step is about that very one.
    pub fn clear_of(by: char, mut working: Working) -> Working {
        if by == 'x' {
            working.restate(|rule| Letters::avoiding(&["x"]).rule(rule));
        }
        working
    }

    pub fn character(self, c: char) -> Line {
        self.line(chr(c))
    }

    /// Is a sum of three terms in sight when `r` is written?
    pub fn shows_long_sum(self, r: Regex) -> bool {
        let mut pending = vec![r];
        for _ in 0..SEARCHED_TERMS {
            let Some(term) = pending.pop() else { break };
            match term.kind() {
                _ if self.lex.abbreviations.contains_key(&term) => {}
                Kind::Alt(_, rest) if matches!(rest.kind(), Kind::Alt(..)) => return true,
                kind => pending.extend(kind.parts()),
            }
        }
        false
    }

    /// A stretch of the input in double quotes.
    pub fn text(self, start: usize, end: usize) -> String {
        let text = &self.lex.source.text[start..end];
        if text.chars().nth(LONGEST_TEXT).is_none() {
            return quoted(text.chars(), LONGEST_TEXT, self.glyphs);
        }
        let half = LONGEST_TEXT / 3;
        let last: Vec<char> = text.chars().rev().take(half).collect();
        let head = quoted(text.chars().take(half), half, self.glyphs);
        format!("{head}…{}", quoted(last.into_iter().rev(), half, self.glyphs))
    }

    /// The star of the rules, which ocamllex does not have.
    pub fn star(self) -> Option<Regex> {
        Some(self.lex.matching.as_ref()?.term(0))
    }

    /// `(KEYWORD + IDENT + … + COMMENT)*`, with at most `most` names.
    pub fn star_in_names(self, most: usize) -> String {
        let Lexer::Rules(set) = &self.lex.lexer else { return String::new() };
        let mut names: Vec<&str> = set.rules.iter().map(|rule| rule.name.as_str()).collect();
        if names.len() > most {
            names.splice(most - 1..names.len() - 1, ["…"]);
        }
        format!("({})*", names.join(" + "))
    }

    /// The definitions of the names in `terms`, and the signs that are not the lecture's.
    pub fn signs(self, terms: impl IntoIterator<Item = Regex>) -> Vec<Sign> {
        const RULES_NAMED: usize = 3;
        let mut signs = Vec::new();
        let mut pending: Vec<Regex> = terms.into_iter().collect();
        let mut seen = FxHashSet::default();
        while let Some(r) = pending.pop()
            && seen.len() < SEARCHED_TERMS
        {
            if !seen.insert(r) {
                continue;
            }
            let is_star = Some(r) == self.star();
            match self.lex.abbreviations.get(&r) {
                Some(name) if is_star => {
                    let sum = self.star_in_names(RULES_NAMED);
                    signs.push(Sign::new(name, format!("{sum}, any number of tokens")));
                }
                Some(_) if r == chr(EOF) => signs.push(Sign::new("eof", "the end of the input")),
                Some(name) => {
                    let definition = with_quotes(self.style(DEFINITION_BUDGET).definition(r));
                    signs.push(Sign::new(name, definition));
                }
                None => {}
            }
            if !is_star {
                pending.extend(r.kind().parts());
            }
        }
        signs.extend([
            Sign::new("⁺", "one or more"),
            Sign::new("]+", "one or more of these").shown_as("[…]+"),
            Sign::new("ALL", "any character"),
            Sign::new("[^", "any but these").shown_as(styled![Key "[^…]"]),
        ]);
        if seen.iter().any(|r| matches!(r.kind(), Kind::Not(_))) {
            signs.push(Sign::new("~", "not"));
        }
        signs
    }
}

/// In ocamllex a rule is a list of clauses, and it is they that compete.
pub(super) fn noun(entry: Entry) -> &'static str {
    if entry.notation == lexer::Notation::Ocamllex { "clause" } else { "rule" }
}

/// Which of ocamllex's `rule`s, or of flex's start conditions, is in force.
pub(super) fn whereabouts(entry: Entry) -> Option<String> {
    let what =
        if entry.notation == lexer::Notation::Flex { "start condition" } else { "the lexer named" };
    Some(format!("in {what} `{}`", entry.name?))
}

/// Passes a term on, with quotes round the letters that stand alone.
#[derive(Default)]
struct Quoting {
    doc: Doc,
    /// The next text is the first character of a run, which has its quotes.
    is_in_run: bool,
}

impl Sink for Quoting {
    fn text(&mut self, role: Role, text: &str, marked: bool) {
        let is_letter = text.chars().count() == 1 && text.starts_with(char::is_alphabetic);
        if role == Role::Literal && is_letter && !self.is_in_run {
            self.doc.text(role, &format!("'{text}'"), marked);
        } else {
            self.doc.text(role, text, marked);
        }
        self.is_in_run = text == "\"";
    }

    fn open(&mut self, _together: bool) {
        // Lines are too scarce here to give each branch its own.
        self.doc.open(false);
    }

    fn close(&mut self) {
        self.doc.close();
    }

    fn gap(&mut self) {
        self.doc.gap();
    }
}

fn with_quotes(term: Doc) -> Line {
    let mut quoting = Quoting::default();
    for piece in term.line().0 {
        quoting.text(piece.role, &piece.text, false);
    }
    quoting.doc.line()
}
