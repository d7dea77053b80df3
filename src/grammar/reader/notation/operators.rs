//! Decides from the whole file whether it is EBNF, and which of its bare signs are operators.
//!
//! A file is EBNF if a sign is sure to be an operator, or if one is likely to be and the author
//! is not in the habit of leaving terminals bare. A sign that could be either gets a warning.

use super::Declared;
use super::candidates::{Candidate, Look, Side, is_closer, is_postfix};
use super::names::{EMPTY_ALONE, Names};
use super::outline::Outline;
use super::tokens::{Kind, Token};
use crate::source::Problem;
use crate::source::escape::cite;

const MOST_WARNINGS: usize = 3;

pub(super) struct Evidence {
    /// For each rule.
    candidates: Vec<Vec<Candidate>>,
    /// Of the terminals that would not need quotes: how many have them, and how many of those are signs.
    quoted: usize,
    quoted_signs: usize,
    /// The signs that have none, though they are no operators.
    bare_signs: usize,
    /// Does a comma join the parts of a sequence, as in ISO EBNF?
    has_commas: bool,
    has_wirths_arrow: bool,
}

/// Is it a sign that means nothing to any notation?
fn is_plain_sign(token: &Token) -> bool {
    let is_ours = token.text.contains(|c| "()[]{}*+?$%∅".contains(c))
        || EMPTY_ALONE.contains(&token.text.as_str());
    token.kind == Kind::Sign && !is_ours && !token.is_ellipsis()
}

impl Evidence {
    pub fn of(outline: &Outline, names: &Names, is_closed: bool) -> Evidence {
        let tokens = || outline.rules.iter().flat_map(|rule| &rule.rhs);
        let in_quotes = || tokens().filter(|token| token.kind == Kind::Quoted);
        let quoted: Names = in_quotes().map(|token| token.text.clone()).collect();
        let side = |rule| Side { rule, names, quoted: &quoted }.candidates();
        let candidates: Vec<Vec<Candidate>> = outline.rules.iter().map(side).collect();

        let needs_quotes = |token: &Token| {
            token.text.is_empty()
                || token.text.contains(|c| "|$'\"# ".contains(c))
                || names.contains(&token.text)
        };
        let by_choice = || in_quotes().filter(|token| !needs_quotes(token));
        let has_wirths_arrow = outline.weak_arrow.as_deref() == Some("=");
        let commas = tokens().filter(|token| token.is_sign(",")).count();
        let pairs = outline.rules.iter().flat_map(|rule| rule.rhs.windows(2));
        let side_by_side = pairs.filter(|two| two[0].is_operand() && two[1].is_operand()).count();
        let may_be_iso =
            quoted.contains(",") || ((has_wirths_arrow || is_closed) && !quoted.is_empty());
        let has_commas = may_be_iso && commas > 0 && commas >= side_by_side;
        let unlikely = candidates.iter().flatten().filter(|own| own.look <= Look::Unlikely).count();
        Evidence {
            quoted: by_choice().count(),
            quoted_signs: by_choice()
                .filter(|token| !token.text.contains(char::is_alphanumeric))
                .count(),
            bare_signs: unlikely + tokens().filter(|token| is_plain_sign(token)).count()
                - if has_commas { commas } else { 0 },
            candidates,
            has_commas,
            has_wirths_arrow,
        }
    }

    /// Are the signs that are terminals as a rule in quotes?
    fn is_tidy(&self) -> bool {
        self.bare_signs == 0 || self.quoted_signs > self.bare_signs
    }

    pub fn is_ebnf(&self) -> bool {
        let tells = |own: &Candidate| match (own.look, own.partner) {
            (Look::Sure, _) => true,
            (Look::Likely, None) => self.is_tidy() || self.has_wirths_arrow,
            (Look::Likely, Some(_)) => (self.is_tidy() && self.quoted > 0) || self.has_wirths_arrow,
            _ => false,
        };
        self.has_commas || self.candidates.iter().flatten().any(tells)
    }

    pub fn quotes_terminals(&self) -> bool {
        self.quoted > 0
    }

    /// For a file that is EBNF. Marks the operators, and warns of the signs that it leaves.
    pub fn mark(&self, outline: &mut Outline, declared: Declared) {
        let trusts_brackets = self.is_tidy() || self.has_wirths_arrow;
        for (rule, candidates) in outline.rules.iter_mut().zip(&self.candidates) {
            for &Candidate { at, partner, look } in candidates {
                let is_operator = match (look, declared) {
                    (Look::Never, _) => false,
                    (_, Declared::Ebnf) => true,
                    (Look::Likely, _) => partner.is_none() || trusts_brackets,
                    _ => look >= Look::Possible,
                };
                // A sign after a bracket is an operator only if that is.
                let follows_terminal = partner.is_none() && at > 0 && is_closer(&rule.rhs[at - 1]);
                if is_operator && !follows_terminal {
                    rule.rhs[at].kind = Kind::Operator;
                    rule.rhs[partner.unwrap_or(at)].kind = Kind::Operator;
                }
            }
            for comma in rule.rhs.iter_mut().filter(|token| self.has_commas && token.is_sign(",")) {
                comma.kind = Kind::Operator;
            }
        }
        let warnings = self.strays(outline);
        outline.warnings.extend(warnings);
        for rule in &mut outline.rules {
            rule.rhs.retain(|token| token.kind != Kind::Operator || token.text != ",");
        }
    }

    fn strays(&self, outline: &Outline) -> Vec<Problem> {
        let mut strays = Vec::new();
        for (rule, candidates) in outline.rules.iter().zip(&self.candidates) {
            let could_be_operator =
                |own: &&Candidate| own.look > Look::Never || !is_postfix(&rule.rhs[own.at]);
            let others = rule
                .rhs
                .iter()
                .filter(|token| is_plain_sign(token) && self.quoted_signs > self.bare_signs);
            strays.extend(
                candidates
                    .iter()
                    .filter(could_be_operator)
                    .map(|own| &rule.rhs[own.at])
                    .chain(others),
            );
        }
        let mut seen = Names::default();
        let firsts = strays
            .into_iter()
            .filter(|token| token.kind == Kind::Sign && seen.insert(token.text.clone()));
        let warning = |token: &Token| {
            let message = format!(
                "this {} is read as a terminal, though the file is EBNF",
                cite(&token.text)
            );
            Problem::warning(token.span, message)
                .hint("put each terminal in quotes, or add the line `%ebnf`")
        };
        firsts.take(MOST_WARNINGS).map(warning).collect()
    }

    /// For a file that is not EBNF: the first sign that looks as if it were.
    pub fn doubt(&self, outline: &Outline, names: &Names) -> Option<Problem> {
        let rules = outline.rules.iter().zip(&self.candidates);
        let mut all =
            rules.flat_map(|(rule, candidates)| candidates.iter().map(move |own| (rule, own)));
        let (rule, own) = all.find(|&(rule, own)| match (own.look, own.partner) {
            (Look::Sure, _) | (Look::Possible, Some(_)) => true,
            // Not in `S -> SS+ | SS*`.
            (Look::Likely, None) => rule.rhs[own.at - 1].text != rule.lhs[0].text,
            (Look::Likely, Some(closer)) => {
                self.bare_signs == 0 || is_tail(&rule.rhs, own.at, closer, names)
            }
            _ => false,
        })?;
        let token = &rule.rhs[own.at];
        let message = format!("this {} is read as a terminal, and not as EBNF", cite(&token.text));
        Some(Problem::warning(token.span, message).hint("the line `%ebnf` or `%bnf` decides"))
    }

    pub fn has_brackets(&self) -> bool {
        self.candidates.iter().flatten().any(|own| own.partner.is_some())
    }
}

/// Are the brackets like those of `term { + term }` or `stmt [ else stmt ]`?
fn is_tail(tokens: &[Token], opener: usize, closer: usize, names: &Names) -> bool {
    let (Some(before), [first, .., last]) = (tokens[..opener].last(), &tokens[opener + 1..closer])
    else {
        return false;
    };
    let is_short = closer - opener <= "{ + term }".split(' ').count();
    before.is_operand()
        && (before.text == last.text
            || (is_short && !first.names(names) && last.names(names) && before.names(names)))
}
