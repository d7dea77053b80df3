//! What stands under the panes.

use super::text::{Line, Role, styled};
use crate::source::Problem;

/// The equation that fired, and one plain sentence on why.
#[derive(Clone, Default)]
pub(crate) struct Explanation {
    pub rule: Line,
    pub why: Line,
}

impl Explanation {
    pub fn new(rule: impl AsRef<str>, why: impl AsRef<str>) -> Explanation {
        Explanation::styled(styled![Rule rule], why)
    }

    pub fn styled(rule: Line, why: impl AsRef<str>) -> Explanation {
        Explanation { rule, why: Line::prose(Role::Plain, why.as_ref()) }
    }

    pub fn verdict(good: bool, rule: &str, why: impl AsRef<str>) -> Explanation {
        Explanation::styled(
            if good { styled![Good "✓ ", Good rule] } else { styled![Bad "✗ ", Bad rule] },
            why,
        )
    }

    pub fn problem(problem: &Problem) -> Explanation {
        let hint = problem.hint.as_ref().map(|hint| format!("Hint: {hint}"));
        Explanation::verdict(false, &problem.headline(), hint.unwrap_or_default())
    }
}

impl From<Explanation> for super::working::Commentary {
    fn from(Explanation { rule, why }: Explanation) -> Self {
        super::working::Remark { headline: rule, more: why }.into()
    }
}
