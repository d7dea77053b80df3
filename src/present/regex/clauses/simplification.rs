//! The rules of simplification as they are shown, and the functions that undo them.

use crate::regex::simplify::{Rule, Simplified};

pub(crate) fn simplification_equation(rule: Rule) -> &'static str {
    match rule {
        Rule::TimesZero => "r · 0 = 0",
        Rule::ZeroTimes => "0 · r = 0",
        Rule::TimesOne => "r · 1 = r",
        Rule::OneTimes => "1 · r = r",
        Rule::PlusZero => "r + 0 = r",
        Rule::ZeroPlus => "0 + r = r",
        Rule::Duplicate => "r + r = r",
        Rule::LaterDuplicate => "r + … + r = r + …",
        Rule::Flatten => "(r + s) + t = r + (s + t)",
        Rule::NoRounds => "r{0} = 1",
        Rule::JoinCounts => "y{n} + y{n+1} = y{n,n+1}",
        Rule::Covered => "r + s = r if s only has narrower counts",
        Rule::NotEverything => "~r = 0 if r matches every string",
    }
}

/// The equations that a simplification used.
pub(crate) fn simplification_equations(simplified: &Simplified) -> Vec<&'static str> {
    simplified.rules().map(simplification_equation).collect()
}

/// The rectification for one rewrite by these rules, in which `f` rectifies the part that was kept.
/// That of a list of branches depends on the branch.
pub(crate) fn undoing_function(rules: &[Rule]) -> Option<&'static str> {
    match rules {
        [Rule::ZeroPlus] => Some("λv. Right(f(v))"),
        [Rule::PlusZero | Rule::Duplicate] => Some("λv. Left(f(v))"),
        [Rule::OneTimes] => Some("λv. Seq(Empty, f(v))"),
        [Rule::TimesOne] => Some("λv. Seq(f(v), Empty)"),
        [Rule::NoRounds] => Some("λv. Stars[]"),
        _ => None,
    }
}
