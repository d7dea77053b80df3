//! Reads the grammar out of a yacc, bison, ocamlyacc or menhir file, with its actions.
//!
//! ```text
//! file ::= declarations %% rules [ %% code ]
//! ```

mod declarations;
mod menhir;
mod numbers;
mod rules;
mod tokens;

use rustc_hash::FxHashSet;

use self::declarations::Declared;
use self::tokens::Tokens;
use super::draft::Draft;
use crate::grammar::Settling;
use crate::grammar::action::Dialect;
use crate::host_language::Host;
use crate::source::escape::cite;
use crate::source::{Problem, Result};

/// The tokens that need no declaration.
const BUILT_IN: [&str; 4] = ["error", "YYEOF", "YYUNDEF", "YYerror"];

pub(super) fn read(text: &str, host: Host) -> Result<Draft> {
    let mut draft = Draft::default();
    let mut tokens = Tokens::new(text, host);
    let mut declared: Declared = BUILT_IN.into_iter().map(String::from).collect();
    declarations::section(&mut tokens, &mut draft, &mut declared)?;
    draft.dialect = match host {
        Host::OCaml => Dialect::OCaml,
        Host::C => Dialect::C(numbers::numbers(tokens.read_so_far())),
    };
    let manner = match host {
        Host::C => {
            rules::section(&mut tokens, &mut draft, &mut declared)?;
            draft.end_tokens.push("YYEOF".into());
            "read as yacc"
        }
        Host::OCaml if menhir::section(&mut tokens, &mut draft)? => "read as menhir",
        Host::OCaml => {
            draft.settling = Settling::Ocamlyacc;
            "read as ocamlyacc"
        }
    };
    draft.manner = manner.into();
    part_characters_from_aliases(text, &mut draft);
    check_names(&draft, &declared)?;
    Ok(draft)
}

/// `'+'` is a token of its own, even where `"+"` stands for another.
fn part_characters_from_aliases(text: &str, draft: &mut Draft) {
    let in_rules =
        draft.rules.iter_mut().flat_map(|rule| rule.rhs.iter_mut().chain(&mut rule.prec));
    for word in in_rules.chain(draft.levels.iter_mut().flat_map(|level| &mut level.tokens)) {
        if word.quoted
            && text[word.span.range()].starts_with('\'')
            && draft.aliases.contains_key(&word.name)
        {
            word.name = format!("'{}'", word.name);
        }
    }
}

/// Each bare name must either be declared as a token or have rules, and not both.
fn check_names(draft: &Draft, declared: &Declared) -> Result<()> {
    let defined: FxHashSet<&String> = draft.rules.iter().map(|rule| &rule.head().name).collect();
    let mut errors = Vec::new();
    let mut unknown = FxHashSet::default();
    for rule in &draft.rules {
        let lhs = rule.head();
        if declared.contains(&lhs.name) && unknown.insert(&lhs.name) {
            errors.push(Problem::at(
                lhs.span,
                format!("{} is a token, so it cannot have rules", cite(&lhs.name)),
            ));
        }
        for word in &rule.rhs {
            if !word.quoted
                && !defined.contains(&word.name)
                && !declared.contains(&word.name)
                && unknown.insert(&word.name)
            {
                let message =
                    format!("{} is not declared as a token and has no rules", cite(&word.name));
                errors.push(Problem::at(word.span, message));
            }
        }
    }
    Problem::of_all(errors)
}
