//! Generated inputs. Their seeds are fixed, so that runs can be compared.

use fastrand::Rng;

/// A WHILE program of about this many bytes, in lines of about 20.
pub fn program(bytes: usize) -> String {
    let mut rng = Rng::with_seed(1);
    let mut text = String::from("total := 0;\n");
    while text.len() < bytes {
        text.push_str(&two_statements(&mut rng));
    }
    text + "write total\n"
}

/// An assignment, and a use of its variable.
fn two_statements(rng: &mut Rng) -> String {
    let stem = ["n", "count", "value_"][rng.usize(..3)];
    let name = format!("{stem}{}", rng.u32(..30));
    let number = rng.u32(1..2000);
    let second = match rng.u8(..6) {
        0 => format!("while {name} > {} do {{\n  {name} := {name} / 2\n}};\n", number / 5),
        1 => format!("if {name} % 3 == 0 && total < 9\nthen total += {name}\nelse skip;\n"),
        2 => format!("for i := 1 upto 2 do\n  total := (total + i) * {number};\n"),
        3 => "// Add it to the total.\n/* and print */ write \"so far\";\n".into(),
        _ => format!("total -= {name} * {};\n", rng.u32(..10)),
    };
    format!("{name} := {number};\n{second}")
}

// The sizes of the large grammar.
const KEYWORDS: usize = 420;
const RESERVED_WORDS: usize = 90;
const OPERATORS: usize = 30;
const STATEMENTS: usize = 500;
const FORMS_OF_A_STATEMENT: usize = 4;

/// A yacc grammar of the size and shape of a large SQL dialect: hundreds of keywords that may also
/// be names, a thousand and more forms of statement, and expressions with precedence.
pub fn large_grammar() -> String {
    let mut rng = Rng::with_seed(2);
    let mut lines = vec![
        format!(
            "%token ID NUM {} {}",
            numbered("K", KEYWORDS, " "),
            numbered("R", RESERVED_WORDS, " ")
        ),
        numbered("%left OP", OPERATORS, "\n"),
        "%%".into(),
        "script: statement | script ';' statement;".into(),
        format!("statement: {};", numbered("s", STATEMENTS, " | ")),
        format!("name: ID | {};", numbered("K", KEYWORDS, " | ")),
        "names: name | names ',' name;".into(),
        format!(
            "expr: NUM | name | '(' expr ')' | {} expr;",
            numbered("expr OP", OPERATORS, " expr | ")
        ),
    ];
    for statement in 0..STATEMENTS {
        let forms: Vec<String> =
            (0..FORMS_OF_A_STATEMENT).map(|number| form(statement, number, &mut rng)).collect();
        lines.push(format!("s{statement}: {};", forms.join(" | ")));
        lines.push(format!("h{statement}: K{};", statement % KEYWORDS));
    }
    lines.join("\n") + "\n"
}

/// `K0 K1 K2 …`
fn numbered(stem: &str, count: usize, between: &str) -> String {
    let words: Vec<String> = (0..count).map(|number| format!("{stem}{number}")).collect();
    words.join(between)
}

/// Its first two words tell the statement, and its fourth the form, so that there is no conflict.
fn form(statement: usize, number: usize, rng: &mut Rng) -> String {
    const WORDS_OF_A_FORM: usize = 20;
    const TAILS: [&str; 8] = ["name", "name", "names", "expr", "NUM", "'(' names ')'", "", ""];
    let tail = TAILS[rng.usize(..TAILS.len())];
    let first = statement % RESERVED_WORDS;
    let second = statement / RESERVED_WORDS;
    let fourth = number * WORDS_OF_A_FORM + rng.usize(..WORDS_OF_A_FORM);
    format!("R{first} K{second} h{statement} R{fourth} {tail}")
}
