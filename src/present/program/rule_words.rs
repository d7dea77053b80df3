//! The rules of the interpreter and the compiler name their parts by words, as `x` or `b` may well
//! be a variable of the program.

use crate::lang::ast::Program;

const WORDS: [&str; 12] = [
    "var", "number", "text", "expr", "expr1", "expr2", "cond", "cond1", "cond2", "stmt", "stmt1",
    "stmt2",
];

/// The rule, with a prime on each word that the program has taken for a variable even so.
pub(super) fn apart_from(program: &Program, rule: &str) -> String {
    let taken: Vec<&str> =
        program.variables.iter().map(String::as_str).filter(|name| WORDS.contains(name)).collect();
    let mut primed = String::new();
    for piece in rule.split_inclusive(|c: char| !c.is_alphanumeric()) {
        let word = piece.trim_end_matches(|c: char| !c.is_alphanumeric());
        primed.push_str(word);
        if taken.contains(&word) {
            primed.push('\'');
        }
        primed.push_str(&piece[word.len()..]);
    }
    primed
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_that_is_a_variable_gets_a_prime() {
        let program = Program { variables: vec!["expr".into(), "x".into()], ..Program::default() };
        assert_eq!(
            apart_from(&program, "eval(var := expr) expr1 expr"),
            "eval(var := expr') expr1 expr'"
        );
    }
}
