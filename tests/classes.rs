//! Programs of several classes, and class files, from the command line.

#[expect(dead_code, reason = "the other tests use more of it")]
mod common;

use common::{Folder, whilst};

/// A class whose `main` prints its name, and then calls that of `next` if it has one.
fn class(name: &str, next: Option<&str>) -> String {
    let call = next.map(|next| format!("aload_0\ninvokestatic {next}/main([Ljava/lang/String;)V"));
    format!(
        ".class public {name}\n.super java/lang/Object\n.method public static main([Ljava/lang/String;)V\n\
         .limit stack 2\ngetstatic java/lang/System/out Ljava/io/PrintStream;\nldc \"{name}\"\n\
         invokevirtual java/io/PrintStream/println(Ljava/lang/String;)V\n{}\nreturn\n.end method\n",
        call.unwrap_or_default()
    )
}

#[test]
fn classes_are_found_beside_the_file_and_then_along_the_class_path() {
    let (own, other) = (Folder::new(), Folder::new());
    let main = own.file("Main.j", class("Main", Some("Near")));
    own.file("Near.j", class("Near", Some("far")));
    other.file("Near.j", class("Near", None));
    let source = other.file("far.while", "write 7");
    let folder = source.trim_end_matches("far.while");
    assert_eq!(whilst(&["compile", &source, "--emit", "class", "-o", folder], "").code, 0);

    assert_eq!(whilst(&["run", &main, "--classpath", folder], "").out, "Main\nNear\n7\n");
    let alone = whilst(&["run", &main], "");
    assert_eq!((alone.code, &*alone.out), (1, "Main\nNear\n"));
    assert!(alone.err.contains("Near.j:9:1: error: there is no class `far`"), "{}", alone.err);

    let screen = whilst(&[&format!("{folder}far.class"), "--format", "svg"], "").out;
    assert!(screen.contains("far.while"), "its source lines are shown");
}

#[test]
fn a_class_name_leads_to_no_other_folder() {
    let own = Folder::new();
    // Dots are read as slashes, so the folder must have none for its name to be tried.
    let plain = tempfile::Builder::new().prefix("classes").tempdir().unwrap();
    std::fs::write(plain.path().join("Outside.j"), "this is an error if it is read").unwrap();
    let beside = plain.path().file_name().unwrap().to_str().unwrap();
    for name in [format!("{}/Outside", plain.path().display()), format!("../{beside}/Outside")] {
        let ran = whilst(&["run", &own.file("Main.j", class("Main", Some(&name)))], "");
        assert!(ran.err.contains("there is no class"), "{}", ran.err);
    }
}

#[test]
fn a_damaged_class_file_gets_one_line() {
    let folder = Folder::new();
    for content in [&b"\xca\xfe\xba\xbe\0\0\0\x31\0"[..], b".class public t", b""] {
        let ran = whilst(&["run", &folder.file("t.class", content)], "");
        assert_eq!((ran.code, ran.err.lines().count()), (1, 1), "{}", ran.err);
    }
}

#[test]
fn a_program_may_have_a_thousand_classes() {
    let folder = Folder::new();
    let files: Vec<String> = (0..=1000)
        .map(|own| {
            let next = format!("C{}", own + 1);
            folder.file(
                &format!("C{own}.j"),
                class(&format!("C{own}"), (own < 1000).then_some(&next)),
            )
        })
        .collect();
    assert_eq!(whilst(&["run", &files[1]], "").code, 0);
    assert!(whilst(&["run", &files[0]], "").err.contains("over the program size limit"));
}
