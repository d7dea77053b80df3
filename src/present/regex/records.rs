//! The sheet for the environment: the records of the finished value, each with its text.

use super::sheet::{Extent, Page, Sheet};
use super::simplifying::in_columns;
use super::terms::flattened;
use crate::present::kit::text::{Line, Role, styled};
use crate::present::kit::working::Working;
use crate::regex::value::Value;

/// Records are looked for among so many constructors.
const SEARCHED_CONSTRUCTORS: usize = 100_000;
/// No screen has room for more records, and an outline shows only the first few.
const MOST_RECORDS: usize = 30;
const OUTLINED_RECORDS: usize = 4;
/// So many characters are shown of the text of a record.
const LONGEST_TEXT: usize = 20;

pub(super) fn environment(value: &Value, page: Page) -> Sheet {
    let records: Vec<_> = value.env(SEARCHED_CONSTRUCTORS).take(MOST_RECORDS + 1).collect();
    let rule = page.letters.rule("env Rec(name, v) = (name, the characters in v) :: env v");
    let why = "Every other constructor passes on the records inside it, from left to right.";
    page.fitted(0, |extent| {
        let is_outline = extent == Extent::Outline;
        let most = if is_outline { OUTLINED_RECORDS } else { MOST_RECORDS };
        let shown = &records[..most.min(records.len())];
        let mut shorthand = page.shorthand();
        if is_outline {
            for (_, inner) in shown {
                shorthand.name_value(inner);
            }
        }
        let style = shorthand.style();
        let pair = |&(name, inner): &(&str, &Value)| {
            let text = flattened(inner, LONGEST_TEXT, page.glyphs);
            styled![Faint "(", Keyword name, Faint ", ", Literal text, Faint ")"]
        };

        let mut rows = Vec::new();
        if !is_outline {
            rows.push(styled![Heading "v1 = "].then(style.value(value).line()));
        }
        if extent != Extent::Shallow {
            let cells = shown.iter().map(|record| {
                let written = style.value(&Value::rec(record.0, record.1.clone())).line();
                (written, styled![Faint "gives "].then(pair(record)))
            });
            rows.extend(in_columns(cells, page));
        }
        let mut pairs: Vec<Line> = shown.iter().map(pair).collect();
        if records.len() > shown.len() {
            pairs.push(styled![Faint "and more"]);
        }
        let list = styled![Faint "["].then(Line::joined(pairs, ", ")).and(Role::Faint, "]");
        let here = styled![Rule "env ", Heading "v1 = "].then(list);
        let working = Working::new(&rule, here, why).keyed(shorthand.signs());
        Sheet { title: ("Records", "of v1"), rows, working }
    })
}
