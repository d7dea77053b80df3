//! Makes random listings that are well typed, and that end.

use fastrand::Rng;

use crate::jvm::opcode::Sort;

/// Stands for the name of the class, which each listing needs to have to itself.
pub(super) const NAME: &str = "NAME";

const NUMBERS: [Sort; 4] = [Sort::Int, Sort::Long, Sort::Float, Sort::Double];
const OUT: &str = "getstatic java/lang/System/out Ljava/io/PrintStream;";
const DEEPEST: usize = 3;
const STATEMENTS: usize = 10;

/// How the instructions and the descriptors write a sort, and the locals that hold one and an array.
struct Spelling {
    letter: char,
    descriptor: char,
    local: usize,
    array: usize,
}

/// The local with an object of the class itself.
const OBJECT: usize = 11;

fn spelling(sort: Sort) -> Spelling {
    let (letter, descriptor, local, array) = match sort {
        Sort::Long => ('l', 'J', 2, 8),
        Sort::Float => ('f', 'F', 4, 9),
        Sort::Double => ('d', 'D', 5, 10),
        _ => ('i', 'I', 1, 7),
    };
    Spelling { letter, descriptor, local, array }
}

pub(super) struct Maker {
    rng: Rng,
    code: Vec<String>,
    handlers: Vec<String>,
    labels: usize,
}

impl Maker {
    /// Its instructions are the lines that are indented.
    pub fn listing(seed: u64) -> String {
        let mut maker =
            Maker { rng: Rng::with_seed(seed), code: Vec::new(), handlers: Vec::new(), labels: 0 };
        let (mut fields, mut methods) = (Vec::new(), Vec::new());
        maker.emit(&format!("new {NAME}, dup, invokespecial {NAME}/<init>()V, astore {OBJECT}"));
        for sort in NUMBERS {
            let Spelling { letter, descriptor, local, array } = spelling(sort);
            fields.push(format!(
                ".field static s{letter} {descriptor}\n.field o{letter} {descriptor}\n"
            ));
            methods.push(format!(
                ".method m{letter}({descriptor}){descriptor}\n.limit stack 4\n.limit locals 3\n {letter}load_1\n aload_0\n \
                 getfield {NAME}/o{letter} {descriptor}\n {letter}div\n {letter}return\n.end method\n"
            ));
            maker.constant(sort);
            maker.emit(&format!(
                "{letter}store {local}, iconst_3, newarray {}, astore {array}",
                sort.name()
            ));
        }
        (0..STATEMENTS).for_each(|_| maker.statement(2));
        format!(
            ".class public {NAME}\n.super java/lang/Object\n{}.method public <init>()V\n aload_0\n \
             invokespecial java/lang/Object/<init>()V\n return\n.end method\n{}\
             .method public static main([Ljava/lang/String;)V\n.limit stack 40\n.limit locals 12\n{}{}\n return\n.end method\n",
            fields.concat(),
            methods.concat(),
            maker.handlers.concat(),
            maker.code.join("\n")
        )
    }

    fn emit(&mut self, instructions: &str) {
        self.code.extend(instructions.split(", ").map(|instruction| format!(" {instruction}")));
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    fn labels<const N: usize>(&mut self) -> [String; N] {
        self.labels += N;
        std::array::from_fn(|index| format!("L{}", self.labels - index))
    }

    fn place(&mut self, label: &str) {
        self.code.push(format!("{label}:"));
    }

    fn constant(&mut self, sort: Sort) {
        let constant = self.pick(match sort {
            Sort::Long => &[
                "lconst_0",
                "lconst_1",
                "ldc2_w -7",
                "ldc2_w 9223372036854775807",
                "ldc2_w 4294967298",
            ],
            Sort::Float => &["fconst_0", "fconst_2", "ldc -1.5", "ldc 0.1", "ldc 3.0e38"],
            Sort::Double => {
                &["dconst_0", "dconst_1", "ldc2_w -2.75d", "ldc2_w 0.1d", "ldc2_w 1.0e300d"]
            }
            _ => &["iconst_0", "iconst_2", "bipush -9", "ldc 70001", "ldc -2147483648"],
        });
        self.emit(constant);
    }

    /// One in a few is outside the array.
    fn element(&mut self, sort: Sort) {
        let index = self.pick(&[0, 1, 2, 0, 1, 2, 0, 1, 2, 3]);
        self.emit(&format!("aload {}, iconst_{index}", spelling(sort).array));
    }

    fn expression(&mut self, sort: Sort, depth: usize) {
        let Spelling { letter, descriptor, local, .. } = spelling(sort);
        let is_integer = matches!(sort, Sort::Int | Sort::Long);
        match self.rng.usize(..if depth == 0 { 6 } else { 18 }) {
            0 | 1 => self.constant(sort),
            2 => self.emit(&format!("{letter}load {local}")),
            3 => self.emit(&format!("getstatic {NAME}/s{letter} {descriptor}")),
            4 => self.emit(&format!("aload {OBJECT}, getfield {NAME}/o{letter} {descriptor}")),
            5 => {
                self.element(sort);
                self.emit(&format!("{letter}aload"));
            }
            6 | 7 => {
                let from = self.pick(&NUMBERS);
                self.expression(from, depth - 1);
                self.emit(&if from == sort {
                    format!("{letter}neg")
                } else {
                    format!("{}2{letter}", spelling(from).letter)
                });
            }
            8 => {
                self.emit(&format!("aload {OBJECT}"));
                self.expression(sort, depth - 1);
                self.emit(&format!("invokevirtual {NAME}/m{letter}({descriptor}){descriptor}"));
            }
            9 => self.copied_under(sort, depth - 1),
            10 | 11 if sort == Sort::Int => {
                let compared = self.pick(&NUMBERS[1..]);
                (0..2).for_each(|_| self.expression(compared, depth - 1));
                let nan = if compared == Sort::Long { "" } else { self.pick(&["l", "g"]) };
                self.emit(&format!("{}cmp{nan}", spelling(compared).letter));
            }
            12 if is_integer => {
                self.expression(sort, depth - 1);
                self.expression(Sort::Int, depth - 1);
                let shift = self.pick(&["shl", "shr", "ushr"]);
                self.emit(&format!("{letter}{shift}"));
            }
            _ => {
                (0..2).for_each(|_| self.expression(sort, depth - 1));
                let all =
                    ["add", "sub", "mul", "add", "sub", "mul", "div", "rem", "and", "or", "xor"];
                let how = self.pick(if is_integer { &all } else { &all[..8] });
                self.emit(&format!("{letter}{how}"));
            }
        }
    }

    /// A value that is copied under another, which is then dropped with the original.
    fn copied_under(&mut self, sort: Sort, depth: usize) {
        let under = self.pick(&NUMBERS);
        self.expression(under, depth);
        self.expression(sort, depth);
        let two = |own: Sort| if own.slots() == 2 { "2" } else { "" };
        self.emit(&format!(
            "dup{}_x{}, pop{}, pop{}",
            two(sort),
            under.slots(),
            two(sort),
            two(under)
        ));
    }

    fn statement(&mut self, depth: usize) {
        let sort = self.pick(&NUMBERS);
        let Spelling { letter, descriptor, local, .. } = spelling(sort);
        let ending = match self.rng.usize(..if depth == 0 { 8 } else { 15 }) {
            0 => format!("{letter}store {local}"),
            1 => format!("putstatic {NAME}/s{letter} {descriptor}"),
            2 => {
                self.emit(&format!("aload {OBJECT}"));
                format!("putfield {NAME}/o{letter} {descriptor}")
            }
            3 => {
                self.element(sort);
                format!("{letter}astore")
            }
            4..8 => {
                self.emit(OUT);
                match sort {
                    Sort::Float => "f2d, invokevirtual java/io/PrintStream/println(D)V".into(),
                    _ => format!("invokevirtual java/io/PrintStream/println({descriptor})V"),
                }
            }
            8 => return self.branch(depth - 1),
            9 => return self.switch(depth - 1),
            _ => return self.guarded(depth - 1),
        };
        self.expression(sort, DEEPEST);
        self.emit(&ending);
    }

    fn branch(&mut self, depth: usize) {
        let [end] = self.labels();
        self.expression(Sort::Int, DEEPEST);
        let test = self.pick(&["eq", "ne", "lt", "ge", "gt", "le"]);
        self.emit(&format!("if{test} {end}"));
        self.statement(depth);
        self.place(&end);
    }

    fn switch(&mut self, depth: usize) {
        let [first, second, end] = self.labels();
        self.expression(Sort::Int, 1);
        let cases = if self.rng.bool() {
            format!("tableswitch -1\n{first}\n{second}")
        } else {
            format!("lookupswitch\n-9 : {first}\n0 : {second}")
        };
        self.code.push(format!("{cases}\ndefault : {end}"));
        for label in [first, second] {
            self.place(&label);
            self.statement(depth);
        }
        self.place(&end);
    }

    fn guarded(&mut self, depth: usize) {
        let [from, to, end] = self.labels();
        self.place(&from);
        (0..2).for_each(|_| self.statement(depth));
        self.emit(&format!("goto {end}"));
        self.place(&to);
        self.emit(&format!(
            "{OUT}, swap, invokevirtual java/lang/Object/getClass()Ljava/lang/Class;, \
             invokevirtual java/lang/Class/getName()Ljava/lang/String;, invokevirtual java/io/PrintStream/println(Ljava/lang/String;)V"
        ));
        self.place(&end);
        let class = self.pick(&[
            "ArithmeticException",
            "IndexOutOfBoundsException",
            "RuntimeException",
            "Exception",
        ]);
        self.handlers.push(format!(".catch java/lang/{class} from {from} to {to} using {to}\n"));
    }
}
