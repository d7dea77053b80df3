//! The sheet for rectifying a value: the simplifications that it goes through, each with the
//! function that undoes it, and those functions put together.

use super::clauses::undoing_function;
use super::names::{derivative_name, function_name, rectified_name, term_name, value_name};
use super::sheet::{Extent, Page, Sheet};
use super::shorthand::Shorthand;
use super::simplifying::{equations, in_columns, rewritten, shorthand};
use super::terms::Style;
use crate::present::kit::sign::Sign;
use crate::present::kit::text::{Line, Role, styled};
use crate::present::kit::working::Working;
use crate::regex::one;
use crate::regex::simplify::{Rule, Simp, Undoing};
use crate::regex::value::Shape;
use crate::timeline::matching::Injection;

/// An outline shows at most so many rewrites.
const OUTLINED_REWRITES: usize = 3;

/// How much of the value the working follows.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reach {
    Whole,
    /// Only the part that the outermost rewrite is undone in.
    Part,
}

struct Rectification<'a> {
    step: &'a Injection,
    /// The link of the value that is rectified.
    later: usize,
    undoings: Vec<Undoing>,
    page: Page<'a>,
}

/// The value of the link after `link`, made into one for the derivative as it first came.
pub(super) fn rectification(step: &Injection, link: usize, simp: Simp, page: Page) -> Sheet {
    let undoings = simp.undoings(step.derivation.raw, &step.rectified);
    let all = undoings.len();
    let own = Rectification { step, later: link + 1, undoings, page };
    page.fitted(step.derivation.raw.size(), |extent| {
        if extent < Extent::Outline {
            return own.sheet(extent, all, Reach::Whole);
        }
        let attempts = [
            (OUTLINED_REWRITES, Reach::Whole),
            (1, Reach::Whole),
            (OUTLINED_REWRITES, Reach::Part),
        ];
        let mut sheets = attempts.into_iter().map(|(most, reach)| own.sheet(extent, most, reach));
        sheets.find(|sheet| page.holds(sheet)).unwrap_or_else(|| own.sheet(extent, 1, Reach::Part))
    })
}

/// Explains any `f3(v3)` by the one of this link.
pub(super) fn function_sign(link: usize) -> Sign {
    Sign::numbered(
        "f",
        &rectified_name(link),
        format!("{} as a value for the unsimplified derivative", value_name(link)),
    )
}

impl Rectification<'_> {
    /// With the `most` outermost rewrites.
    fn sheet(&self, extent: Extent, most: usize, reach: Reach) -> Sheet {
        let Rectification { step, later, page, .. } = *self;
        let shown = &self.undoings[..most.min(self.undoings.len())];
        let shorthand = self.shorthand(extent, shown, reach);
        let style = shorthand.style();
        let raw_name = derivative_name(step.derivation.by, later - 1, page.glyphs);

        let mut rows = Vec::new();
        if extent < Extent::Shallow {
            let raw = style.regex(step.derivation.raw).line();
            rows.push(raw_name.clone().and(Role::Heading, " = ").then(raw));
            let simple = style.regex(step.derivation.simplified.term).line();
            rows.push(styled![Heading term_name(later), Heading " = "].then(simple));
        }
        let cells = shown.iter().enumerate().map(|(index, undoing)| {
            let rewrite = Line::blanks(2 * undoing.depth).then(rewritten(&undoing.rewrite, style));
            (rewrite, styled![Faint "undone by ", Rule self.undone_by(index)])
        });
        rows.extend(in_columns(cells, page));
        if self.undoings.len() > shown.len() {
            rows.push(styled![Faint format!("and {} more", self.undoings.len() - shown.len())]);
        }

        let why = format!(
            "{} is a value for {}, and inj needs one for {}, unsimplified.",
            value_name(later),
            term_name(later),
            raw_name.plain()
        );
        let inner = |applied: &str, part: &str| {
            Sign::new(
                &page.letters.rule(applied),
                page.letters.rule(&format!("the rows below, applied to {part}")),
            )
        };
        let signs =
            [inner("f(v)", "v"), inner("g(Empty)", "the value for 1"), function_sign(later)];
        let working = Working::new(self.rule(), "", why).keyed(shorthand.signs()).keyed(signs);
        Sheet {
            title: ("Undoing", "each simplification on the value's path; the rest of it stays"),
            rows,
            working: Working { here: self.instance(style, reach), ..working },
        }
    }

    fn shorthand(&self, extent: Extent, shown: &[Undoing], reach: Reach) -> Shorthand<'_> {
        let Injection { derivation, later, rectified } = self.step;
        let rewrites = shown.iter().map(|undoing| &undoing.rewrite);
        let mut shorthand = shorthand(derivation, rewrites, extent, self.page);
        match (reach, shown.first().map(|outermost| outermost.value.shape())) {
            (Reach::Whole, _) if extent >= Extent::Named => shorthand.name_kept(later, rectified),
            (Reach::Part, Some(Shape::Left(inner) | Shape::Right(inner))) => {
                shorthand.name_value(inner);
            }
            (Reach::Part, Some(Shape::Seq(first, second))) => {
                shorthand.name_value(first);
                shorthand.name_value(second);
            }
            _ => {}
        }
        shorthand
    }

    fn rule(&self) -> String {
        let Some(outermost) = self.undoings.first() else {
            return self.page.letters.rule("f makes a value v for simp r into a value f(v) for r");
        };
        let equation = equations(&outermost.rewrite.rules, self.page);
        format!("{equation}  is undone by  {}", self.undone_by(0))
    }

    fn instance(&self, style: Style, reach: Reach) -> Vec<Line> {
        let Injection { later, rectified, .. } = self.step;
        let function = function_name(self.later);
        let applied = |v: Line| styled![Rule function, Faint "("].then(v).and(Role::Faint, ")");
        let head = applied(styled![Heading value_name(self.later)]);
        if reach == Reach::Part {
            let Some(Undoing { rewrite, value, .. }) = self.undoings.first() else {
                return vec![head.and(Role::Faint, " differs only deep inside")];
            };
            let part = style.argument(rewrite.before).line();
            let start = styled![Faint "in "].then(head).and(Role::Faint, ", the part for ");
            return vec![start.then(part).and(Role::Faint, " is ").then(style.value(value).line())];
        }
        let lambda = style.rectification(later, rectified, self.page.letters);
        let sides = [head, applied(style.value(later).line()), style.value(rectified).line()];
        let mut lines = vec![styled![Rule function, Heading " = "].then(lambda)];
        lines.extend(self.page.equation(sides));
        lines
    }

    /// The function for one rewrite. It calls `f` only if there is something to undo further in.
    fn undone_by(&self, index: usize) -> String {
        let Undoing { rewrite, depth, value } = &self.undoings[index];
        let mut function = undoing_function(&rewrite.rules).to_string();
        // The 1 that was dropped may itself have come of a simplification.
        let dropped = match (&rewrite.rules[..], value.shape()) {
            ([Rule::OneTimes], Shape::Seq(one, _)) | ([Rule::TimesOne], Shape::Seq(_, one)) => {
                Some(one)
            }
            _ => None,
        };
        if dropped.is_some_and(|one| !matches!(one.shape(), Shape::Empty)) {
            function = function.replace("Empty", "g(Empty)");
        }
        // Those rewrites that made the 1 change nothing in `v`.
        let further_in = self.undoings[index + 1..].iter().take_while(|next| next.depth > *depth);
        let mut parts = further_in.filter(|next| next.depth == depth + 1);
        if parts
            .any(|part| dropped.is_none() || part.rewrite.after != one() || rewrite.after == one())
        {
            self.page.letters.rule(&function)
        } else {
            self.page.letters.rule(&function.replace("f(v)", "v"))
        }
    }
}
