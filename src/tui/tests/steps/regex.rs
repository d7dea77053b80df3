//! The steps of patterns that are not in the gallery, and what predict mode asks about them.

use super::assert_checkable;
use crate::present::subject::Subject;
use crate::tui::state::App;
use crate::tui::tests::open;

/// The keys that lead from full simplification to each of the three.
const SIMPLIFICATIONS: [&str; 3] = ["", "s", "s s"];

fn matching(pattern: &str, string: &str, keys: &str) -> App {
    let mut app = open(Subject::Regex, "pattern", pattern, string);
    app.press(keys);
    app
}

#[test]
fn every_step_of_other_patterns_can_be_checked() {
    let subjects = [
        ("(a|b)*abb", "babb"),
        ("(x|r|s)+v?", "rsxv"),
        ("(?<user>[a-z]+)@(?<host>[a-z]+)\\.com", "jo@ab.com"),
        ("-?[0-9]{1,3}(,[0-9]{3})*", "1,024"),
        ("/\\*~(.*\\*/.*)\\*/", "/*a*/"),
        ("\"[^\"]*\"", "\"(, \""),
        ("(a*)*b", "aaaa"),
        ("ab|ac", "adc"),
        ("(a{1,3}){1,3}", "aaaa"),
        ("a*", ""),
    ];
    for keys in SIMPLIFICATIONS {
        assert_checkable(subjects.map(|(pattern, text)| (pattern, matching(pattern, text, keys))));
    }
}

#[test]
fn a_limit_is_a_step_and_is_not_called_a_mismatch() {
    let mut app = matching("(a|aa)*", &"a".repeat(40), "s s");
    app.press("2").shows("deriving stopped early");
    assert_checkable([("limit", app)]);
}

#[test]
fn a_rectification_is_written_as_a_function() {
    let mut app = matching("b|ac", "ac", "2 →×2");
    app.shows("0 + r = r  is undone by  λv. Right(f(v))");
    app.shows("f2 = λv. Right(Seq(Empty, v))");
    app.shows("f2(v2) = f2(Char(c)) = Right(Seq(Empty, Char(c)))");
}

#[test]
fn an_unsimplified_derivative_is_right_and_is_simplified_next() {
    let mut app = matching("ab", "ab", "P →");
    app.shows("What is der a r1").type_in("1.b").press("Enter").shows("✓ Right; now simplify.");
    app.press("→").shows("simplified. What is it?").type_in("b").press("Enter").shows("✓ Right.");
}

#[test]
fn an_answer_that_skips_the_work_gets_no_tick() {
    for typed in ["b", "(der a a) . b"] {
        matching("ab", "ab", "s P →").type_in(typed).press("Enter").shows("✗ Not");
    }
}

#[test]
fn a_rectified_value_is_asked_for() {
    let mut app = matching("b|a", "a", "2 P →");
    app.shows("What is f2(v2)").type_in("Right(Empty)").press("Enter").shows("✓ Right.");
}
