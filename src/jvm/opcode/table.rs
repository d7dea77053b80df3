//! The instructions that the machine knows (JVM specification, chapter 6), in one table.

use super::effect::Arithmetic::{Add, And, Div, Mul, Or, Rem, Shl, Shr, Sub, Ushr, Xor};
use super::effect::Comparison::{Eq, Ge, Gt, Le, Lt, Ne};
use super::effect::Dispatch::{Static, Virtual};
use super::effect::Effect::{
    ArrayLength, ArrayLoad, ArrayStore, Binary, GetStatic, Goto, IfCompare, IfZero, Increment,
    Invoke, Load, NewArray, Push, PushNull, Return, Shuffle, Store, Unary,
};
use super::effect::Sort::{Int, Reference};
use super::effect::Unary::{Negate, ToByte, ToChar, ToShort};
use super::{Opcode, Takes};

/// A row gives an instruction's byte, name, operand, effect and meaning.
macro_rules! opcodes {
    ($($byte:literal $name:literal $takes:ident $effect:expr, $meaning:literal;)*) => {
        &[$(Opcode {
            name: $name,
            byte: $byte,
            takes: Takes::$takes,
            effect: $effect,
            meaning: $meaning,
        }),*]
    };
}

pub(super) static OPCODES: &[Opcode] = opcodes! {
    0x00 "nop" Nothing Shuffle(0, &[]), "does nothing";
    0x01 "aconst_null" Nothing PushNull, "pushes null";
    0x02 "iconst_m1" Nothing Push(Some(-1)), "pushes -1";
    0x03 "iconst_0" Nothing Push(Some(0)), "pushes 0";
    0x04 "iconst_1" Nothing Push(Some(1)), "pushes 1";
    0x05 "iconst_2" Nothing Push(Some(2)), "pushes 2";
    0x06 "iconst_3" Nothing Push(Some(3)), "pushes 3";
    0x07 "iconst_4" Nothing Push(Some(4)), "pushes 4";
    0x08 "iconst_5" Nothing Push(Some(5)), "pushes 5";
    0x10 "bipush" Byte Push(None), "pushes the int in its one operand byte";
    0x11 "sipush" Short Push(None), "pushes the int in its two operand bytes";
    0x12 "ldc" Constant Push(None), "pushes a constant from the class's constant pool";
    0x13 "ldc_w" WideConstant Push(None),
        "pushes a constant, found by a two-byte index into the constant pool";
    0x15 "iload" Slot Load(Int, None), "pushes the int in a local variable";
    0x19 "aload" Slot Load(Reference, None), "pushes the reference in a local variable";
    0x1a "iload_0" Nothing Load(Int, Some(0)), "pushes the int in local 0";
    0x1b "iload_1" Nothing Load(Int, Some(1)), "pushes the int in local 1";
    0x1c "iload_2" Nothing Load(Int, Some(2)), "pushes the int in local 2";
    0x1d "iload_3" Nothing Load(Int, Some(3)), "pushes the int in local 3";
    0x2a "aload_0" Nothing Load(Reference, Some(0)), "pushes the reference in local 0";
    0x2b "aload_1" Nothing Load(Reference, Some(1)), "pushes the reference in local 1";
    0x2c "aload_2" Nothing Load(Reference, Some(2)), "pushes the reference in local 2";
    0x2d "aload_3" Nothing Load(Reference, Some(3)), "pushes the reference in local 3";
    0x2e "iaload" Nothing ArrayLoad, "pops an index and an int array, and pushes that element";
    0x36 "istore" Slot Store(Int, None), "pops an int into a local variable";
    0x3a "astore" Slot Store(Reference, None), "pops a reference into a local variable";
    0x3b "istore_0" Nothing Store(Int, Some(0)), "pops an int into local 0";
    0x3c "istore_1" Nothing Store(Int, Some(1)), "pops an int into local 1";
    0x3d "istore_2" Nothing Store(Int, Some(2)), "pops an int into local 2";
    0x3e "istore_3" Nothing Store(Int, Some(3)), "pops an int into local 3";
    0x4b "astore_0" Nothing Store(Reference, Some(0)), "pops a reference into local 0";
    0x4c "astore_1" Nothing Store(Reference, Some(1)), "pops a reference into local 1";
    0x4d "astore_2" Nothing Store(Reference, Some(2)), "pops a reference into local 2";
    0x4e "astore_3" Nothing Store(Reference, Some(3)), "pops a reference into local 3";
    0x4f "iastore" Nothing ArrayStore,
        "pops a value, an index and an int array, and sets that element";
    0x57 "pop" Nothing Shuffle(1, &[]), "throws away the top value";
    0x58 "pop2" Nothing Shuffle(2, &[]), "throws away the top two values";
    0x59 "dup" Nothing Shuffle(1, &[0, 0]), "pushes a copy of the top value";
    0x5a "dup_x1" Nothing Shuffle(2, &[1, 0, 1]), "copies the top value to two places down";
    0x5b "dup_x2" Nothing Shuffle(3, &[2, 0, 1, 2]), "copies the top value to three places down";
    0x5c "dup2" Nothing Shuffle(2, &[0, 1, 0, 1]), "pushes copies of the top two values";
    0x5d "dup2_x1" Nothing Shuffle(3, &[1, 2, 0, 1, 2]),
        "copies the top two values to below the third";
    0x5e "dup2_x2" Nothing Shuffle(4, &[2, 3, 0, 1, 2, 3]),
        "copies the top two values to below the fourth";
    0x5f "swap" Nothing Shuffle(2, &[1, 0]), "exchanges the top two values";
    0x60 "iadd" Nothing Binary(Add), "pops two ints and pushes their sum";
    0x64 "isub" Nothing Binary(Sub), "pops b and then a, and pushes a - b";
    0x68 "imul" Nothing Binary(Mul), "pops two ints and pushes their product";
    0x6c "idiv" Nothing Binary(Div), "pops b and then a, and pushes a / b";
    0x70 "irem" Nothing Binary(Rem), "pops b and then a, and pushes a % b";
    0x74 "ineg" Nothing Unary(Negate), "negates the top int";
    0x78 "ishl" Nothing Binary(Shl), "pops b and then a, and pushes a shifted left by b";
    0x7a "ishr" Nothing Binary(Shr),
        "pops b and then a, and pushes a shifted right by b, keeping its sign";
    0x7c "iushr" Nothing Binary(Ushr),
        "pops b and then a, and pushes a shifted right by b, bringing in zeros";
    0x7e "iand" Nothing Binary(And), "pops two ints and pushes their bitwise and";
    0x80 "ior" Nothing Binary(Or), "pops two ints and pushes their bitwise or";
    0x82 "ixor" Nothing Binary(Xor), "pops two ints and pushes their bitwise exclusive or";
    0x84 "iinc" Increment Increment, "adds a constant to a local variable, without the stack";
    0x91 "i2b" Nothing Unary(ToByte), "cuts the top int down to a signed byte";
    0x92 "i2c" Nothing Unary(ToChar), "cuts the top int down to a char";
    0x93 "i2s" Nothing Unary(ToShort), "cuts the top int down to a short";
    0x99 "ifeq" Label IfZero(Int, Eq), "pops an int and jumps if it is 0";
    0x9a "ifne" Label IfZero(Int, Ne), "pops an int and jumps if it is not 0";
    0x9b "iflt" Label IfZero(Int, Lt), "pops an int and jumps if it is below 0";
    0x9c "ifge" Label IfZero(Int, Ge), "pops an int and jumps if it is 0 or more";
    0x9d "ifgt" Label IfZero(Int, Gt), "pops an int and jumps if it is above 0";
    0x9e "ifle" Label IfZero(Int, Le), "pops an int and jumps if it is 0 or less";
    0x9f "if_icmpeq" Label IfCompare(Int, Eq), "pops two ints and jumps if they are equal";
    0xa0 "if_icmpne" Label IfCompare(Int, Ne), "pops two ints and jumps if they differ";
    0xa1 "if_icmplt" Label IfCompare(Int, Lt), "pops b and then a, and jumps if a < b";
    0xa2 "if_icmpge" Label IfCompare(Int, Ge), "pops b and then a, and jumps if a >= b";
    0xa3 "if_icmpgt" Label IfCompare(Int, Gt), "pops b and then a, and jumps if a > b";
    0xa4 "if_icmple" Label IfCompare(Int, Le), "pops b and then a, and jumps if a <= b";
    0xa5 "if_acmpeq" Label IfCompare(Reference, Eq),
        "pops two references and jumps if they are the same";
    0xa6 "if_acmpne" Label IfCompare(Reference, Ne), "pops two references and jumps if they differ";
    0xa7 "goto" Label Goto, "jumps";
    0xac "ireturn" Nothing Return(Some(Int)), "pops an int and returns it to the caller";
    0xb0 "areturn" Nothing Return(Some(Reference)), "pops a reference and returns it to the caller";
    0xb1 "return" Nothing Return(None), "returns from the method";
    0xb2 "getstatic" Field GetStatic, "pushes the value of a static field";
    0xb6 "invokevirtual" Method Invoke(Virtual),
        "pops the arguments and an object, and calls that object's method";
    0xb8 "invokestatic" Method Invoke(Static),
        "pops the arguments and calls a static method with them";
    0xbc "newarray" ArrayType NewArray, "pops a length and pushes a new array of that many zeros";
    0xbe "arraylength" Nothing ArrayLength, "pops an array and pushes its length";
    0xc6 "ifnull" Label IfZero(Reference, Eq), "pops a reference and jumps if it is null";
    0xc7 "ifnonnull" Label IfZero(Reference, Ne), "pops a reference and jumps if it is not null";
    0xc8 "goto_w" WideLabel Goto, "jumps, further than the 32 KiB that goto can reach";
};
