//! Generated inputs.

/// A WHILE program of about this many bytes, in lines of about 20.
pub fn program(bytes: usize) -> String {
    let (mut text, mut rng) = (String::from("total := 0;\n"), fastrand::Rng::with_seed(1));
    while text.len() < bytes {
        let (name, number) = (
            format!("{}{}", ["n", "count", "value_"][rng.usize(..3)], rng.u32(..30)),
            rng.u32(1..2000),
        );
        text += &format!("{name} := {number};\n");
        text += &match rng.u8(..6) {
            0 => format!("while {name} > {} do {{\n  {name} := {name} / 2\n}};\n", number / 5),
            1 => format!("if {name} % 3 == 0 && total < 9\nthen total += {name}\nelse skip;\n"),
            2 => format!("for i := 1 upto 2 do\n  total := (total + i) * {number};\n"),
            3 => "// Add it to the total.\n/* and print */ write \"so far\";\n".into(),
            _ => format!("total -= {name} * {};\n", rng.u32(..10)),
        };
    }
    text + "write total\n"
}

/// A yacc grammar of PostgreSQL's size and shape: hundreds of keywords that may also be names,
/// a thousand and more statements, and expressions with precedence.
pub fn large_grammar() -> String {
    let mut rng = fastrand::Rng::with_seed(2);
    let words = |prefix: &str, range: std::ops::Range<usize>, between: &str| {
        range.map(|n| format!("{prefix}{n}")).collect::<Vec<_>>().join(between)
    };
    let mut text =
        format!("%token ID NUM {} {}\n", words("K", 0..420, " "), words("R", 0..90, " "));
    text += &format!("{}\n%%\n", words("%left OP", 0..30, "\n"));
    text += &format!(
        "script: statement | script ';' statement;\nstatement: {};\n",
        words("s", 0..500, " | ")
    );
    text += &format!("name: ID | {};\nnames: name | names ',' name;\n", words("K", 0..420, " | "));
    text += &format!(
        "expr: NUM | name | '(' expr ')' | {} expr;\n",
        words("expr OP", 0..30, " expr | ")
    );
    for statement in 0..500 {
        let form = |form: usize| {
            let tail =
                ["name", "name", "names", "expr", "NUM", "'(' names ')'", "", ""][rng.usize(..8)];
            format!(
                "R{} K{} h{statement} R{} {tail}",
                statement % 90,
                statement / 90,
                form * 20 + rng.usize(..20)
            )
        };
        text += &format!(
            "s{statement}: {};\nh{statement}: K{};\n",
            (0..4).map(form).collect::<Vec<_>>().join(" | "),
            statement % 420
        );
    }
    text
}
