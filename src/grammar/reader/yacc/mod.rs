//! Reads the grammar out of a yacc, bison or ocamlyacc file, with its actions.
//!
//! ```text
//! file ::= declarations %% rules [ %% code ]
//! ```

mod declarations;
mod numbers;
mod rules;
mod tokens;

use rustc_hash::FxHashSet;

use self::declarations::Declared;
use self::tokens::Tokens;
use super::draft::Draft;
use crate::grammar::action::Dialect;
use crate::host_language::Host;
use crate::source::escape::cite;
use crate::source::{Problem, Result};

/// The tokens that need no declaration.
const BUILT_IN: [&str; 4] = ["error", "YYEOF", "YYUNDEF", "YYerror"];

pub(super) fn read(text: &str, host: Host) -> Result<Draft> {
    let mut draft = Draft::default();
    draft.manner = match host {
        Host::OCaml => "read as ocamlyacc",
        Host::C => "read as yacc",
    }
    .into();
    let mut tokens = Tokens::new(text, host);
    let mut declared: Declared = BUILT_IN.into_iter().map(String::from).collect();
    declarations::section(&mut tokens, &mut draft, &mut declared)?;
    draft.dialect = match host {
        Host::OCaml => Dialect::OCaml,
        Host::C => Dialect::C(numbers::numbers(tokens.read_so_far())),
    };
    rules::section(&mut tokens, &mut draft, &mut declared)?;
    check_names(&draft, &declared)?;
    Ok(draft)
}

/// Each bare name must either be declared as a token or have rules, and not both.
fn check_names(draft: &Draft, declared: &Declared) -> Result<()> {
    let defined: FxHashSet<&String> = draft.rules.iter().map(|rule| &rule.head().name).collect();
    for rule in &draft.rules {
        let lhs = rule.head();
        if declared.contains(&lhs.name) {
            let message = format!("{} is a token, so it cannot have rules", cite(&lhs.name));
            return Err(Problem::at(lhs.span, message));
        }
        for word in &rule.rhs {
            if !word.quoted && !defined.contains(&word.name) && !declared.contains(&word.name) {
                let name = cite(&word.name);
                let message = format!("{name} is not declared as a token and has no rules");
                return Err(Problem::at(word.span, message));
            }
        }
    }
    Ok(())
}
