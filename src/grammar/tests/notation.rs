use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::{refusal, rules};
use crate::grammar::oracle::{grammar, read_as};
use crate::grammar::reader::{self, Read};
use crate::grammar::unrestricted::Letter;
use crate::grammar::writer::{Letters, Spelling, by_name};
use crate::property::seeded;
use crate::source::{Problem, Source};

fn warning(text: &str) -> Option<String> {
    let source = Source::new("g", text.replace(";;", "\n"));
    let warnings = reader::read(&source, None).unwrap().account.warnings;
    warnings.first().map(|warning| warning.message.clone())
}

#[track_caller]
fn assert_read_in_silence(cases: &[(&str, &str)]) {
    for &(text, expected) in cases {
        assert_eq!((rules(&grammar(text)).as_str(), warning(text)), (expected, None), "{text}");
    }
}

#[test]
fn pasted_notations() {
    for (text, expected) in [
        ("E → E · + · T | T\n# note\n  | λ\nT ::= 'E' \"||\" eps", "E:E,+,T E:T E: T:'E',||"),
        ("<sum> ::= <sum><op>1 | x < y\n<op> ⇒ '' | >", "sum:sum,op,1 sum:x,<,y op: op:>"),
        ("S -> ε | aSa | bS'b\nS' -> 'id'S|epsilon", "S: S:a,S,a S:b,S',b S':id,S S':"),
        ("S -> E $\nE -> a |\n b", "S:E E:a E:b"),
        ("S -> id$", "S:id"),
        ("S -> id$\t| x", "S:id S:x"),
        ("<list> ::= list ( <list> ) | x", "list:'list',(,list,) list:x"),
        ("S -> TRUE | FALSE | not S", "S:TRUE S:FALSE S:not,S"),
        ("1. S -> ASB | ε\n(2) A -> a", "S:A,S,B S: A:a"),
        ("E → TE’\nE’ → +TE’ | ϵ", "E:T,E’ E’:+,T,E’ E’:"),
    ] {
        assert_eq!(rules(&read_as("g", text)), expected);
    }
}

#[test]
fn a_doubtful_reading_gets_a_warning() {
    assert!(warning("E -> E+E | id").unwrap().contains("splits `id`"));
    assert!(warning("E -> E+E | Id").unwrap().contains("splits `Id`"));
    for buried in ["Expr -> aExprb | c", "É -> aÉb | ε"] {
        assert!(warning(buried).unwrap().contains("holds the nonterminal"), "{buried}");
    }
    assert!(warning("S -> SS | FALSE").unwrap().contains("splits `FALSE`"));
    assert!(warning("S -> a ; A -> b").unwrap().contains("`->` is read as a terminal"));
    for plain in ["S -> aSb | ab", "S->aSb|%empty", "E -> E + E | NUMBER", "Id -> Identifier"] {
        assert_eq!(warning(plain), None, "{plain}");
    }
}

#[test]
fn a_mistake_is_refused_at_its_place() {
    for (text, place) in [
        ("S -> a || b", "g:1:8"),
        ("S -> a\nA -> $ b", "g:2:6"),
        ("S -> a\nb c", "g:2:1"),
        ("S -> 'a", "g:1:6"),
        ("", "g:1:1"),
    ] {
        assert!(refusal("g", text).starts_with(place), "{text}");
    }
}

#[test]
fn a_grammar_that_is_not_context_free_derives_by_search() {
    for text in ["S -> b S A A | ε\nA -> a\nb A -> A b", "S -> bSAA | ε\nA -> a\nbA -> Ab"] {
        let reading = reader::read(&Source::new("g", text), None).unwrap();
        let Read::Unrestricted(grammar) = reading.grammar else { panic!("read as context-free") };
        let letter = |c: char| grammar.names.iter().position(|name| *name == c.to_string());
        let letters =
            |text: &str| -> Vec<_> { text.chars().map(|c| letter(c).unwrap() as Letter).collect() };
        let derivation = grammar.derive(&letters("ababaa")).unwrap().unwrap();
        assert_eq!(derivation.last().unwrap().form, letters("ababaa"));
        assert!(grammar.derive(&letters("ab")).unwrap().is_none());
    }
}

#[test]
fn ebnf_becomes_plain_rules() {
    assert_read_in_silence(&[
        (r#"<s> ::= "a" { "," "a" }"#, "s:a,a_tail a_tail:,,a,a_tail a_tail:"),
        (r#"<s> ::= "a" [ "b" ]"#, "s:a,b_opt b_opt:b b_opt:"),
        (r#"S ::= "a"*"#, "S:a_list a_list:a,a_list a_list:"),
        ("<n> ::= <d>+", "n:d,d_list d_list:d,d_list d_list:"),
        (r#"S ::= "x" ( "+" | "-" ) "x""#, "S:x,S_op,x S_op:+ S_op:-"),
        ("S ::= 'a' ('+'|'-') 'a'", "S:a,S_op,a S_op:+ S_op:-"),
        ("E -> T ( + | - ) T", "E:T,E_op,T E_op:+ E_op:-"),
        (r#"s = "a", s | "b";"#, "s:a,s s:b"),
        (r#"s = ( "a" | t ) . t = "b"? ."#, "s:a s:t t:b_opt b_opt:b b_opt:"),
        ("%ebnf ;; E -> T { + T }", "E:T,E_tail E_tail:+,T,E_tail E_tail:"),
        ("N -> 0 | 1 | … | 4", "N:0 N:1 N:2 N:3 N:4"),
        (r#"L -> "a" | ... | "c""#, "L:a L:b L:c"),
        ("N -> x [0-2]", "N:x,digit digit:0 digit:1 digit:2"),
        ("H ::= '#' [0-1]{2}", "H:#,digit,digit digit:0 digit:1"),
    ]);
}

#[test]
fn signs_stay_terminals_where_they_are_meant_so() {
    assert_read_in_silence(&[
        (r#"E -> E "||" E | ( E ) | E * E | id"#, "E:E,||,E E:(,E,) E:E,*,E E:id"),
        ("E -> E '+' E | ( E ) | 'n'", "E:E,+,E E:(,E,) E:n"),
        ("S -> SS+ | SS* | a", "S:S,S,+ S:S,S,* S:a"),
        ("S -> [ S ] S | { S } | 'x'", "S:[,S,],S S:{,S,} S:x"),
        ("<r> ::= <r>* | <r> + <r> | a", "r:r,* r:r,+,r r:a"),
        (r#"%bnf ;; S -> "a" [ "b" ]"#, "S:a,[,b,]"),
        ("E -> E // E | E # E | n .. n", "E:E,//,E E:E,#,E E:n,..,n"),
        ("C -> /* T */ ;; T -> t", "C:/*,T,*/ T:t"),
        ("T -> x | λ x . T", "T:x T:λ,x,.,T"),
        ("S -> id = n ;", "S:id,=,n,;"),
        ("E -> E + E | (E)", "E:E,+,E E:(,E,)"),
    ]);
}

#[test]
fn rules_are_found_however_they_are_laid_out() {
    assert_read_in_silence(&[
        ("expr : expr PLUS expr | N ;", "expr:expr,PLUS,expr expr:N"),
        ("expr\n  : a\n  | b\n  ;\nb : c ;", "expr:a expr:b b:c"),
        ("S ::== a", "S:a"),
        ("S := a", "S:a"),
        ("1 : e → t + e", "e:t,+,e"),
        ("Rule 1: S -> a T", "S:a,T"),
        ("1  E → n E'\n2  E' → ε", "E:n,E' E':"),
        ("* S -> a\n* T -> b", "S:a T:b"),
        ("S -> a\n     b\n  -> c", "S:a,b S:c"),
        ("stmt:\n  a b\n  c", "stmt:a,b stmt:c"),
        ("S -> a |\n  id := e", "S:a S:id,:=,e"),
        ("S -> a S b | ε  # nested", "S:a,S,b S:"),
        ("S -> b // more\n/* it's\n long */ T -> /* empty */", "S:b T:"),
        ("if statement -> if x if statement | y", "if statement:if,x,if statement if statement:y"),
        ("S -> A1b ;; A1 -> aA1 | ε", "S:A1,b A1:a,A1 A1:"),
        ("S -> A₁b ;; A₁ -> aA₁ | ε", "S:A₁,b A₁:a,A₁ A₁:"),
        ("<s> ::= <empty> | “a” <s>", "s: s:a,s"),
    ]);
    for sign in ["ɛ", "∈", "є", "𝜀", "Λ"] {
        assert_read_in_silence(&[(&format!("S -> aSb | {sign}"), "S:a,S,b S:")]);
    }
}

#[test]
fn where_two_readings_make_sense_a_warning_names_the_one_taken() {
    for (text, expected, warned) in [
        ("S -> a A . ;; A -> A a . ;; A -> b .", "S:a,A A:A,a A:b", "closing it"),
        ("S -> a ; ;; S -> b ;", "S:a,; S:b,;", "read as a terminal"),
        ("S -> a # note", "S:a,#,note", "`#` is read as a terminal"),
        ("S -> a S b | empty", "S:a,S,b S:empty", "`empty` is read as a terminal"),
        ("S -> aSb | EPSILON", "S:a,S,b S:EPSILON", "`EPSILON` is read as a terminal"),
        ("S -> aSb | lambda", "S:a,S,b S:lambda", "`lambda` is read as a terminal"),
        ("S -> A | EMPTY ;; A -> a | EMPTY", "S:A S: A:a A:", "read as the empty alternative"),
        ("S -> A ;; A -> a | $", "S:A A:a A:", "read as the empty alternative"),
        ("S -> S $ | a S | b", "S:S,'$' S:a,S S:b", "`$` is read as a terminal"),
        ("E -> T { + T }", "E:T,{,+,T,}", "not as EBNF"),
        ("B -> ( B B | )", "B:(,B,B B:)", "not as EBNF"),
        ("S -> x | …", "S:x S:…", "`…` is read as a terminal"),
        ("S -> id, S | id", "S:id,,S S:id", "`id,` is read as one terminal"),
        ("S -> a stament ;; statement -> b", "S:a,stament statement:b", "`stament` has no rule"),
    ] {
        assert_eq!(rules(&grammar(text)), expected, "{text}");
        assert!(warning(text).expect(text).contains(warned), "{text}");
    }
}

#[test]
fn all_the_errors_of_a_file_are_reported_at_once() {
    let problem = reader::read(&Source::new("g", "S -> 'a\nb c\n%lft +"), None).err().unwrap();
    let others: Vec<String> = problem.others.iter().map(Problem::headline).collect();
    assert_eq!(problem.headline(), "g:1:6: error: this quote is never closed");
    assert_eq!(
        others,
        ["g:2:1: error: this line has no arrow", "g:3:1: error: there is no such directive"]
    );
}

const AWKWARD_TERMINALS: [&str; 30] = [
    "'", "\"", "\\", "λ", "ε", "eps", "·", "<x>", "aS", "S", "|", "||", "$", "#", "//", "/*", "*/",
    "(", ")", "{", "}", "*", ";", "…", "a-z", "[0-9]", "->", "a b", "é\n", "%prec",
];
const AWKWARD_NAMES: [&str; 4] = ["<S>", "<if stmt>", "<É>", "<epsilon>"];

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn what_is_printed_reads_back(
        sides in vec(vec(prop_oneof![
            select(&AWKWARD_TERMINALS[..]).prop_map(|name| format!("{name:?}")),
            select(&AWKWARD_NAMES[..]).prop_map(String::from),
        ], 0..4), AWKWARD_NAMES.len()),
        letters in select(&[Letters::Any, Letters::Ascii][..]),
    ) {
        let line = |(name, side): (&&str, &Vec<String>)| format!("{name} -> {}\n", side.join(" "));
        let typed = grammar(&AWKWARD_NAMES.iter().zip(&sides).map(line).collect::<String>());
        let spelling = Spelling::of(&typed, letters);
        let rows = typed.own_rules().map(|rule| [typed.number(rule).to_string(), spelling.rule(rule)].join("  "));
        let mut printed = rows.collect::<Vec<_>>().join("\n");
        if letters == Letters::Ascii {
            printed = printed.replace('→', "->").replace('ε', "eps");
            prop_assert!(printed.is_ascii(), "{}", printed);
        }
        let read = read_as("printed.grammar", &printed);
        prop_assert_eq!(by_name(&read), by_name(&typed), "{}", printed);
    }
}
