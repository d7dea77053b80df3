//! One derivative of a lexer: what the character makes of each branch, and of each rule that could
//! begin a new token.

use crate::lexer::{Entry, EntryId};
use crate::present::kit::text::{Line, Role, styled};
use crate::present::kit::working::{Working, working_width};
use crate::present::lexer::contest::{Contest, MOST_ROWS};
use crate::present::lexer::notation::Notation;
use crate::present::lexer::term_name;
use crate::present::predict::Question;
use crate::regex::{Regex, one, zero};
use crate::source::escape::{counted, either};
use crate::timeline::lexing::branches::{Branches, alternatives, simplified};
use crate::timeline::matching::Matching;

/// A derivative that needs more lines is left to its rows, and to Enter.
const MOST_LINES: usize = 2;
/// More rules than this are counted in a sentence.
const RULES_NAMED: usize = 3;

pub(super) struct Step<'a> {
    notation: Notation<'a>,
    matching: &'a Matching,
    /// The link that it leads to.
    link: usize,
    by: char,
    star: Regex,
    entry: Entry<'a>,
    branches: Branches,
}

impl<'a> Step<'a> {
    /// `link` has been reached, and is not the first.
    pub fn new(notation: Notation<'a>, matching: &'a Matching, link: usize) -> Step<'a> {
        let by = matching.chain().chars()[link - 1];
        let star = matching.term(0);
        let entry = notation.lex.lexer.entry(EntryId::FIRST);
        let from = simplified(matching.term(link - 1));
        let branches = Branches::new(from, by, star, entry.regexes());
        Step { notation, matching, link, by, star, entry, branches }
    }

    /// Is the earlier derivative the star on its own, with no token under way?
    fn is_between_tokens(&self) -> bool {
        matches!(self.branches.begun[..], [only] if only.before == one())
    }

    /// `r3 = …`. Under less simplification it gives the size, and the term fully simplified.
    fn equation(&self, link: usize, width: usize) -> Line {
        let r = self.matching.term(link);
        let name = styled![Heading term_name(link)];
        let size = counted(r.size(), "constructor");
        let mut sign = " = ".to_owned();
        if simplified(r) != r {
            sign = format!(" has {size}; fully simplified it is ");
        }
        let line = name.clone().and(Role::Plain, sign).then(self.notation.line(simplified(r)));
        if line.width(self.notation.glyphs) <= MOST_LINES * width {
            return line;
        }
        let count = alternatives(simplified(r)).len();
        name.and(Role::Plain, format!(" = a sum of products r · s, {count} in all, with {size}"))
    }

    pub fn contest(self) -> Contest<'a> {
        /// The width that a pane usually has.
        const PANE_WIDTH: usize = 76;
        let mut begun = Vec::new();
        if !self.is_between_tokens() {
            for &change in &self.branches.begun {
                let label = if change.before.nullable() { "r, nullable" } else { "r" };
                begun.push((styled![Plain label], change));
            }
        }
        let (form, suffix) = match begun.len() {
            0 => ("", ""),
            1 => (", which is r · s", " in s"),
            _ => (", each as r · s", " in s"),
        };
        Contest {
            notation: self.notation,
            by: self.by,
            lead: self.equation(self.link - 1, PANE_WIDTH).and(Role::Faint, form),
            heads: ["part", "left to match"],
            begun,
            entry: self.entry,
            rules: self.branches.rules,
            suffix,
            is_first: true,
        }
    }

    pub fn working(&self, screen_width: usize) -> Working {
        let width = working_width(screen_width);
        let r = self.matching.term(self.link);
        let instance = self.instance(width);
        let call = format!("{} = ", self.call().plain());
        let mut working = if instance.plain().strip_prefix(&call)
            == Some(&self.notation.line(r).plain())
        {
            let here = styled![Heading term_name(self.link), Plain " = "].then(instance);
            Working::new(self.rule(), here, self.reason())
        } else {
            Working::new(self.rule(), instance, self.reason()).then(self.equation(self.link, width))
        };
        if self.link == self.matching.length() && self.matching.error().is_none() {
            let name = term_name(self.link);
            let why = format!("The text has ended and {name} is nullable: it is all tokens.");
            working = Working { why: Line::prose(Role::Plain, &why), ..working }.succeeded("Match");
        }
        let earlier = self.matching.term(self.link - 1);
        working.keyed(self.notation.signs([simplified(earlier), simplified(r), self.star]))
    }

    fn rule(&self) -> &'static str {
        let nullable = self.branches.begun.iter().filter(|token| token.before.nullable()).count();
        if self.branches.begun.is_empty() {
            "der x 0 = 0"
        } else if self.is_between_tokens() {
            "der x (r*) = (der x r) · r*,  where r is the sum of the rules"
        } else if nullable == 0 {
            "der x (r · s) = (der x r) · s,  if r is not nullable"
        } else if nullable == self.branches.begun.len() {
            "der x (r · s) = (der x r) · s + der x s,  if r is nullable"
        } else {
            "der x (r · s) = (der x r) · s,  and + der x s if r is nullable"
        }
    }

    fn call(&self) -> Line {
        let by = self.notation.character(self.by);
        Line::joined([styled![Plain "der"], by, styled![Plain term_name(self.link - 1)]], " ")
    }

    /// `der ';' r7 = 0 · RULES + 1 · RULES`, before it is simplified.
    fn instance(&self, width: usize) -> Line {
        let call = self.call();
        let results = self.branches.results();
        let star = self.notation.line(self.star);
        let sum = |star: &Line| {
            let skipped = usize::from(self.is_between_tokens());
            let products = results.iter().skip(skipped).take(MOST_ROWS).map(|&rest| {
                self.notation.argument(rest).and(Role::Operator, " · ").then(star.clone())
            });
            call.clone().and(Role::Plain, " = ").then(Line::joined(products, " + "))
        };
        let fits = |line: &Line| line.width(self.notation.glyphs) <= width;
        match [sum(&star), sum(&styled![Plain "s"])].into_iter().find(fits) {
            Some(line) if !results.is_empty() => line,
            Some(_) => call.and(Role::Plain, " = 0"),
            None => call
                .and(Role::Plain, ", from the rows above with s = ")
                .then(star)
                .and(Role::Plain, ", is"),
        }
    }

    fn reason(&self) -> Line {
        let by = self.notation.character(self.by).plain();
        let goes_on = self.branches.begun.iter().any(|token| !token.dies());
        let may_end = !self.branches.rules.is_empty();
        let mut sentence = match (self.new_tokens(), goes_on) {
            (Some(kinds), _) if self.is_between_tokens() => {
                format!("No token is under way, so {by} begins a new {kinds}")
            }
            (Some(kinds), true) => format!("{by} goes on with the token, or begins a new {kinds}"),
            (Some(kinds), false) => format!("The token has to end, and {by} begins a new {kinds}"),
            (None, true) if may_end => format!("No rule begins with {by}, so the token goes on"),
            (None, true) => format!("The token cannot end yet, so {by} has to go on with it"),
            (None, false) => format!("{by} neither goes on with a token nor begins one"),
        };
        let live = self.branches.results().into_iter().filter(|&rest| rest != zero()).count();
        if live > alternatives(simplified(self.matching.term(self.link))).len() {
            sentence.push_str("; equal branches merge");
        }
        styled![Plain sentence, Plain "."]
    }

    /// The rules that can begin with the character.
    fn new_tokens(&self) -> Option<String> {
        let rules = self.entry.rules.iter().zip(&self.branches.rules);
        let live = rules.filter(|(_, change)| !change.dies());
        let names: Vec<String> = live.map(|(rule, _)| rule.name.clone()).collect();
        match names.len() {
            0 => None,
            ..=RULES_NAMED => Some(either(&names)),
            count => Some(format!("token, by one of {count} rules")),
        }
    }

    /// Asks for the first row that takes the character, or else for the first row.
    pub fn question(&self) -> Option<Question> {
        let mut rows = self.branches.begun.iter().chain(&self.branches.rules);
        let change = rows.clone().find(|row| !row.dies()).or_else(|| rows.next())?;
        let written = |r: Regex| self.notation.line(r).plain();
        let prompt = format!(
            "The next character is {by}. What is der {by} {}, simplified?",
            self.notation.argument(change.before).plain(),
            by = self.notation.character(self.by).plain(),
        );
        let mut others = vec![zero(), one()];
        others.extend(alternatives(change.before).into_iter().take(1));
        others.extend(alternatives(change.after).into_iter().take(1));
        Some(Question::choice(&prompt, written(change.after), others.into_iter().map(written)))
    }
}
