//! What `x` and `--format` write, read by the programs that it is meant for.

use std::process::Command;

use super::*;

/// Every sign that means something to LaTeX, DOT or XML, and some that no font has.
const AWKWARD: &str = "[#$%&_^~{}<>`*é日😀\x1b";

/// The exports of the first and the last step of every stage of every kind of view.
fn exports(format: Format) -> Vec<String> {
    let set = AWKWARD.replace('[', "\\[");
    let apps = [
        open(
            Subject::Program,
            "t.while",
            &format!("a_b := 7 % 4; write \"{AWKWARD}\\\\ \\\"\""),
            "",
        ),
        open(Subject::Regex, "pattern", &format!("(?<a_b>[{set}\\\\\"])*"), "#\\\"日\x1b"),
        open(Subject::Automaton, "pattern", &format!("[{set}]*\"|\\\\&"), "#\""),
        open(
            Subject::Lexer,
            "t.tokens",
            &format!("A_B = [{set}]+\nQ = \"|\\\\"),
            &format!("{AWKWARD}\\\""),
        ),
        open(
            Subject::Grammar,
            "t.grammar",
            &format!("S_1 -> S_1 '{AWKWARD}' S_1 | '\"' | '\\\\' | ε"),
            &format!("\"{AWKWARD}\\{AWKWARD}"),
        ),
        // As many states as are drawn, with edges from end to end.
        open(Subject::Automaton, "pattern", "(a{57})*", ""),
        example("predictive"),
        example("context"),
        example("tiny"),
        example("sieve"),
    ];
    let mut exports = indexmap::IndexSet::new();
    for mut app in apps {
        for stage in app.stage_keys() {
            for end in ["Home", "End"] {
                if let Ok(export) = app.press(&format!("{} {end}", stage.0)).exported(format) {
                    exports.insert(export);
                }
            }
        }
    }
    assert!(exports.len() >= 10 && exports.iter().all(|export| !export.contains('\x1b')));
    exports.into_iter().collect()
}

fn compile(export: &str, file: &str, program: &str, arguments: &[&str]) -> String {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(file), export).unwrap();
    let ran =
        Command::new(program).args(arguments).arg(file).current_dir(&folder).output().unwrap();
    let output = String::from_utf8_lossy(&ran.stdout);
    let errors = String::from_utf8_lossy(&ran.stderr);
    assert!(ran.status.success() && !errors.contains("rror"), "{export}\n{output}\n{errors}");
    output.into()
}

#[test]
fn json_exports_are_json() {
    for export in exports(Format::Json) {
        assert!(
            serde_json::from_str::<serde_json::Value>(&export).unwrap()["figures"][0]["title"]
                .is_string()
        );
    }
}

#[test]
#[ignore = "needs pdflatex"]
fn pdflatex_compiles_every_export() {
    for export in exports(Format::Latex) {
        assert!(
            compile(&export, "t.tex", "pdflatex", &["-halt-on-error", "-interaction=nonstopmode"])
                .contains("Output written")
        );
    }
}

#[test]
#[ignore = "needs dot"]
fn graphviz_draws_every_export_with_its_text_intact() {
    let drawn: String = exports(Format::Dot)
        .iter()
        .map(|export| compile(export, "t.dot", "dot", &["-Tsvg"]))
        .collect();
    assert!(drawn.contains("[#$%&amp;_^~{}&lt;&gt;`*é日😀\\u{1b}"));
}

#[test]
#[ignore = "needs xmllint"]
fn every_picture_of_the_screen_is_well_formed() {
    for export in exports(Format::Svg) {
        assert!(compile(&export, "t.svg", "xmllint", &["--xpath", "string()"]).contains("whilst"));
    }
}

#[test]
fn an_existing_file_is_not_overwritten_without_asking() {
    let folder = tempfile::tempdir().unwrap();
    let mut app = example("derivatives");
    let path = folder.path().join("chains.tex");
    std::fs::write(&path, "mine").unwrap();
    for (answer, start) in [("n", "mine"), ("y", "\\documentclass")] {
        app.press("x Ctrl-u")
            .type_in(path.to_str().unwrap())
            .press("Enter")
            .shows("Write over it?")
            .press(answer);
        assert!(std::fs::read_to_string(&path).unwrap().starts_with(start));
    }
}
