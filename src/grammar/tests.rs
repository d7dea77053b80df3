use std::collections::BTreeSet;
use std::process::Command;
use std::rc::Rc;

use fastrand::Rng;

use super::facts::Facts;
use super::ll::LlTable;
use super::lr::Method;
use super::lr::automaton::Automaton;
use super::lr::counterexample::{Examples, Routes};
use super::lr::table::LrTable;
use super::oracle::{all_inputs, count_trees, grammar, random_grammar, read_as};
use super::reader::{self, Read};
use super::sets::Sets;
use super::trace::{Choices, Move, Trace};
use super::*;
use crate::source::Source;

fn table(grammar: &Grammar, method: Method) -> LrTable {
    LrTable::of(
        grammar,
        &Sets::of(grammar).unwrap(),
        &Rc::new(Automaton::lr0(grammar).unwrap()),
        method,
    )
    .unwrap()
}

/// States, shift/reduce and reduce/reduce conflicts.
fn figures(grammar: &Grammar, method: Method) -> [usize; 3] {
    let table = table(grammar, method);
    [table.automaton.states.len(), table.shift_reduce, table.reduce_reduce]
}

fn tokens(grammar: &Grammar, input: &str) -> Vec<Terminal> {
    input.split_whitespace().map(|name| grammar.terminal_named(name).unwrap()).collect()
}

fn rules(grammar: &Grammar) -> String {
    let rule = |id| {
        let Rule { lhs, rhs, .. } = grammar.rule(id);
        format!(
            "{}:{}",
            grammar.name(Symbol::N(*lhs)),
            rhs.iter().map(|&symbol| grammar.name(symbol)).collect::<Vec<_>>().join(",")
        )
    };
    grammar.own_rules().map(rule).collect::<Vec<_>>().join(" ")
}

fn first_and_follow(text: &str, name: &str) -> [String; 2] {
    let grammar = grammar(text);
    let sets = Sets::of(&grammar).unwrap();
    let of = Nonterminal::new(grammar.nonterminals.iter().position(|known| known == name).unwrap());
    let spelt = |set| {
        members(set)
            .map(|terminal| grammar.name(Symbol::T(terminal)))
            .collect::<BTreeSet<_>>()
            .into_iter()
            .collect::<String>()
    };
    [
        spelt(sets.first(of)) + if sets.nullable(Symbol::N(of)) { "ε" } else { "" },
        spelt(sets.follow(of)),
    ]
}

const SUMS: &str = "e -> t + e | t ;; t -> Id * t | Id";

#[test]
fn first_and_follow_of_the_worked_examples() {
    assert_eq!(first_and_follow(SUMS, "e"), ["Id", "$"]);
    assert_eq!(first_and_follow(SUMS, "t"), ["Id", "$+"]);
    let nullables = "X -> Y Z a ;; Y -> b | ε ;; Z -> c | W ;; W -> d | ε";
    assert_eq!(first_and_follow(nullables, "X")[0], "abcd");
    assert_eq!(first_and_follow(nullables, "Y")[1], "acd");
    assert_eq!(first_and_follow("S -> A B c ;; A -> a ;; B -> b | ε", "A")[1], "bc");
    assert_eq!(
        first_and_follow("S -> A B C ;; A -> a ;; B -> B b C | ε ;; C -> c A", "B"),
        ["bε", "bc"]
    );
}

#[test]
fn the_slr_table_and_its_parse() {
    let grammar = grammar(SUMS);
    let table = table(&grammar, Method::Slr);
    let row = |state| {
        let cell = |terminal| match table.cell(&grammar, state, terminal).actions[..] {
            [] => "-".into(),
            [lr::table::Action::Shift(_)] => "s".into(),
            [lr::table::Action::Reduce(rule)] => format!("r{}", grammar.number(rule)),
            _ => "acc".to_owned(),
        };
        tokens(&grammar, "Id + *")
            .into_iter()
            .chain([grammar.end()])
            .map(cell)
            .collect::<Vec<_>>()
            .join(" ")
    };
    let mut rows: Vec<_> = table.automaton.all_states().map(row).collect();
    rows.sort();
    assert_eq!(
        rows,
        [
            "- - - acc",
            "- - - r1",
            "- r3 - r3",
            "- r4 s r4",
            "- s - r2",
            "s - - -",
            "s - - -",
            "s - - -"
        ]
    );
    let trace =
        Trace::bottom_up(&grammar, &table, &tokens(&grammar, "Id * Id + Id"), &Choices::new())
            .unwrap();
    let moves = trace.steps.iter().map(|step| match step.action {
        Move::Reduce(rule) => grammar.number(rule).to_string(),
        other => format!("{other:?}")[..1].into(),
    });
    assert_eq!(moves.collect::<String>(), "SSS43SS421A");
}

#[test]
fn states_and_conflicts_of_the_worked_examples() {
    let lalr = |text| figures(&grammar(text), Method::Lalr);
    assert_eq!(lalr("E -> E + E | E - E | E * E | E / E | n")[1..], [16, 0]);
    assert_eq!(
        lalr("%left + - ;; %left * / ;; E -> E + E | E - E | E * E | E / E | n")[1..],
        [0, 0]
    );
    assert_eq!(lalr("E -> E + E | E - E | T ;; T -> T * T | T / T | A ;; A -> n")[1..], [8, 0]);
    assert_eq!(lalr("E -> E + T | E - T | T ;; T -> T * A | T / A | A ;; A -> n"), [13, 0, 0]);
    assert_eq!(lalr("E -> if E then E | if E then E else E | a | x | y | c")[1..], [1, 0]);
    assert_eq!(lalr("S -> A a | B b ;; A -> a A b | a b ;; B -> a B b b | a b b"), [14, 1, 0]);
    assert_eq!(lalr("S -> S E | ε ;; E -> A ;; A -> A a | ε")[0], 5);
    let pointers = grammar("S -> L = R | R ;; L -> * R | id ;; R -> L");
    assert_eq!(
        [Method::Slr, Method::Lalr, Method::Lr1].map(|method| figures(&pointers, method)),
        [[10, 1, 0], [10, 0, 0], [14, 0, 0]]
    );
    let merged = grammar("S -> a A d | b B d | a B e | b A e ;; A -> c ;; B -> c");
    assert_eq!([Method::Lalr, Method::Lr1].map(|method| figures(&merged, method)[2]), [2, 0]);
    let (sets, lr0) = (Sets::of(&merged).unwrap(), Rc::new(Automaton::lr0(&merged).unwrap()));
    assert_eq!(
        [Method::Lalr, Method::Lr1]
            .map(|method| LrTable::is_in_class(&merged, &sets, &lr0, method).unwrap()),
        [false, true]
    );
}

#[test]
fn a_nullable_start_is_predicted_at_the_end() {
    let grammar = grammar("S -> A ;; A -> a | ε");
    let table = LlTable::of(&grammar, &Sets::of(&grammar).unwrap());
    assert_eq!(
        table.cell(grammar.start(), grammar.end(), usize::MAX).collect::<Vec<_>>(),
        [RuleId(0)]
    );
}

#[test]
fn table_driven_parsers_end_and_are_right_without_conflicts() {
    let mut rng = Rng::with_seed(5);
    let fixed =
        ["S -> S E | ε ;; E -> A ;; A -> A a | ε", "S -> S a | S b", "S -> A S a | b ;; A -> ε"]
            .map(grammar);
    let mut endless = 0;
    for grammar in fixed.into_iter().chain((0..150).map(|_| random_grammar(&mut rng).0)) {
        let ll = LlTable::of(&grammar, &Sets::of(&grammar).unwrap());
        let tables = [Method::Lr0, Method::Slr, Method::Lalr, Method::Lr1]
            .map(|method| table(&grammar, method));
        for input in all_inputs(&grammar, 3) {
            let in_language = count_trees(&grammar, &input) != Some(0);
            let bottom_up = tables.iter().map(|table| {
                (
                    Trace::bottom_up(&grammar, table, &input, &Choices::new()),
                    table.conflicts.is_empty(),
                )
            });
            for (trace, exact) in bottom_up.chain([(
                Trace::predictive(&grammar, &ll, &input, &Choices::new()),
                ll.conflicts().is_empty(),
            )]) {
                let last = trace.unwrap().steps.pop().unwrap().action;
                assert!(
                    if last == Move::Accept { in_language } else { !(exact && in_language) },
                    "{}",
                    rules(&grammar)
                );
                endless += usize::from(last == Move::Endless);
            }
        }
    }
    assert!(endless > 0);
}

#[test]
fn first_and_follow_agree_with_sentential_forms() {
    let mut rng = Rng::with_seed(6);
    for _ in 0..300 {
        let (grammar, text) = random_grammar(&mut rng);
        let vanishes = |name| {
            let mut from_name = grammar.clone();
            from_name.starts[0] = name;
            count_trees(&from_name, &[]) != Some(0)
        };
        let vanishing: Vec<_> = grammar.own_nonterminals().filter(|&name| vanishes(name)).collect();
        let shortenings = |rhs: &[Symbol]| {
            rhs.iter().fold(vec![Vec::new()], |shorter: Vec<Vec<Option<Symbol>>>, &symbol| {
                let with = shorter.iter().map(|form| [form, &[Some(symbol)][..]].concat());
                with.chain(
                    shorter
                        .clone()
                        .into_iter()
                        .filter(|_| vanishing.iter().any(|&name| symbol == Symbol::N(name))),
                )
                .collect()
            })
        };
        // The short stretches of all sentential forms: enough to see what begins and what follows what.
        let stretches = |start: Vec<Option<Symbol>>| {
            let (mut seen, mut pending) = (BTreeSet::new(), vec![start]);
            while let Some(form) = pending.pop() {
                for stretch in (1..=3)
                    .flat_map(|length| form.windows(length))
                    .filter(|stretch| seen.insert(stretch.to_vec()))
                {
                    for (at, name) in stretch
                        .iter()
                        .enumerate()
                        .filter_map(|(at, symbol)| Some((at, (*symbol)?.nonterminal()?)))
                    {
                        let sides = grammar
                            .rules_of(name)
                            .iter()
                            .flat_map(|&rule| shortenings(&grammar.rule(rule).rhs));
                        pending.extend(
                            sides.map(|rhs| [&stretch[..at], &rhs, &stretch[at + 1..]].concat()),
                        );
                    }
                }
            }
            seen
        };
        let (sets, end) = (Sets::of(&grammar).unwrap(), Some(Symbol::T(grammar.end())));
        let from_start = stretches(vec![Some(Symbol::N(grammar.start())), end]);
        for name in grammar.own_nonterminals() {
            let from_name = stretches(vec![None, Some(Symbol::N(name)), end]);
            for terminal in grammar.all_terminals() {
                let begins = if terminal == grammar.end() {
                    sets.nullable(Symbol::N(name))
                } else {
                    sets.first(name).contains(terminal.index())
                };
                assert_eq!(
                    begins,
                    from_name.contains(&[None, Some(Symbol::T(terminal))][..]),
                    "{text}"
                );
                let follows =
                    from_start.contains(&[Some(Symbol::N(name)), Some(Symbol::T(terminal))][..]);
                assert_eq!(sets.follow(name).contains(terminal.index()), follows, "{text}");
            }
        }
    }
}

#[test]
fn removing_left_recursion_keeps_the_language() {
    let rewritten = |grammar: &Grammar| {
        let sets = Sets::of(grammar).unwrap();
        rewrite::without_left_recursion(grammar, &sets, &Facts::of(grammar, &sets)).unwrap()
    };
    assert_eq!(
        rules(&rewritten(&grammar("E -> E + T | T ;; T -> id"))),
        "E:T,E' T:id E':+,T,E' E':"
    );
    let mut rng = Rng::with_seed(7);
    for _ in 0..200 {
        let (before, text) = random_grammar(&mut rng);
        let after = rewritten(&before);
        let facts = Facts::of(&after, &Sets::of(&after).unwrap());
        assert!(after.own_nonterminals().all(|name| !facts.left_recursive(name)), "{text}");
        for input in all_inputs(&before, if after.rules.len() < 40 { 3 } else { 1 }) {
            assert_eq!(
                count_trees(&before, &input) == Some(0),
                count_trees(&after, &input) == Some(0),
                "{text}"
            );
        }
    }
}

#[test]
fn facts_about_symbols_and_sentences() {
    let grammar =
        grammar("S -> A x | y | D ;; A -> N S z ;; N -> ε | N ;; D -> D a | D b ;; U -> u");
    let facts = Facts::of(&grammar, &Sets::of(&grammar).unwrap());
    let those = |test: &dyn Fn(Nonterminal) -> bool| {
        grammar
            .own_nonterminals()
            .filter(|&name| test(name))
            .map(|name| grammar.name(Symbol::N(name)))
            .collect::<String>()
    };
    assert_eq!(those(&|name| facts.left_recursive(name)), "SAND");
    assert_eq!(those(&|name| facts.cyclic(name)), "N");
    assert_eq!(those(&|name| !facts.productive(Symbol::N(name))), "D");
    assert_eq!(those(&|name| !facts.reachable(name)), "U");
    assert_eq!(facts.left_cycle(Nonterminal(0)), [0, 1, 0].map(Nonterminal));
    assert_eq!(
        facts.shortest_sentences(&grammar, 2),
        [tokens(&grammar, "y"), tokens(&grammar, "y z x")]
    );
    assert!(
        facts
            .random_sentences(&grammar, 3)
            .iter()
            .filter(|sentence| sentence.len() < 8)
            .all(|sentence| count_trees(&grammar, sentence).is_none_or(|trees| trees > 0))
    );
}

#[test]
fn an_example_of_a_conflict_is_ambiguous() {
    let examples = |grammar: &Grammar| {
        let (table, facts) =
            (table(grammar, Method::Lalr), Facts::of(grammar, &Sets::of(grammar).unwrap()));
        let routes = Routes::of(grammar, &facts, &table.automaton);
        let examples =
            Examples { grammar, facts: &facts, automaton: &table.automaton, routes: &routes };
        let search = |&(state, terminal): &(_, _)| {
            let actions = table.cell(grammar, state, terminal).actions;
            examples.ambiguous(state, terminal, [actions[0], actions[1]]).map(|found| found.1)
        };
        table.conflicts.iter().take(2).map(search).collect::<Vec<_>>()
    };
    let dangling = grammar("S -> if c then S | if c then S else S | x");
    assert_eq!(examples(&dangling), [Some(tokens(&dangling, "if c then if c then x else x"))]);
    assert_eq!(
        examples(&grammar("S -> a A d | b B d | a B e | b A e ;; A -> c ;; B -> c")),
        [None, None]
    );
    let (mut rng, mut found) = (Rng::with_seed(8), 0);
    for _ in 0..60 {
        let (grammar, text) = random_grammar(&mut rng);
        for sentence in
            examples(&grammar).into_iter().flatten().filter(|sentence| sentence.len() < 7)
        {
            assert!(count_trees(&grammar, &sentence).is_none_or(|trees| trees > 1), "{text}");
            found += 1;
        }
    }
    assert!(found > 20);
}

#[test]
fn pasted_notations() {
    for (text, expected) in [
        ("E → E · + · T | T\n# note\n  | λ\nT ::= 'E' \"||\" eps", "E:E,+,T E:T E: T:'E',||"),
        ("<sum> ::= <sum><op>1 | x < y\n<op> ⇒ '' | >", "sum:sum,op,1 sum:x,<,y op: op:>"),
        ("S -> ε | aSa | bS'b\nS' -> 'id'S|epsilon", "S: S:a,S,a S:b,S',b S':id,S S':"),
        ("S -> E $\nE -> a |\n b", "S:E E:a E:b"),
        ("S -> id$", "S:id"),
        ("<list> ::= list ( <list> ) | x", "list:'list',(,list,) list:x"),
        ("S -> TRUE | FALSE | not S", "S:TRUE S:FALSE S:not,S"),
        ("1. S -> ASB | ε\n(2) A -> a", "S:A,S,B S: A:a"),
        ("E → TE’\nE’ → +TE’ | ϵ", "E:T,E’ E’:+,T,E’ E’:"),
    ] {
        assert_eq!(rules(&read_as("g", text)), expected);
    }
    let warning = |text| {
        reader::read(&Source::new("g", text), None)
            .unwrap()
            .warnings
            .first()
            .map(|warning| warning.message.clone())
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
    for (text, place) in [
        ("S -> a || b", "g:1:8"),
        ("S -> a\nA -> $ b", "g:2:6"),
        ("S -> a\nb c", "g:2:1"),
        ("S -> 'a", "g:1:6"),
        ("", "g:1:1"),
    ] {
        assert!(
            reader::read(&Source::new("g", text), None)
                .err()
                .unwrap()
                .headline()
                .starts_with(place),
            "{text}"
        );
    }
}

#[test]
fn a_grammar_that_is_not_context_free_derives_by_search() {
    for text in ["S -> b S A A | ε\nA -> a\nb A -> A b", "S -> bSAA | ε\nA -> a\nbA -> Ab"] {
        let reading = reader::read(&Source::new("g", text), None).unwrap();
        let Read::Unrestricted(grammar) = reading.grammar else { panic!("read as context-free") };
        let letters = |text: &str| {
            text.chars()
                .map(|c| grammar.names.iter().position(|name| name.starts_with(c)).unwrap() as u32)
                .collect::<Vec<_>>()
        };
        assert_eq!(
            grammar.derive(&letters("ababaa")).unwrap().unwrap().pop().unwrap().form,
            letters("ababaa")
        );
        assert!(grammar.derive(&letters("ab")).unwrap().is_none());
    }
}

#[test]
fn yacc_files() {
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
    assert_eq!((grammar.starts.len(), figures(&grammar, Method::Lalr)[1]), (2, 0));
    let y = r#"%{ char *s = "%}"; %} %union { int i; } %code requires { /* } */ } %define api.pure full
        %token <i> NUM 300 "number" %precedence '-' %right '^'
        %%
        list : | list { mid('}'); } item[named] '\n' ; ;
        item : %empty | "number" | '-' item { $$ = -$2; } | item '^' item
        last : 'a' ;"#;
    assert_eq!(
        rules(&read_as("p.y", y)),
        "list: $@2: list:list,$@2,item,\n item: item:NUM item:-,item item:item,^,item last:'a'"
    );
    let sums = |directive| {
        figures(
            &read_as("p.y", &format!("%binary '+' {directive}\n%%\ne: e '+' e | 'n'")),
            Method::Lalr,
        )[1]
    };
    assert_eq!((sums(""), sums("%no-default-prec")), (0, 1));
    for (text, cause) in [
        ("%token A\n%%\ns: list(A) {}", "p.mly:3:4: error: the parameterised rule `list`"),
        (
            "%token A\n%%\ns: A {}\npair(X): X X {}",
            "p.mly:4:1: error: the parameterised rule `pair`",
        ),
        ("%%\ns: B {}", "p.mly:2:4: error: `B` is not declared"),
        ("%token A\n%%\ns: A { \"}", "p.mly:3:8: error: this string"),
    ] {
        let headline = reader::read(&Source::new("p.mly", text), None).err().unwrap().headline();
        assert!(headline.starts_with(cause), "{headline}");
    }
}

#[test]
#[ignore = "needs bison"]
fn states_and_conflicts_agree_with_bison() {
    let (mut rng, folder) = (Rng::with_seed(9), tempfile::tempdir().unwrap());
    for _ in 0..150 {
        let text = random_grammar(&mut rng).1.replace("->", ":").replace('\n', ";\n");
        let declaration = |token| {
            format!(
                "%{} {token}\n",
                ["token", "token", "left", "right", "nonassoc", "precedence"][rng.usize(..6)]
            )
        };
        let file = format!("{}%%\n{text}", ["a", "b", "c"].map(declaration).concat());
        std::fs::write(folder.path().join("g.y"), &file).unwrap();
        for (method, kind) in
            [(Method::Lalr, "-Dlr.type=lalr"), (Method::Lr1, "-Dlr.type=canonical-lr")]
        {
            let mut bison = Command::new("bison");
            let ran = bison
                .args(["-v", "-Wnone", "-Dlr.keep-unreachable-state", kind, "g.y"])
                .env("LC_ALL", "C")
                .current_dir(&folder);
            assert!(ran.status().unwrap().success());
            let report = std::fs::read_to_string(folder.path().join("g.output")).unwrap();
            let states = report
                .lines()
                .filter(|line| line.starts_with("State ") && !line.contains("conflict"))
                .count();
            let words: Vec<_> = report
                .lines()
                .filter(|line| line.contains(" conflicts: "))
                .flat_map(|line| line.split([' ', ',']))
                .collect();
            let conflicts = |kind| {
                words
                    .windows(2)
                    .filter(|pair| pair[1] == kind)
                    .map(|pair| pair[0].parse::<usize>().unwrap())
                    .sum()
            };
            let expected = [states - 1, conflicts("shift/reduce"), conflicts("reduce/reduce")];
            assert_eq!(figures(&read_as("g.y", &file), method), expected, "{kind}\n{file}");
        }
    }
}
