use proptest::prelude::Strategy;
use proptest::{array, prop_assert_eq, proptest, sample};

use super::Style;
use crate::present::kit::glyphs::Glyphs;
use crate::property::seeded;
use crate::regex::compare::telling_string;
use crate::regex::oracle::{pattern, terms};
use crate::regex::syntax::{Context, Syntax, read};
use crate::regex::{CharSet, Names, Regex, alt, chr, literal, seq, set};
use crate::source::cursor::Cursor;

/// Characters that mean something in a pattern, or cannot be seen.
fn awkward() -> impl Strategy<Value = char> + Clone {
    let all = "AL01 '\"\\[]^-+·ε∅⁺|.*(){}~$:x\n\0é\u{202e}\u{10ffff}";
    sample::select(all.chars().collect::<Vec<_>>())
}

fn read_back(style: Style, r: Regex) -> Regex {
    let text: String = style.regex_into(r);
    let context = Context { syntax: Some(Syntax::Math), ..Context::default() };
    read(Cursor::new(&text), context).unwrap_or_else(|problem| panic!("{text}: {problem}")).regex
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn printing_then_reading_gives_the_term_back(
        first in awkward(),
        word in array::uniform3(awkward()),
        members in array::uniform3(awkward()),
        inner in terms(4),
    ) {
        let members = CharSet::of(&String::from_iter(members));
        let sets = alt(set(members.complement()), seq(set(members), set(CharSet::default())));
        let r = seq(chr(first), alt(seq(literal(&String::from_iter(word)), inner), sets));
        prop_assert_eq!(read_back(Style::full(Glyphs::Unicode), r), r);

        // A run in quotes hides how it is bracketed, so folding keeps only the language.
        let folded = read_back(Style::folded(&Names::default(), usize::MAX, Glyphs::Unicode), r);
        prop_assert_eq!(telling_string(folded, r).unwrap(), None);
    }
}

#[test]
fn folding_uses_names_and_quotes_and_drops_brackets() {
    let names = Names::from_iter([(pattern("[0-9]"), "DIGIT".into())]);
    let r = pattern("ead[0-9]*|x|y");
    let folded: String = Style::folded(&names, usize::MAX, Glyphs::Unicode).regex_into(r);
    assert_eq!(folded, "\"ead\" · DIGIT* + x + y");
    let full: String = Style::full(Glyphs::Unicode).regex_into(r);
    assert_eq!(full, "(e · (a · (d · [0-9]*))) + (x + y)");
}
