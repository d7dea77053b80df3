//! The words that may be no symbols at all: a `$` for the end, and a word such as `EMPTY` for ε.

use indexmap::IndexMap;

use super::names::{Names, is_empty_word};
use crate::grammar::reader::draft::{Draft, DraftRule, Word};
use crate::source::escape::cite;
use crate::source::{Problem, Result};

/// A word for ε is that, if it is a whole alternative of several nonterminals and stands nowhere
/// else. So is a lone `$`, which cannot be a terminal.
pub(super) fn settle_empty_words(draft: &mut Draft, names: &Names) {
    let mut uses: IndexMap<String, Vec<&DraftRule>> = IndexMap::new();
    for rule in &draft.rules {
        let bare = rule.rhs.iter().filter(|word| !word.quoted && !names.contains(&word.name));
        for word in bare.filter(|word| is_empty_word(&word.name) || word.name == "$") {
            uses.entry(word.name.clone()).or_default().push(rule);
        }
    }
    let mut empty = Names::default();
    for (word, rules) in uses {
        let has_several = rules.iter().any(|rule| rule.head().name != rules[0].head().name);
        let is_no_end_marker = word == "$" && rules[0].head().name != draft.rules[0].head().name;
        if rules.iter().all(|rule| rule.rhs.len() == 1) && (has_several || is_no_end_marker) {
            let message = format!("{} is read as the empty alternative", cite(&word));
            let hint = "write `ε` for that, and a terminal in quotes";
            draft.warnings.push(Problem::warning(rules[0].span, message).hint(hint));
            empty.insert(word);
        }
    }
    for rule in &mut draft.rules {
        rule.rhs.retain(|word| word.quoted || !empty.contains(&word.name));
    }
}

/// A `$` that ends a rule of the start symbol is no symbol, unless more could follow it.
pub(super) fn settle_end_markers(draft: &mut Draft) -> Result<()> {
    let Some(start) = draft.rules.first().map(|rule| rule.head().name.clone()) else {
        return Ok(());
    };
    let is_nested = draft.rules.iter().flat_map(|rule| &rule.rhs).any(|word| word.is(&start));
    let mut errors = Vec::new();
    let mut kept = None;
    for rule in &mut draft.rules {
        if rule.head().name == start
            && let Some(marker) = rule.rhs.pop_if(|last| last.is("$"))
            && is_nested
        {
            kept.get_or_insert(marker.span);
            rule.rhs.push(Word { quoted: true, ..marker });
        }
        if let Some(dollar) = rule.rhs.iter().find(|word| word.is("$")) {
            let hint = "for a terminal, put it in quotes: '$'";
            errors.push(
                Problem::at(dollar.span, "`$` is the end marker, and can only end the start rule")
                    .hint(hint),
            );
        }
    }
    if let Some(span) = kept {
        let message =
            "this `$` is read as a terminal, since the start symbol is also on a right side";
        draft.warnings.push(
            Problem::warning(span, message)
                .hint("for the end marker, take it out: it is added anyway"),
        );
    }
    Problem::of_all(errors)
}
