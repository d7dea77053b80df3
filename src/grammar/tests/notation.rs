use super::{refusal, rules};
use crate::grammar::oracle::read_as;
use crate::grammar::reader::{self, Read};
use crate::grammar::unrestricted::Letter;
use crate::source::Source;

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
    let warning = |text| {
        let warnings = reader::read(&Source::new("g", text), None).unwrap().warnings;
        warnings.first().map(|warning| warning.message.clone())
    };
    assert!(warning("E -> E+E | id").unwrap().contains("splits `id`"));
    assert!(warning("E -> E + E | (E)").unwrap().contains("holds the nonterminal `E`"));
    assert!(warning("E -> E+E | Id").unwrap().contains("splits `Id`"));
    for buried in ["Expr -> aExprb | c", "S1 -> aS1b | ε", "É -> aÉb | ε"] {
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
