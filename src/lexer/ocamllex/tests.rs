use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::lexer::{Lexing, trial};
use crate::outside::printed_by;
use crate::property::seeded;
use crate::source::Problem;

fn lex(spec: &str, input: &str) -> Lexing {
    trial::lex("t.mll", spec, input)
}

/// The kinds of the kept tokens of an input that has no error.
fn kinds(spec: &str, input: &str) -> String {
    let lexing = lex(spec, input);
    if let Some(problem) = &lexing.error {
        panic!("{problem}");
    }
    trial::kinds_of(&lexing)
}

fn error(spec: &str, input: &str) -> Problem {
    lex(spec, input).error.expect("the input has an error")
}

fn warnings(spec: &str, input: &str) -> Vec<String> {
    lex(spec, input).warnings.iter().map(|warning| warning.message.clone()).collect()
}

#[test]
fn tokens_bare_with_payloads_and_after_other_code() {
    let spec = r#"{ open Parser } (* a (* nested *) comment *)
        let digit = ['0'-'9']  let name = ['a'-'z'] # ['x' 'y']
        rule token = parse
          | [' ' '\t' '\010' '\x0d'] { token lexbuf }
          | '+' | "plus" { PLUS }
          | digit+ as n { Parser.INT (int_of_string n) }
          | name+ { print_string "}"; let s = Lexing.lexeme lexbuf in ID s }
          | '\'' _ '\'' { CHAR }
          | eof { EOF }
        { let trailer = () }"#;
    assert_eq!(kinds(spec, "12 +plus\nplusa 'x'"), "INT PLUS PLUS ID CHAR EOF");
    assert!(error(spec, "x").message.contains("no rule matches"));
}

#[test]
fn calls_that_return_and_tail_calls() {
    let spec = r#"rule token = parse
          | ' ' { token lexbuf } | "/*" { comment lexbuf; token lexbuf } | '#' { line lexbuf }
          | '"' { STRING (str (Buffer.create 8) lexbuf) } | eof { raise End_of_file }
        and comment = shortest _* "*/" { () }
        and line = parse '\n' { token lexbuf } | _ { line lexbuf }
        and str buf = parse
          | '"' { Buffer.contents buf }
          | eof { failwith "open string" }
          | _ as c { Buffer.add_char buf c; str buf lexbuf }"#;
    let lexing = lex(spec, "/* a */ \"b c\" /**/ #x\n\"\"");
    assert_eq!(lexing.kept().map(|token| token.span.range()).collect::<Vec<_>>(), [8..13, 22..24]);
    assert_eq!(error(spec, "\"abc").message, "the lexer raises Failure \"open string\"");
    assert_eq!(kinds(spec, &format!("#{}\n\"\"", "x".repeat(200_000))), "STRING");
}

#[test]
fn keyword_tables() {
    let header = r#"{ let words = Hashtbl.create 7
        let () = List.iter (fun (k, t) -> Hashtbl.add words k t)
          [ "if", IF; ("true", BOOL true) ]
        let other = [ "x", WRONG ]
        let classify s = match Hashtbl.find_opt words s with Some t -> t | None -> ID s }"#;
    for action in [
        "try Hashtbl.find words w with Not_found -> ID w",
        "classify (Lexing.lexeme lexbuf)",
        "if Hashtbl.mem words w then Hashtbl.find words w else ID w",
        r#"match String.lowercase_ascii w with
           "if" -> IF | "true" | "false" -> BOOL true | s -> ID s"#,
    ] {
        let spec = format!(
            "{header} rule t = parse ' ' {{ t lexbuf }} | (['a'-'z']+ as w) '!'? {{ {action} }}"
        );
        assert_eq!(kinds(&spec, "if x true iffy"), "IF ID BOOL ID", "{action}");
    }
}

#[test]
fn nesting_counters() {
    let global = r#"{ let depth = ref 0 }
        rule token = parse "(*" { depth := 1; comment lexbuf } | _ { CHAR }
        and comment = parse
          | "(*" { incr depth; comment lexbuf }
          | "*)" { decr depth; if !depth = 0 then token lexbuf else comment lexbuf }
          | _ { comment lexbuf }"#;
    let argument = r#"rule token = parse "(*" { comment 0 lexbuf } | _ { CHAR }
        and comment n = parse
          | "(*" { comment (n + 1) lexbuf }
          | "*)" { if n > 0 then comment (n-1) lexbuf else token lexbuf }
          | _ { comment n lexbuf }"#;
    let by_helper =
        global.replace("ref 0", "ref 0 let up cell = incr cell").replace("incr depth", "up depth");
    let stack = r#"rule token = parse
          | "(*" { let (rest, _) = ([ () ], 0) in comment rest lexbuf }
          | _ { CHAR }
        and comment opened = parse
          | "(*" { comment (() :: opened) lexbuf }
          | "*)" { match opened with [ _ ] -> token lexbuf | _ :: outer -> comment outer lexbuf }
          | _ { comment opened lexbuf }"#;
    assert!(
        error(&global.replace("incr depth", "Other.bump depth"), "(* (* *) *)")
            .message
            .contains("not understood")
    );
    for spec in [global, argument, &by_helper, stack] {
        assert_eq!(kinds(spec, "a(* (* *) *)b"), "CHAR CHAR");
        assert!(error(spec, "(* (* *)").message.contains("ends inside rule `comment`"));
    }
}

#[test]
fn a_strange_action_is_an_error_only_when_it_fires() {
    let spec = "rule t = parse
   'a' { A }
 | 'b' { if Random.bool () then A else B }
 | 'c' { Tokens.make 3 }";
    assert_eq!(kinds(spec, "aa"), "A A");
    assert!(
        error(spec, "ab").headline().starts_with("t.mll:3:9: error: this action is not understood")
    );
    assert!(error(spec, "c").headline().starts_with("t.mll:4:9"));
}

#[test]
fn there_is_no_backing_off_and_no_endless_loop() {
    assert!(lex(r#"rule t = parse "ab" { X } | 'a' { Y } | "bc" { Z }"#, "abc").error.is_some());
    assert!(error("rule t = parse 'a'* { t lexbuf }", "c").message.contains("lexer call limit"));
}

#[test]
fn a_condition_that_cannot_change_the_token_is_passed_over() {
    let spec = "rule t = parse _ as c
        { if !Flags.debug then print_char c;
          match c with 'a'..'f' | '0'..'9' -> HEX | _ -> OTHER }";
    assert_eq!(kinds(spec, "a7z"), "HEX HEX OTHER");
    assert!(
        error(&spec.replace("print_char c", "failwith \"no\""), "a")
            .message
            .contains("not understood")
    );
}

#[test]
fn what_is_taken_on_trust_gets_a_warning() {
    let spec = r#"rule t = parse
        | "/*" { Comment.skip lexbuf; t lexbuf } | ' ' { Lexing.new_line lexbuf; t lexbuf }
        | ['0'-'9']+ as n { try INT (int_of_string n) with Failure _ -> BAD }
        | '.' { try Table.check 1; DOT with _ -> BAD }"#;
    assert_eq!(kinds(spec, "1 99999999999999999999999"), "INT BAD");
    assert!(warnings(spec, "1 2").is_empty());
    assert_eq!(
        warnings(spec, "/*/*"),
        ["`Comment.skip` is given the lexbuf, and is taken to read nothing"]
    );
    assert!(error(spec, ".").message.contains("not known whether `Table.check` raises"));
    let hidden = "rule t = parse _ { if !Flags.on then Comment.skip lexbuf; A }";
    assert_eq!(warnings(hidden, "a"), ["code that calls another module is taken to read nothing"]);
}

#[test]
fn backing_up_from_the_end_of_the_file_is_not_quadratic() {
    let spec = "rule t = parse 'a'* 'b' { AB } | 'a' { A } | 'c' _* eof { REST }";
    assert_eq!(lex(spec, &"a".repeat(300_000)).tokens.len(), 300_000);
    assert_eq!(kinds(spec, "aacab"), "A A REST");
}

#[test]
fn the_end_of_the_file_can_be_read_twice_but_gives_one_token() {
    let spec = "rule t = parse '#' _* eof { NOTE } | '%' { rest lexbuf } | eof { EOF }
        and rest = parse _* eof { EOF }";
    assert_eq!(kinds(spec, "#a"), "NOTE EOF");
    assert_eq!(kinds(spec, "%a"), "EOF");
}

#[test]
fn patterns_are_read_as_ocamllex_reads_them() {
    let escapes = r#"rule t = parse "/\\" {A} | "\/" {B} | '/' {C} | _ {D}"#;
    assert_eq!(kinds(escapes, r"/\\//"), "A B C");
    let bytes = r#"rule t = parse "\206\187" {A} | _ {B}"#;
    assert_eq!(kinds(bytes, "λé"), "A B B");
    assert_eq!(
        kinds("# 1 \"f\"\nlet a = 'a' refill { fun k -> k } rule t = parse a { A }", "a"),
        "A"
    );
}

#[test]
fn a_table_gives_what_ocaml_would() {
    let find = "try Hashtbl.find t w with Not_found -> ID w";
    for (header, action, expected) in [
        (
            "let t = Hashtbl.create 7;; List.iter (fun (k, v) -> Hashtbl.add t (String.uppercase_ascii k) v) [\"if\", IF]",
            find,
            "ID IF",
        ),
        (
            "let t = Hashtbl.create 7 let add k v = Hashtbl.add t (k ^ \"f\") v let () = add \"i\" IF",
            find,
            "IF ID",
        ),
        (
            "let t = Hashtbl.create 7 and u = Hashtbl.create 7 let _ = Hashtbl.add t \"if\" IF; Hashtbl.add u \"IF\" U",
            find,
            "IF ID",
        ),
        (
            "let l = [\"if\", IF; \"if\", LATER]",
            "try List.assoc w l with Not_found -> ID w",
            "IF ID",
        ),
        (
            "module M = Map.Make(String) let m = List.fold_left (fun m (k, v) -> M.add k v m) M.empty [\"if\", IF]",
            "try M.find w m with _ -> ID w",
            "IF ID",
        ),
        ("let kw = function \"if\" -> IF | s -> ID s", "kw w", "IF ID"),
        ("let kw = fun w -> if w = \"if\" then IF else ID w", "kw w", "IF ID"),
        ("let t = Hashtbl.create 7 let () = Other.fill t", find, "!"),
        (
            "let t = Hashtbl.create 7 let () = for i = 0 to 1 do Hashtbl.add t \"if\" IF done",
            find,
            "!",
        ),
    ] {
        let spec = format!(
            "{{ {header} }} rule r = parse ' ' {{ r lexbuf }} | [^' ']+ as w {{ {action} }}"
        );
        assert_eq!(trial::kinds_of(&lex(&spec, "if IF")), expected, "{header}");
    }
}

#[test]
fn an_error_made_by_a_format_is_raised() {
    let spec = "{ let err fmt = Printf.ksprintf failwith fmt } rule t = parse _ as c { err \"%c\" c; t lexbuf }";
    assert_eq!(error(spec, "a").message, "the lexer raises Failure");
}

#[test]
fn the_lexeme_is_that_of_the_latest_match() {
    let spec = "rule t = parse 'a' { u lexbuf; if Lexing.lexeme lexbuf = \"b\" then NEW else OLD } and u = parse _ { () }";
    assert_eq!(kinds(spec, "ab"), "NEW");
}

fn patterns() -> impl Strategy<Value = String> {
    let atom = select(
        &["'a'", "'b'", "\"ab\"", "['a' 'b']", "[^ 'a']", "_", "\"λ\"", "['\\128'-'\\255']"][..],
    );
    atom.prop_map(String::from).prop_recursive(3, 8, 2, |inner| {
        let signs = select(&[" ", " | ", "* ", "+ ", "? "][..]);
        (inner.clone(), signs, inner).prop_map(|(r, sign, s)| format!("({r}{sign}{s})"))
    })
}

const ACTIONS: [&str; 9] = [
    "A",
    "token lexbuf",
    "incr n; if !n > 2 then B else token lexbuf",
    "inner 1 lexbuf",
    "ignore (inner 0 lexbuf); word (Lexing.lexeme lexbuf)",
    "word w",
    "Hashtbl.replace table w C; A",
    "match String.length w with 1 -> A | k when k = !n -> B | _ -> C",
    "if w = \"bb\" then stop \"%s\" w; B",
];
const HEADER: &str = "{ type t = A | B | C | EOF let n = ref 0 let table = Hashtbl.create 7
    let () = List.iter (fun w -> Hashtbl.add table (String.lowercase_ascii w) B) [\"AB\"; \"A\"]
    let word w = try Hashtbl.find table w with Not_found -> A
    let stop format = Printf.ksprintf failwith format }";
const REST: &str = "| eof { EOF }
    and inner depth = parse 'a' { inner (depth + 1) lexbuf } | _ { if depth = 0 then C else inner (depth - 1) lexbuf } | eof { EOF }
    { let lexbuf = Lexing.from_channel stdin
      let rec go () = match token lexbuf with
        | exception _ -> print_string \"!\" | EOF -> ()
        | t -> print_string (List.assoc t [A, \"A \"; B, \"B \"; C, \"C \"]); go ()
      let () = go () }";

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    #[ignore = "needs ocamllex and ocaml"]
    fn tokens_agree_with_ocamllex(
        clauses in vec((patterns(), select(&ACTIONS[..])), 1..7),
        letters in vec(select(&["a", "a", "b", "b", "λ"][..]), 0..30),
    ) {
        let clause = |(pattern, action): &(String, &str)| format!("| {pattern} {{ let w = Lexing.lexeme lexbuf in {action} }}");
        let lines = clauses.iter().map(clause).collect::<Vec<_>>().join("\n");
        let spec = format!("{HEADER}\nrule token = parse\n{lines}\n{REST}");
        let input = letters.concat();
        let expected = printed_by("ocamllex -q t.mll; ocaml -w -a t.ml < in", &[("t.mll", &spec), ("in", &input)]);
        let kinds = trial::kinds_of(&lex(&spec, &input));
        prop_assert_eq!(kinds.trim_end_matches("EOF").trim_end(), expected, "{}", spec);
    }
}
