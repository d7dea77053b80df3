use super::{refusal, rules, table};
use crate::grammar::lr::Method;
use crate::grammar::oracle::read_as;

#[test]
fn an_ocamlyacc_file() {
    let mly = r#"%{ let f' x = "%%" (* %} *) %} /* c */ (* ocaml *) // line
        %token <int -> int> F A %token A B %token PLUS "+"
        %left PLUS %nonassoc UP
        %start s t %type <int list> s
        %%
        s: | A { f' '"' } | s "+" s %prec UP { {| } |} (* } *) } | error { { x = 1 } }
        t: { () } | x = F; B { x };
        %% let trailer = '}'"#;
    let grammar = read_as("p.MLY", mly);
    assert_eq!(rules(&grammar), "s:A s:s,PLUS,s s:error t: t:F,B");
    assert_eq!(grammar.starts.len(), 2);
    assert_eq!(table(&grammar, Method::Lalr).shift_reduce, 0);
}

#[test]
fn a_bison_file() {
    let y = r#"%{ char *s = "%}"; %} %union { int i; }
        %code requires { /* } */ } %define api.pure full
        %token <i> NUM 300 "number" %precedence '-' %right '^'
        %%
        list : | list { mid('}'); } item[named] '\n' ; ;
        item : %empty | "number" | '-' item { $$ = -$2; } | item '^' item
        last : 'a' ;"#;
    assert_eq!(
        rules(&read_as("p.y", y)),
        "list: $@2: list:list,$@2,item,\n item: item:NUM item:-,item item:item,^,item last:'a'"
    );
}

#[test]
fn a_rule_takes_the_precedence_of_its_last_terminal_unless_told_not_to() {
    let conflicts = |directive| {
        let text = format!("%binary '+' {directive}\n%%\ne: e '+' e | 'n'");
        table(&read_as("p.y", &text), Method::Lalr).shift_reduce
    };
    assert_eq!(conflicts(""), 0);
    assert_eq!(conflicts("%no-default-prec"), 1);
}

#[test]
fn a_mistake_is_refused_with_its_cause() {
    for (text, cause) in [
        ("%token A\n%%\ns: lst(A) {}", "p.mly:3:4: error: there is no rule `lst`"),
        ("%token A\n%%\ns: pair(A) {}", "p.mly:3:4: error: `pair` takes 2 arguments"),
        ("%%\ns: B {}", "p.mly:2:4: error: `B` is not declared"),
        ("%token A\n%%\ns: A { \"}", "p.mly:3:8: error: this string"),
    ] {
        let headline = refusal("p.mly", text);
        assert!(headline.starts_with(cause), "{headline}");
    }
}
