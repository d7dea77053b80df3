use crate::lexer::{Lexer, Lexing};
use crate::source::{Problem, Source};

fn lex(spec: &str, input: &str) -> Lexing {
    let lexer = Lexer::read(&Source::new("t.mll", spec), None);
    lexer.unwrap_or_else(|problem| panic!("{problem}")).lex(&Source::new("in", input))
}

/// The kinds of the kept tokens of an input that has no error.
fn kinds(spec: &str, input: &str) -> String {
    let lexing = lex(spec, input);
    if let Some(problem) = &lexing.error {
        panic!("{problem}");
    }
    let names: Vec<&str> = lexing.kept().map(|token| lexing.kind(token).name.as_str()).collect();
    names.join(" ")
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
        warnings(spec, "/*/*."),
        [
            "`Comment.skip` is given the lexbuf, and is taken to read nothing",
            "`Table.check` is taken not to raise an exception"
        ]
    );
    let hidden = "rule t = parse _ { if !Flags.on then Comment.skip lexbuf; A }";
    assert_eq!(
        warnings(hidden, "a"),
        ["an `if` that calls another module is taken to read nothing"]
    );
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
