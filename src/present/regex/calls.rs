//! The sheet for a call of `der`, `nullable`, `mkeps` or `inj`, and the calls behind it.

use super::clauses::Call;
use super::sheet::{Extent, Page, Sheet};
use super::shorthand::Shorthand;
use super::terms::{Style, flattened};
use crate::present::kit::pane::Detail;
use crate::present::kit::text::{Line, Mark, Role, styled};
use crate::present::kit::working::Working;
use crate::regex::Kind;
use crate::regex::derivative::{der, inj};
use crate::source::escape::counted;

/// No screen has room for more calls.
const MOST_ROWS: usize = 40;
/// Enter goes through so many.
const MOST_OPENED: usize = 200;
/// The deepest call that is indented further than its caller.
const DEEPEST_INDENTED: usize = 12;
/// So many characters are shown of what a value matched.
const LONGEST_TEXT: usize = 20;

/// The size of the largest term that a call has to do with.
pub(super) fn size(call: &Call) -> usize {
    match call {
        Call::Der(c, r) => r.size().max(der(*c, *r).size()),
        _ => call.term().size(),
    }
}

/// `head` says what the call is in the names of the chain, as in `r3 = der b r2`.
pub(super) fn sheet(call: &Call, head: &Line, extent: Extent, page: Page) -> Sheet {
    let shorthand = shorthand(call, extent, page);
    let style = shorthand.style();
    let mut sides = vec![head.clone(), call.written(style)];
    sides.extend(call.right_side(style));
    let result = call.result(style);
    let is_whole = extent < Extent::Outline || page.has_room_for(&result);
    if is_whole || call.inner_calls().is_empty() {
        sides.push(result);
    } else {
        sides.push(described(call, page));
    }
    let working = call.working(style, page.letters).keyed(shorthand.signs());
    let rows = inner_calls(call, extent);
    let caption = match extent {
        Extent::Shallow | Extent::Outline => "Enter shows the calls that these make",
        _ if rows.iter().any(|(depth, _)| *depth > 0) => {
            "each with the calls that it makes under it"
        }
        _ => "",
    };
    let mut lines = Vec::new();
    let mut stated = vec![call.clause().equation];
    for (depth, inner) in &rows {
        lines.push(row(inner, *depth, style, extent, page));
        let equation = inner.clause().equation;
        let is_wanted = match inner {
            _ if inner.passes_over_a_part() => extent < Extent::Outline,
            Call::Inj(..) if extent == Extent::Everything => !inner.inner_calls().is_empty(),
            _ => extent < Extent::Shallow && is_extended(inner),
        };
        if is_wanted && !stated.contains(&equation) {
            stated.push(equation);
            let rule = page.letters.rule(equation);
            lines.push(Line::blanks(2 * (depth + 1)).then(styled![Faint "by ", Faint rule]));
        }
    }
    Sheet {
        title: ("Inner calls", caption),
        rows: lines,
        working: Working { here: page.equation(sides), ..working },
    }
}

/// Is its clause one of those that the lecture leaves as an exercise?
fn is_extended(call: &Call) -> bool {
    matches!(call.term().kind(), Kind::Plus(_) | Kind::Opt(_) | Kind::Repeat(..) | Kind::Not(_))
}

fn shorthand<'a>(call: &Call, extent: Extent, page: Page<'a>) -> Shorthand<'a> {
    let mut shorthand = page.shorthand();
    let r = call.term();
    match (extent, call) {
        (Extent::Everything | Extent::Exact, _) => return shorthand,
        (Extent::Outline, _) => shorthand.name_parts(r),
        (_, Call::Der(c, _)) => shorthand.name_repeated(page.pattern, &[r, der(*c, r)]),
        _ => shorthand.name_repeated(page.pattern, &[r]),
    }
    if let Call::Inj(_, c, v) = call {
        shorthand.name_kept(v, &inj(r, *c, v));
        if extent == Extent::Outline
            && let Some(Call::Inj(_, _, inner)) = call.inner_calls().last()
        {
            shorthand.name_value(inner);
        }
    }
    shorthand
}

/// The calls under `outermost` that get a row, each once and with its depth.
fn inner_calls(outermost: &Call, extent: Extent) -> Vec<(usize, Call)> {
    let mut rows: Vec<(usize, Call)> = Vec::new();
    let mut pending: Vec<_> = outermost.inner_calls().into_iter().rev().map(|c| (0, c)).collect();
    while rows.len() < MOST_ROWS
        && let Some((depth, call)) = pending.pop()
    {
        let inner = call.inner_calls();
        let is_mkeps_of_inj = matches!((outermost, &call), (Call::Inj(..), Call::Mkeps(_)));
        let is_trivial = inner.is_empty() && extent > Extent::Everything && !is_mkeps_of_inj;
        if depth > 0 && (is_trivial || rows.iter().any(|(_, earlier)| *earlier == call)) {
            continue;
        }
        if extent < Extent::Shallow {
            pending.extend(inner.into_iter().rev().map(|inner| (depth + 1, inner)));
        }
        rows.push((depth, call));
    }
    rows
}

/// A call and its result, with the right side of its clause between them if there is room.
fn row(call: &Call, depth: usize, style: Style, extent: Extent, page: Page) -> Line {
    let start = Line::blanks(2 * depth.min(DEEPEST_INDENTED)).then(call.written(style));
    let equals = |left: &Line, right| left.clone().and(Role::Heading, " = ").then(right);
    let fits = |line: &Line| line.width(page.glyphs) <= page.row_width();
    let result = call.result(style).marked(Mark::None);
    let short = equals(&start, result.clone());
    if extent == Extent::Outline {
        return if fits(&short) { short } else { equals(&start, described(call, page)) };
    }
    match call.right_side(style).map(|right| equals(&equals(&start, right), result)) {
        Some(long) if fits(&long) => long,
        _ => short,
    }
}

/// What can be said of a result that is too large to write.
fn described(call: &Call, page: Page) -> Line {
    let words = match call {
        Call::Der(c, r) => format!("a term with {}", counted(der(*c, *r).size(), "constructor")),
        Call::Inj(r, c, v) => {
            format!("a value for {}", flattened(&inj(*r, *c, v), LONGEST_TEXT, page.glyphs))
        }
        Call::Mkeps(_) => "a value for the empty string".into(),
        Call::Nullable(r) => r.nullable().to_string(),
    };
    styled![Faint words]
}

/// What Enter opens: every call in the order in which it is made, each with its working.
pub(super) fn detail(outermost: &Call, page: Page) -> Detail {
    let mut parts = Vec::new();
    for (depth, call) in outermost.unfolded(MOST_OPENED) {
        let is_small = page.has_room_for(&call.written(page.shorthand().style()));
        let extent = if is_small { Extent::Exact } else { Extent::Outline };
        let shorthand = shorthand(&call, extent, page);
        let working = call.working(shorthand.style(), page.letters).keyed(shorthand.signs());
        // Stand-ins hold for one call only, so the list has the start of the call itself.
        let row = row(&call, depth, page.shorthand().style(), Extent::Exact, page);
        let lines = vec![row.clipped(page.row_width(), page.glyphs)];
        parts.push((lines, Some(working.keyed(page.signs.to_vec()).into())));
    }
    Detail { title: "Every call".into(), parts }
}
