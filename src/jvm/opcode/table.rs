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
    0x00 "nop" Nothing Shuffle(0, &[]), "pops nothing and pushes nothing";
    0x01 "aconst_null" Nothing PushNull, "pushes the reference that refers to nothing";
    0x02 "iconst_m1" Nothing Push(Some(-1)), "pushes minus 1, which its name writes as m1";
    0x03 "iconst_0" Nothing Push(Some(0)), "pushes the int that its name ends in";
    0x04 "iconst_1" Nothing Push(Some(1)), "pushes the int that its name ends in";
    0x05 "iconst_2" Nothing Push(Some(2)), "pushes the int that its name ends in";
    0x06 "iconst_3" Nothing Push(Some(3)), "pushes the int that its name ends in";
    0x07 "iconst_4" Nothing Push(Some(4)), "pushes the int that its name ends in";
    0x08 "iconst_5" Nothing Push(Some(5)), "pushes the int that its name ends in";
    0x10 "bipush" Byte Push(None), "pushes the int that is written after it";
    0x11 "sipush" Short Push(None), "pushes the int that is written after it";
    0x12 "ldc" Constant Push(None), "pushes the constant that is written after it";
    0x13 "ldc_w" WideConstant Push(None), "pushes the constant that is written after it";
    0x15 "iload" Slot Load(Int, None), "pushes the int in the local whose number follows it";
    0x19 "aload" Slot Load(Reference, None),
        "pushes the reference in the local whose number follows it";
    0x1a "iload_0" Nothing Load(Int, Some(0)), "pushes the int in local 0";
    0x1b "iload_1" Nothing Load(Int, Some(1)), "pushes the int in local 1";
    0x1c "iload_2" Nothing Load(Int, Some(2)), "pushes the int in local 2";
    0x1d "iload_3" Nothing Load(Int, Some(3)), "pushes the int in local 3";
    0x2a "aload_0" Nothing Load(Reference, Some(0)), "pushes the reference in local 0";
    0x2b "aload_1" Nothing Load(Reference, Some(1)), "pushes the reference in local 1";
    0x2c "aload_2" Nothing Load(Reference, Some(2)), "pushes the reference in local 2";
    0x2d "aload_3" Nothing Load(Reference, Some(3)), "pushes the reference in local 3";
    0x2e "iaload" Nothing ArrayLoad,
        "pops an index, then an array, and pushes the element at that index";
    0x36 "istore" Slot Store(Int, None), "pops an int into the local whose number follows it";
    0x3a "astore" Slot Store(Reference, None),
        "pops a reference into the local whose number follows it";
    0x3b "istore_0" Nothing Store(Int, Some(0)), "pops an int into local 0";
    0x3c "istore_1" Nothing Store(Int, Some(1)), "pops an int into local 1";
    0x3d "istore_2" Nothing Store(Int, Some(2)), "pops an int into local 2";
    0x3e "istore_3" Nothing Store(Int, Some(3)), "pops an int into local 3";
    0x4b "astore_0" Nothing Store(Reference, Some(0)), "pops a reference into local 0";
    0x4c "astore_1" Nothing Store(Reference, Some(1)), "pops a reference into local 1";
    0x4d "astore_2" Nothing Store(Reference, Some(2)), "pops a reference into local 2";
    0x4e "astore_3" Nothing Store(Reference, Some(3)), "pops a reference into local 3";
    0x4f "iastore" Nothing ArrayStore, "pops a value, an index and an array, and sets that element";
    0x57 "pop" Nothing Shuffle(1, &[]), "pops a value and throws it away";
    0x58 "pop2" Nothing Shuffle(2, &[]), "pops two values and throws them away";
    0x59 "dup" Nothing Shuffle(1, &[0, 0]), "pops v1, and pushes v1, then v1";
    0x5a "dup_x1" Nothing Shuffle(2, &[1, 0, 1]), "pops v2, then v1, and pushes v2, v1, then v2";
    0x5b "dup_x2" Nothing Shuffle(3, &[2, 0, 1, 2]),
        "pops v3, v2, then v1, and pushes v3, v1, v2, then v3";
    0x5c "dup2" Nothing Shuffle(2, &[0, 1, 0, 1]),
        "pops v2, then v1, and pushes v1, v2, v1, then v2";
    0x5d "dup2_x1" Nothing Shuffle(3, &[1, 2, 0, 1, 2]),
        "pops v3, v2, then v1, and pushes v2, v3, v1, v2, then v3";
    0x5e "dup2_x2" Nothing Shuffle(4, &[2, 3, 0, 1, 2, 3]),
        "pops v4, v3, v2, then v1, and pushes v3, v4, v1, v2, v3, then v4";
    0x5f "swap" Nothing Shuffle(2, &[1, 0]), "pops v2, then v1, and pushes v2, then v1";
    0x60 "iadd" Nothing Binary(Add), "pops v2, then v1, and pushes v1 + v2";
    0x64 "isub" Nothing Binary(Sub), "pops v2, then v1, and pushes v1 - v2";
    0x68 "imul" Nothing Binary(Mul), "pops v2, then v1, and pushes v1 * v2";
    0x6c "idiv" Nothing Binary(Div), "pops v2, then v1, and pushes v1 / v2";
    0x70 "irem" Nothing Binary(Rem), "pops v2, then v1, and pushes v1 % v2";
    0x74 "ineg" Nothing Unary(Negate), "pops an int and pushes its negation";
    0x78 "ishl" Nothing Binary(Shl), "pops v2, then v1, and pushes v1 << v2";
    0x7a "ishr" Nothing Binary(Shr), "pops v2, then v1, and pushes v1 >> v2";
    0x7c "iushr" Nothing Binary(Ushr), "pops v2, then v1, and pushes v1 >>> v2";
    0x7e "iand" Nothing Binary(And), "pops v2, then v1, and pushes v1 and v2, bit by bit";
    0x80 "ior" Nothing Binary(Or), "pops v2, then v1, and pushes v1 or v2, bit by bit";
    0x82 "ixor" Nothing Binary(Xor), "pops v2, then v1, and pushes v1 xor v2, bit by bit";
    0x84 "iinc" Increment Increment,
        "adds its second number to the local that its first number names";
    0x91 "i2b" Nothing Unary(ToByte), "pops an int and pushes its low 8 bits, read with a sign";
    0x92 "i2c" Nothing Unary(ToChar), "pops an int and pushes its low 16 bits, read without a sign";
    0x93 "i2s" Nothing Unary(ToShort), "pops an int and pushes its low 16 bits, read with a sign";
    0x99 "ifeq" Label IfZero(Int, Eq), "pops v1, and jumps to its label if v1 == 0";
    0x9a "ifne" Label IfZero(Int, Ne), "pops v1, and jumps to its label if v1 != 0";
    0x9b "iflt" Label IfZero(Int, Lt), "pops v1, and jumps to its label if v1 < 0";
    0x9c "ifge" Label IfZero(Int, Ge), "pops v1, and jumps to its label if v1 >= 0";
    0x9d "ifgt" Label IfZero(Int, Gt), "pops v1, and jumps to its label if v1 > 0";
    0x9e "ifle" Label IfZero(Int, Le), "pops v1, and jumps to its label if v1 <= 0";
    0x9f "if_icmpeq" Label IfCompare(Int, Eq),
        "pops v2, then v1, and jumps to its label if v1 == v2";
    0xa0 "if_icmpne" Label IfCompare(Int, Ne),
        "pops v2, then v1, and jumps to its label if v1 != v2";
    0xa1 "if_icmplt" Label IfCompare(Int, Lt),
        "pops v2, then v1, and jumps to its label if v1 < v2";
    0xa2 "if_icmpge" Label IfCompare(Int, Ge),
        "pops v2, then v1, and jumps to its label if v1 >= v2";
    0xa3 "if_icmpgt" Label IfCompare(Int, Gt),
        "pops v2, then v1, and jumps to its label if v1 > v2";
    0xa4 "if_icmple" Label IfCompare(Int, Le),
        "pops v2, then v1, and jumps to its label if v1 <= v2";
    0xa5 "if_acmpeq" Label IfCompare(Reference, Eq),
        "pops two references, and jumps to its label if they are equal";
    0xa6 "if_acmpne" Label IfCompare(Reference, Ne),
        "pops two references, and jumps to its label if they differ";
    0xa7 "goto" Label Goto, "jumps to its label, and leaves the stack as it is";
    0xac "ireturn" Nothing Return(Some(Int)),
        "pops an int, ends the call, and pushes it on the caller's stack";
    0xb0 "areturn" Nothing Return(Some(Reference)),
        "pops a reference, ends the call, and pushes it for the caller";
    0xb1 "return" Nothing Return(None), "ends the call, and gives the caller no value";
    0xb2 "getstatic" Field GetStatic, "pushes the value of the static field that it names";
    0xb6 "invokevirtual" Method Invoke(Virtual),
        "pops the arguments, then an object, and calls its method";
    0xb8 "invokestatic" Method Invoke(Static),
        "pops the arguments, runs the method, and pushes any result";
    0xbc "newarray" ArrayType NewArray, "pops a length and pushes a new array of that many zeros";
    0xbe "arraylength" Nothing ArrayLength, "pops an array and pushes its length";
    0xc6 "ifnull" Label IfZero(Reference, Eq),
        "pops a reference, and jumps to its label if it is null";
    0xc7 "ifnonnull" Label IfZero(Reference, Ne),
        "pops a reference, and jumps to its label unless it is null";
    0xc8 "goto_w" WideLabel Goto, "jumps to its label, however far, and leaves the stack as it is";
};
