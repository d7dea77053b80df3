//! Trees, table-driven parses and conflicts of grammars that are not in the gallery.

use super::super::open;
use super::assert_stages_checkable;
use crate::present::subject::Subject;
use crate::tui::state::App;

const STATEMENTS: &str = "%nonassoc less\n%left plus\n\
    statement -> if expression then statement else statement | if expression then statement\n\
    | name gets expression | begin statements end\n\
    statements -> statement | statements ; statement\n\
    expression -> expression plus expression | expression less expression | name | number";
const LONG_INPUT: &str = "begin if name less number then if name then name gets name plus number \
    plus name else name gets number ; name gets name ; name gets number end";

const SUBJECTS: [(&str, &str, &str); 10] = [
    ("lists", "L -> [ I ] | x\nI -> L R | ε\nR -> , L R | ε", "[ x , [ ] , x ]"),
    ("digits", "%right -\ne -> e - e | 1 | 2 | 3", "1 - 2 - 3"),
    ("rejected", "A -> t A B | ε\nB -> w", "t w w"),
    ("foreign", "S -> a S b | c", "a ? b"),
    ("cycle", "S -> S S | S | a", "a a"),
    ("endless", "S -> A S a | B\nA -> ε\nB -> ε", "a"),
    ("comparisons", "%nonassoc <\nE -> E < E | n", "n < n < n"),
    ("statements", STATEMENTS, LONG_INPUT),
    ("copies", "S -> a S B c | a b c\nc B -> B c\nb B -> b b", "aabbcc"),
    ("no copy", "S -> a S B c | a b c\nc B -> B c\nb B -> b b", "abbc"),
];

fn grammar(text: &str, input: &str) -> App {
    open(Subject::Grammar, "t.grammar", text, input)
}

#[test]
fn every_step_of_writing_out_ebnf_can_be_checked() {
    let text =
        "call ::= name '(' (argument (',' argument)*)? ')'\nargument ::= [0-9]+ | (call | name)";
    assert_stages_checkable(|stage| stage == "Grammar", [("calls", grammar(text, ""))]);
}

#[test]
fn every_step_of_a_parse_can_be_checked_under_each_kind_of_table() {
    let stages = ["Trees", "Parse", "Conflicts", "Derivation"];
    for keys in ["", "m m", "m m m", "m m m m"] {
        let subjects = SUBJECTS.map(|(name, text, input)| {
            let mut app = grammar(text, input);
            app.press(keys);
            (name, app)
        });
        assert_stages_checkable(|stage| stages.contains(&stage), subjects);
    }
}

#[test]
fn a_reduction_names_the_state_that_it_uncovers_and_its_goto() {
    // The SLR table of this grammar is figure 4.37 of Aho et al., whose states 6 and 9 these are.
    grammar("E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id", "id + id * id")
        .press("6 →×11")
        .shows("rule 3 is  T → T * F")
        .shows("pop 3 entries, which uncovers state 6;  GOTO[6, T] = 9");
}

#[test]
fn the_trees_open_on_the_one_that_the_declarations_choose() {
    grammar("%right -\ne -> e - e | 1 | 2 | 3", "1 - 2 - 3")
        .press("3")
        .shows("2 of 2, the parser's")
        .press("→")
        .shows("`%right -` rules out tree 1: after `1 - 2` it reduces by rule 1")
        .press("Home n")
        .shows("1 of 2, ruled out");
}

#[test]
fn a_conflict_says_why_the_declarations_leave_it() {
    for (text, reason) in [
        ("%left *\nE -> E + E | n", "no declaration names '+'"),
        ("%left else\nS -> if S | if S else S | x", "if, the last terminal of rule 1"),
        ("%left n\nE -> E E | n", "rule 1 has no terminal or %prec"),
        ("%precedence +\nE -> E + E | n", "in one %precedence"),
        ("%left x\nS -> A | B\nA -> x\nB -> x", "only weighs a reduction against a shift"),
    ] {
        grammar(text, "").press("7").shows(reason);
    }
}

#[test]
fn after_an_edit_takes_the_chosen_tree_away_the_next_is_the_second() {
    grammar("E -> E + E | n", "n+n+n+n")
        .press("3 N")
        .shows("5 of 5")
        .press("e End Backspace×2 Enter")
        .shows("1 of 2")
        .press("n")
        .shows("2 of 2");
}

#[test]
fn the_user_picks_the_nonterminal_that_a_derivation_replaces() {
    let mut app = grammar("S -> A B C\nA -> a\nB -> b\nC -> c", "a b c");
    app.press("3 →×2").shows("v other nonterminal").shows("A B C  ⇒  a B C");
    app.press("v").shows("by hand").shows("A B C  ⇒  A b C");
    app.press("→ v").shows("A b C  ⇒  A b c").press("→").shows("A b c  ⇒  a b c");
    app.press("← ← v v").shows("Derivation  leftmost").press("→").shows("a B C  ⇒  a b C");
}

#[test]
fn a_derivation_asks_for_its_next_rule_before_the_tree_shows_it() {
    let mut app = grammar("S -> a S b | c", "a c b");
    let screen = app.press("3 → P →").shows("Which rule is next").screen(80, 24);
    assert!(!screen.contains("⇒ a c b"), "{screen}");
    app.type_in("S -> c").press("Enter").shows("Right.").shows("⇒ a c b");
}
