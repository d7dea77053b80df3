//! The automata of patterns that are not in the gallery.

use super::assert_checkable;
use crate::present::subject::Subject;
use crate::tui::state::App;
use crate::tui::tests::open;

fn automaton(pattern: &str, string: &str) -> App {
    open(Subject::Automaton, "pattern", pattern, string)
}

#[test]
fn every_step_of_some_exercises_can_be_checked() {
    let exercises = [
        ("(0|1)*1(0|1)", "0110"),
        ("(ab|ba)*(a|bb)?", "abbax"),
        ("[a-z][a-z0-9]*|if", "if2"),
        ("(a|b)*a(a|b)(a|b)", "abab"),
        (r"-?[0-9]+(\.[0-9]+)?", "-3."),
        ("(,|x){2,3}[^x]", ",x,,"),
        ("a · ∅", ""),
        ("(a|b|c)*(abc|ca)", "abca"),
        ("(0|1(01*0)*1)*", "110"),
        ("~(a* · b)", "aab"),
    ];
    assert_checkable(exercises.map(|(pattern, string)| (pattern, automaton(pattern, string))));
}

#[test]
fn every_step_of_some_machines_can_be_checked() {
    let machines = [
        (
            "start: r0\naccept: r0\nr0 -0-> r0\nr0 -1-> r1\nr1 -1-> r0\nr1 -0-> r2\nr2 -0-> r1\nr2 -1-> r2",
            "110",
        ),
        ("start: p, q\naccept: r\np -ε-> q\nq -a,b-> q\nq -b-> r\nr -[a-c]-> p", "abc"),
        ("start: closed\naccept: open\nclosed -c-> open\nopen -p-> closed\nlost -c-> open", "cpx"),
    ];
    let machine = |(text, string)| (text, open(Subject::OwnAutomaton, "m.automaton", text, string));
    assert_checkable(machines.map(machine));
}

#[test]
fn every_step_of_some_comparisons_can_be_checked() {
    let pairs = [("(ab)*a", "a(ba)*"), ("a*", "a+"), ("[0-9]+(,[0-9]+)*", "[0-9,]+")];
    let comparison = |(first, second)| (first, open(Subject::Comparison, "first", first, second));
    assert_checkable(pairs.map(comparison));
}

#[test]
fn a_subset_is_worked_out_edge_by_edge() {
    automaton("(a|b)*abb", "")
        .press("3 →")
        .shows("move(A, 'a') = {3,8}  by  2 ─a─▶ 3;   7 ─a─▶ 8")
        .shows("ε-closure({3,8}) = {1,2,3,4,6,7,8} = B")
        .shows("─ε─▶(2)─a─▶(3)");
}

#[test]
fn a_derivative_is_worked_out_from_its_clause() {
    automaton("a*b", "")
        .press("6 →")
        .shows("der 'a' q0 = (der 'a' a*) · b + der 'a' b")
        .shows("= (1 · a*) · b + 0")
        .shows("simplified:  a* · b");
}

#[test]
fn predict_mode_asks_for_sets_splits_and_states() {
    for (keys, question, right, wrong) in [
        ("2", "What is move({0,1,2,4,7}, 'a')?", "8 3", "3"),
        ("2 →", "What is ε-closure({3,8})?", "{1,2,3,4,6,7,8}", "3 8"),
        ("3 →", "What is ε-closure(move(A, 'b'))?", "1 2 4 5 6 7", "5"),
        ("4", "Which of its states does 'b' take into {E}?", "D", "B"),
        ("5", "Which state does q0 go to on 'a'?", "q1", "dead"),
        ("6", "Where does q0 go on 'a'?", "a new", "q0"),
    ] {
        for (answer, verdict) in [(right, "Right."), (wrong, "Not quite.")] {
            let mut app = automaton("(a|b)*abb", "ab");
            app.press(keys).press("P →").shows(question);
            app.type_in(answer).press("Enter").shows(verdict);
        }
    }
}
