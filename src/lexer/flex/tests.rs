use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::lexer::trial::{kinds_of, lex};
use crate::lexer::{Lexer, Lexing};
use crate::outside::printed_by;
use crate::property::seeded;
use crate::source::Source;

fn lexing(spec: &str, input: &str) -> Lexing {
    lex("t.l", &spec.replace(";;", "\n"), input)
}

#[track_caller]
fn assert_kinds(spec: &str, input: &str, expected: &str) {
    let lexing = lexing(spec, input);
    assert_eq!(kinds_of(&lexing), expected, "{:?}", lexing.error.map(|error| error.headline()));
}

#[track_caller]
fn assert_not_understood(spec: &str, input: &str) {
    let error = lexing(spec, input).error.expect("there is an error");
    assert!(error.message.contains("not understood"), "{error}");
}

#[test]
fn a_kind_is_the_name_or_the_character_that_is_returned() {
    let spec = r#"%{;;#define NUM 300;;#define TOKEN(t) count(); return T_##t;;%};;D [[:digit:]];;%%;;{D}+ return NUM; ;;"+" |;;- { return yytext[0]; };;\* { TOKEN(STAR); };;[ ] ;;"#;
    assert_kinds(&format!("{spec}; return ';';\n\\. return 0;"), "12 +-*;.1", "NUM + - T_STAR ;");
}

#[test]
fn text_that_no_rule_matches_is_skipped_with_a_warning() {
    let lexed = lexing("%%;;a return A;", "aba");
    assert_eq!(
        (kinds_of(&lexed).as_str(), &*lexed.warnings[0].message),
        ("A A", "no rule matches `b`")
    );
    assert_kinds("%option nodefault;;%%;;a return A;", "aba", "A !");
}

#[test]
fn what_follows_an_indented_comment_is_code() {
    assert_kinds("%%;; /* signs */; ;;\\; return SEMI;", ";", "SEMI");
}

#[test]
fn start_conditions_nest_comments() {
    let spec = r#"%x C;; int depth; ;;%%;;"(*" { depth = 1; BEGIN C; };;<C>{;;  "(*" depth++; ;;  "*)" if (--depth == 0) BEGIN(INITIAL); ;;  .|\n ;;  <<EOF>> { yyterminate(); };;};;. return X; ;;<<EOF>> return END;"#;
    assert_kinds(spec, "a(* (* *) *)b", "X X END");
    assert_kinds(spec, "a(* (* *)", "X");
}

#[test]
fn anchors_contexts_and_cases() {
    let spec = "%option caseless;;%%;;^a return FIRST; ;;a$ return LAST; ;;a/b+c return BEFORE; ;;[a-c\\n] return X;";
    assert_kinds(spec, "Aabbca\na", "FIRST BEFORE X X X LAST X FIRST");
}

#[test]
fn helpers_and_tables_are_followed() {
    let spec = r#"%{
struct word { const char *text; int kind; };
static struct word words[] = { {"if", IF}, {"do", DO} };
static int kind_of(char *name);
%}
%%
"/*" { int c; while ((c = input()) != 0) if (c == '*') { if ((c = input()) == '/') break; unput(c); } }
[a-z]+ { yylval.name = install(strdup(yytext)); return kind_of(yytext); }
%%
static int kind_of(char *name) {
    for (size_t i = 0; i < sizeof words / sizeof *words; i++)
        if (!strcmp(words[i].text, name)) return words[i].kind;
    return ID;
}"#;
    assert_kinds(spec, "do/* if **/iffy/**/if", "DO ID IF");
}

#[test]
fn what_cannot_change_the_token_is_passed_over() {
    assert_kinds("%%;;a { if (verbose) puts(yytext); return A; }", "a", "A");
    assert_kinds("%%;;a { if (seen(yytext)) return A; else { add(); return A; } }", "a", "A");
    assert_kinds("%%;;a { for (p = list; p; p = p->next) if (p->on) break; return A; }", "a", "A");
}

#[test]
fn a_token_that_depends_on_an_unknown_is_not_understood() {
    for action in [
        "return lookup(yytext);",
        "if (is_type(yytext)) return TYPE; return ID;",
        "if (MODE) BEGIN(INITIAL);",
        "n = 0; reset(&n); return n ? A : B;",
        "n = 0; if (verbose) n++; return n ? A : B;",
        "int *p = &n; n = 0; while (more()) *p = 1; return n ? A : B;",
        "return outside ? A : B;",
        "change(yytext); return yytext[0];",
        "getc(yyin); return A;",
        "unput('b');",
        "REJECT;",
    ] {
        assert_not_understood(&format!(" int n; extern int outside; ;;%%;;a {{ {action} }}"), "a");
    }
}

#[test]
fn a_lexer_that_never_gets_on_stops_at_a_limit() {
    for action in ["yyless(0);", "for (;;) ;", "yyless(0); return A;"] {
        let lexed = lex("t.l", &format!("%%\na {action}"), "a");
        assert!(lexed.error.unwrap().message.contains("lexer call limit"), "{action}");
    }
}

#[test]
fn a_mistake_is_refused_at_its_place() {
    for (text, place) in [
        ("%%\n{X} ;", "t.l:2:1"),
        ("%%\n<S>a ;", "t.l:2:2"),
        ("A {A}\n%%\n{A} ;", "t.l:1:3"),
        ("%%\na {", "t.l:2:3"),
        ("a b", "t.l:1:4"),
    ] {
        let problem = Lexer::read(&Source::new("t.l", text), None).err().expect(text);
        assert!(problem.headline().starts_with(place), "{problem}");
    }
}

fn patterns() -> impl Strategy<Value = String> {
    let atom =
        select(&["a", "b", "\"ab\"", "[ab]", "[^a]", ".", "\\n", "{AB}", "λ", "[[:upper:]]"][..]);
    let body = atom.prop_map(String::from).prop_recursive(3, 8, 2, |inner| {
        prop_oneof![
            (inner.clone(), select(&["", "|"][..]), inner.clone())
                .prop_map(|(r, sign, s)| format!("({r}{sign}{s})")),
            (inner.clone(), select(&["*", "+", "?", "{1,2}"][..]), inner)
                .prop_map(|(r, sign, s)| format!("({r}){sign}{s}")),
        ]
    });
    let start = select(&["", "", "", "^", "<S>", "<X>", "<*>"][..]);
    (start, body, select(&["", "", "", "$", "/a", "/b[ab]"][..]))
        .prop_map(|(start, body, end)| format!("{start}{body}{end}"))
}

const ACTIONS: [&str; 10] = [
    "return A;",
    "{ return B; }",
    ";",
    "{ BEGIN(S); return C; }",
    "BEGIN X;",
    "{ BEGIN(INITIAL); return yyleng > 1 ? A : B; }",
    "if (++n % 2) return C;",
    "{ if (yyleng > 1) yyless(1); return kind(yytext); }",
    "{ if (input() == 'a') return A; }",
    "yymore();",
];
const HEAD: &str = "%option noyywrap\n%s S\n%x X\nAB a|b\n%{\n#define ECHO\nenum { A = 258, B, C };\nint n;\n\
    int kind(char *s) { switch (*s) { case 'a': return A; default: return strlen(s) > 1 ? B : C; } }\n%}\n";
const MAIN: &str = "int main() { for (int t; (t = yylex());) printf(\"%c \", t - A + 'A'); }";

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    #[ignore = "needs flex and cc"]
    fn tokens_agree_with_flex(
        rules in vec((patterns(), select(&ACTIONS[..])), 1..7),
        is_caseless: bool,
        letters in vec(select(&["a", "a", "b", "b", "A", "\n", "λ"][..]), 0..40),
    ) {
        let lines: Vec<String> = rules.iter().map(|(pattern, action)| format!("{pattern} {action}")).collect();
        let option = if is_caseless { "%option caseless\n" } else { "" };
        let spec = format!("{option}{HEAD}%%\n{}\n%%\n{MAIN}\n", lines.join("\n"));
        let input = letters.concat();
        let expected = printed_by("flex -w t.l; cc -w lex.yy.c; ./a.out < in", &[("t.l", &spec), ("in", &input)]);
        prop_assert_eq!(kinds_of(&lex("t.l", &spec, &input)), expected, "{}", spec);
    }
}
