//! Parsers, inputs and results, as text that fits a given width.

use std::ops::Range;

use indexmap::IndexSet;
use unicode_width::UnicodeWidthStr;

use super::table::{Group, Outcome, cited, nothing};
use crate::grammar::tree::{Tree, TreeNode};
use crate::grammar::{Grammar, Symbol};
use crate::parser::stepping::{CallId, Pair, Run, Tally, Trial, by_rest, total};
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::sign::Sign;
use crate::present::kit::text::{Line, Role, styled};
use crate::source::escape::{counted, excerpt, grouped, visible};

/// A result with more nodes than this for each column of its room is given by its tokens.
const NODES_A_COLUMN: usize = 4;
/// So many rests of a set are shown at most.
const MOST_RESTS: usize = 16;
/// So many parts of a sequence are shown at most.
pub(super) const MOST_PARTS: usize = 12;
/// The characters of a name or a terminal that are shown.
const LONGEST_NAME: usize = 30;
/// The columns of a text that is cited in a sentence.
pub(super) const CITED: usize = 20;

pub(super) fn subtree_sign() -> Sign {
    Sign::new("‹", "a subtree").shown_as("‹ ›")
}

/// A terminal's parser is quoted, unless it is a kind of token such as `NUM`.
pub(super) fn parser(grammar: &Grammar, symbol: Symbol) -> Line {
    let name = excerpt(grammar.name(symbol), LONGEST_NAME);
    let is_kind = name.len() > 1
        && name.starts_with(|first: char| first.is_ascii_uppercase())
        && !name.contains(|c: char| c.is_lowercase() || c.is_whitespace());
    match symbol {
        Symbol::N(_) => styled![Name name],
        Symbol::T(_) if is_kind => styled![Literal name],
        Symbol::T(_) if name.chars().count() == 1 && name != "'" => {
            styled![Literal format!("'{name}'")]
        }
        Symbol::T(_) => styled![Literal format!("\"{name}\"")],
    }
}

/// `T ~ '+' ~ E`
pub(super) fn sequence(grammar: &Grammar, symbols: &[Symbol]) -> Line {
    if symbols.is_empty() {
        return nothing();
    }
    let mut parts: Vec<Line> =
        symbols.iter().take(MOST_PARTS).map(|&symbol| parser(grammar, symbol)).collect();
    if symbols.len() > MOST_PARTS {
        parts.push(styled![Faint "…"]);
    }
    Line::joined(parts, " ~ ")
}

/// `1 result`, `infinitely many trees`.
pub(super) fn amount(count: Tally, noun: &str) -> String {
    match count {
        Tally(0) => format!("no {noun}"),
        Tally::INFINITE => format!("infinitely many {noun}s"),
        Tally::HUGE => format!("a trillion {noun}s or more"),
        Tally(count) => counted(count as usize, noun),
    }
}

/// `a`, `a and b`, `a, b and c`.
pub(crate) fn listed(mut items: Vec<Line>) -> Line {
    match items.pop() {
        Some(last) if items.is_empty() => last,
        Some(last) => Line::joined(items, ", ").and(Role::Plain, " and ").then(last),
        None => Line::default(),
    }
}

#[derive(Clone, Copy)]
pub(super) struct Wording<'a> {
    pub run: &'a Run,
    pub glyphs: Glyphs,
}

impl<'a> Wording<'a> {
    pub fn name(self, call: CallId) -> Line {
        self.parser(Symbol::N(self.run[call].nonterminal))
    }

    pub fn parser(self, symbol: Symbol) -> Line {
        parser(self.run.grammar(), symbol)
    }

    pub fn symbols(self, trial: Trial) -> &'a [Symbol] {
        &self.run.grammar().rule(self.run.rule_of(trial)).rhs
    }

    pub fn alternative(self, trial: Trial) -> Line {
        sequence(self.run.grammar(), self.symbols(trial))
    }

    /// Does an alternative do more than call one parser?
    pub fn is_compound(self, trial: Trial) -> bool {
        let has_action = self.run.grammar().actions.of(self.run.rule_of(trial)).is_some();
        self.symbols(trial).len() > 1 || has_action
    }

    /// The first `count` parts of an alternative.
    pub fn beginning(self, trial: Trial, count: usize) -> Line {
        sequence(self.run.grammar(), &self.symbols(trial)[..count])
    }

    /// Explains each quoted parser that takes a kind of token, as `"num"` takes `9`.
    pub fn kind_signs(self) -> impl Iterator<Item = Sign> {
        const TOKENS_SEARCHED: usize = 30;
        let mut seen = IndexSet::new();
        (0..self.run.sentence.len().min(TOKENS_SEARCHED) as u32).filter_map(move |at| {
            let symbol = Symbol::T(self.run.token(at));
            let written = self.parser(symbol).plain();
            let is_kind =
                written.starts_with('"') && self.token(at) != self.run.grammar().name(symbol);
            let meaning = format!("any token like {}", excerpt(self.token(at), CITED));
            (is_kind && seen.insert(symbol)).then(|| Sign::new(&written, meaning))
        })
    }

    /// A token with no text, such as a lexer's `EOF`, goes by its name.
    fn token(self, at: u32) -> &'a str {
        match self.run.sentence.text(at as usize) {
            "" => self.run.grammar().name(Symbol::T(self.run.token(at))),
            text => text,
        }
    }

    /// The token at `at` as a sentence speaks of it.
    pub fn next_token(self, at: u32) -> Line {
        if (at as usize) < self.run.sentence.len() {
            cited(self.text(at..at + 1, CITED))
        } else {
            styled![Plain "the end of the input"]
        }
    }

    /// The token at `at`, in few columns.
    pub fn found(self, at: u32) -> Line {
        if (at as usize) < self.run.sentence.len() {
            self.next_token(at)
        } else {
            styled![Plain "the end"]
        }
    }

    /// What can come straight after a call, unless that is too much to list.
    pub fn followers(self, call: CallId) -> Option<Line> {
        const MOST_LISTED: usize = 6;
        let grammar = self.run.grammar();
        let nonterminal = self.run[call].nonterminal;
        let follow =
            grammar.all_terminals().filter(|&next| self.run.parsers.can_follow(nonterminal, next));
        let written = |next| {
            if next == grammar.end() {
                styled![Plain "the end"]
            } else {
                self.parser(Symbol::T(next))
            }
        };
        let followers: Vec<Line> = follow.take(MOST_LISTED + 1).map(written).collect();
        if followers.len() > MOST_LISTED { None } else { Some(Line::joined(followers, " or ")) }
    }

    /// A token, after a blank if it does not touch the one before it.
    fn spaced(self, at: u32, first: u32, most: usize) -> String {
        let span = |at: u32| self.run.sentence.span(at as usize);
        let touches =
            at == first || (span(at - 1).end() == span(at).start() && !span(at).is_empty());
        format!("{}{}", if touches { "" } else { " " }, excerpt(self.token(at), most))
    }

    /// The tokens on one line. What does not fit is left out at the end.
    pub fn text(self, tokens: Range<u32>, width: usize) -> Line {
        if tokens.is_empty() {
            return nothing();
        }
        let mut text = String::new();
        for at in tokens.clone() {
            text += &self.spaced(at, tokens.start, width);
            if text.width() > width {
                let (kept, _) = styled![Literal text].split_at(width - 1, self.glyphs);
                return kept.and(Role::Faint, "…");
            }
        }
        styled![Literal text]
    }

    /// The same, but what does not fit is left out in the middle.
    fn both_ends(self, tokens: Range<u32>, width: usize) -> Line {
        let whole = self.text(tokens.clone(), width + 1);
        if whole.width(self.glyphs) <= width {
            return whole;
        }
        let mut end = String::new();
        for at in tokens.clone().rev() {
            let longer = self.spaced(at, tokens.start, width) + &end;
            if longer.width() > width / 2 {
                break;
            }
            end = longer;
        }
        self.text(tokens, width - end.width()).and(Role::Literal, end)
    }

    /// The input from a token on.
    pub fn rest(self, from: u32, width: usize) -> Line {
        self.text(from..self.run.sentence.len() as u32, width)
    }

    pub fn cited_rest(self, from: u32) -> Line {
        cited(self.rest(from, CITED))
    }

    /// A result: its value, if the grammar has actions. Or else the leaves of its tree with brackets
    /// round the subtrees, or if that does not fit, the text that it has read.
    pub fn result(self, pair: &Pair, width: usize) -> Line {
        if let Some(value) = self.run.value(pair) {
            return self.run.grammar().value_line(&value, width);
        }
        if pair.tokens.len() <= width
            && let Some(tree) = self.run.tree(pair, NODES_A_COLUMN * width)
        {
            let line = self.leaves(&tree, Tree::ROOT, true);
            if line.width(self.glyphs) <= width {
                return line;
            }
        }
        self.both_ends(pair.tokens.clone(), width)
    }

    /// A result as it stands among our own commas and brackets.
    pub fn cited_result(self, pair: &Pair, width: usize) -> Line {
        let result = self.result(pair, width);
        if self.run.grammar().actions.is_empty() { cited(result) } else { result }
    }

    fn leaves(self, tree: &Tree, node: TreeNode, is_outermost: bool) -> Line {
        let children = match *tree.children(node) {
            [] if tree[node].rule.is_some() => return nothing(),
            [] => return styled![Literal excerpt(self.token(tree[node].tokens.start), 2 * CITED)],
            [only] => return self.leaves(tree, only, is_outermost),
            ref children => children,
        };
        let line = Line::joined(children.iter().map(|&child| self.leaves(tree, child, false)), " ");
        let name = |child: TreeNode| self.run.grammar().name(tree[child].symbol);
        let ends = (name(children[0]), name(children[children.len() - 1]));
        let has_own_brackets = children.len() == 3 && matches!(ends, ("(", ")") | ("{", "}"));
        if is_outermost || has_own_brackets {
            return line;
        }
        styled![Faint "‹"].then(line).and(Role::Faint, "›")
    }

    /// The results that have one rest.
    fn group(self, alike: &[Pair], result_width: usize, rest_width: usize) -> Group {
        let rest = self.rest(alike[0].tokens.end, rest_width);
        let count = total(alike);
        let mut results = Vec::new();
        if count == Tally(alike.len() as u64) {
            results = alike.iter().map(|pair| self.result(pair, result_width)).collect();
        }
        if count == Tally::ONE {
            return Group { rest, summary: results[0].clone(), results, count: None };
        }
        let is_repeated = |index: usize| results[..index].contains(&results[index]);
        if (1..results.len()).any(is_repeated) && self.run.grammar().actions.is_empty() {
            results.clear();
        }
        let number = match count {
            Tally::INFINITE => "endless".to_owned(),
            Tally::HUGE => "countless".to_owned(),
            Tally(count) => grouped(count),
        };
        let mut summary = styled![Number number, Faint " trees"];
        let with_text = summary.clone().and(Role::Faint, " of ");
        let with_text = with_text.then(self.text(alike[0].tokens.clone(), result_width));
        if with_text.width(self.glyphs) <= result_width {
            summary = with_text;
        }
        Group { rest, results, summary, count: Some(number) }
    }

    /// A set, for the table of calls.
    pub fn set(self, set: &[Pair], result_width: usize, rest_width: usize) -> Outcome {
        if set.is_empty() {
            return Outcome::failure("no result");
        }
        let groups = by_rest(set).take(MOST_RESTS);
        let groups = groups.map(|alike| self.group(alike, result_width, rest_width));
        Outcome::Set(groups.collect(), by_rest(set).count())
    }

    /// The set of an atomic parser that has found its token.
    pub fn token_set(self, at: u32, result_width: usize, rest_width: usize) -> Outcome {
        let summary = self.text(at..at + 1, result_width);
        let rest = self.rest(at + 1, rest_width);
        Outcome::Set(vec![Group { rest, results: Vec::new(), summary, count: None }], 1)
    }

    /// A set between braces, for the working. `None` if it is plainly too long for that.
    pub fn braced(self, set: &[Pair]) -> Option<Line> {
        const MOST_PAIRS: usize = 4;
        const REST: usize = 12;
        if set.len() > MOST_PAIRS {
            return None;
        }
        let pair = |pair: &Pair| {
            let result = match pair.count {
                Tally::ONE => self.cited_result(pair, CITED),
                count => styled![Number amount(count, "tree")],
            };
            let rest = cited(self.rest(pair.tokens.end, REST));
            styled![Plain "("].then(result).and(Role::Plain, ", ").then(rest).and(Role::Plain, ")")
        };
        Some(
            styled![Plain "{"].then(Line::joined(set.iter().map(pair), ", ")).and(Role::Plain, "}"),
        )
    }

    /// The columns that the whole input takes on one line, up to `most`.
    pub fn input_width(self, most: usize) -> usize {
        visible(&self.rest(0, most).plain()).width()
    }
}
