//! The DFA of derivatives (Brzozowski 1964). A state is what is left to match.
//!
//! ```text
//! start      the pattern
//! r on c     simp (der c r), where a term that matches nothing is the dead state
//! r accepts  if nullable r
//! ```
//!
//! Full simplification leaves a term finitely many derivatives, so the construction ends.

use std::rc::Rc;

use super::construction::Construction;
use crate::regex::derivative::der;
use crate::regex::simplify::Simp;
use crate::regex::{Alphabet, Regex, TermBudget, language};

pub(crate) fn from_derivatives(pattern: Regex, alphabet: &Rc<Alphabet>) -> Construction<Regex> {
    let mut budget = TermBudget::default();
    let next = |r: &Regex, c| {
        let derivative = budget.spend(|| Simp::Full.apply(der(c, *r)).term)?;
        Ok(if language::is_empty(derivative)? { None } else { Some(derivative) })
    };
    let is_accepting = |r: &Regex| r.nullable();
    Construction::explore(alphabet, pattern, next, is_accepting)
}
