//! The instructions (JVM specification, chapter 6), in one table.

use std::cmp::Ordering::{Equal, Greater, Less};

use super::effect::Arithmetic::{Add, And, Div, Mul, Or, Rem, Shl, Shr, Sub, Ushr, Xor};
use super::effect::Comparison::{Eq, Ge, Gt, Le, Lt, Ne};
use super::effect::Dispatch::{Interface, Special, Static, Virtual};
use super::effect::Effect::{
    ArrayLength, ArrayLoad, ArrayStore, Binary, CheckCast, Compare, Convert, Get, Goto, IfCompare,
    IfZero, Increment, InstanceOf, Invoke, Join, Lacking, Load, Negate, New, NewArray, Push,
    PushNull, Put, Return, Shuffle, Store, Switch, Throw,
};
use super::effect::Elements::{Of, References};
use super::effect::Sort::{Double, Float, Int, Long, Reference};
use super::{Opcode, Owner, Takes};
use crate::jvm::descriptor::Primitive;
use crate::jvm::number::Number;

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
    0x02 "iconst_m1" Nothing Push(Some(Number::Int(-1))),
        "pushes minus 1, which its name writes as m1";
    0x03 "iconst_0" Nothing Push(Some(Number::Int(0))), "pushes the int that its name ends in";
    0x04 "iconst_1" Nothing Push(Some(Number::Int(1))), "pushes the int that its name ends in";
    0x05 "iconst_2" Nothing Push(Some(Number::Int(2))), "pushes the int that its name ends in";
    0x06 "iconst_3" Nothing Push(Some(Number::Int(3))), "pushes the int that its name ends in";
    0x07 "iconst_4" Nothing Push(Some(Number::Int(4))), "pushes the int that its name ends in";
    0x08 "iconst_5" Nothing Push(Some(Number::Int(5))), "pushes the int that its name ends in";
    0x09 "lconst_0" Nothing Push(Some(Number::Long(0))), "pushes the long that its name ends in";
    0x0a "lconst_1" Nothing Push(Some(Number::Long(1))), "pushes the long that its name ends in";
    0x0b "fconst_0" Nothing Push(Some(Number::Float(0.0))),
        "pushes the float that its name ends in";
    0x0c "fconst_1" Nothing Push(Some(Number::Float(1.0))),
        "pushes the float that its name ends in";
    0x0d "fconst_2" Nothing Push(Some(Number::Float(2.0))),
        "pushes the float that its name ends in";
    0x0e "dconst_0" Nothing Push(Some(Number::Double(0.0))),
        "pushes the double that its name ends in";
    0x0f "dconst_1" Nothing Push(Some(Number::Double(1.0))),
        "pushes the double that its name ends in";
    0x10 "bipush" Byte Push(None), "pushes the int that is written after it";
    0x11 "sipush" Short Push(None), "pushes the int that is written after it";
    0x12 "ldc" Constant Push(None), "pushes the constant that is written after it";
    0x13 "ldc_w" WideConstant Push(None), "pushes the constant that is written after it";
    0x14 "ldc2_w" TwoSlotConstant Push(None), "pushes the long or double that is written after it";
    0x15 "iload" Slot Load(Int, None), "pushes the int in the local whose number follows it";
    0x16 "lload" Slot Load(Long, None),
        "pushes the long in the local whose number follows it, and the next";
    0x17 "fload" Slot Load(Float, None), "pushes the float in the local whose number follows it";
    0x18 "dload" Slot Load(Double, None),
        "pushes the double in the local whose number follows it, and the next";
    0x19 "aload" Slot Load(Reference, None),
        "pushes the reference in the local whose number follows it";
    0x1a "iload_0" Nothing Load(Int, Some(0)), "pushes the int in local 0";
    0x1b "iload_1" Nothing Load(Int, Some(1)), "pushes the int in local 1";
    0x1c "iload_2" Nothing Load(Int, Some(2)), "pushes the int in local 2";
    0x1d "iload_3" Nothing Load(Int, Some(3)), "pushes the int in local 3";
    0x1e "lload_0" Nothing Load(Long, Some(0)), "pushes the long in locals 0 and 1";
    0x1f "lload_1" Nothing Load(Long, Some(1)), "pushes the long in locals 1 and 2";
    0x20 "lload_2" Nothing Load(Long, Some(2)), "pushes the long in locals 2 and 3";
    0x21 "lload_3" Nothing Load(Long, Some(3)), "pushes the long in locals 3 and 4";
    0x22 "fload_0" Nothing Load(Float, Some(0)), "pushes the float in local 0";
    0x23 "fload_1" Nothing Load(Float, Some(1)), "pushes the float in local 1";
    0x24 "fload_2" Nothing Load(Float, Some(2)), "pushes the float in local 2";
    0x25 "fload_3" Nothing Load(Float, Some(3)), "pushes the float in local 3";
    0x26 "dload_0" Nothing Load(Double, Some(0)), "pushes the double in locals 0 and 1";
    0x27 "dload_1" Nothing Load(Double, Some(1)), "pushes the double in locals 1 and 2";
    0x28 "dload_2" Nothing Load(Double, Some(2)), "pushes the double in locals 2 and 3";
    0x29 "dload_3" Nothing Load(Double, Some(3)), "pushes the double in locals 3 and 4";
    0x2a "aload_0" Nothing Load(Reference, Some(0)), "pushes the reference in local 0";
    0x2b "aload_1" Nothing Load(Reference, Some(1)), "pushes the reference in local 1";
    0x2c "aload_2" Nothing Load(Reference, Some(2)), "pushes the reference in local 2";
    0x2d "aload_3" Nothing Load(Reference, Some(3)), "pushes the reference in local 3";
    0x2e "iaload" Nothing ArrayLoad(Of(Primitive::Int)),
        "pops an index, then an array, and pushes the element at that index";
    0x2f "laload" Nothing ArrayLoad(Of(Primitive::Long)),
        "pops an index, then an array, and pushes the element at that index";
    0x30 "faload" Nothing ArrayLoad(Of(Primitive::Float)),
        "pops an index, then an array, and pushes the element at that index";
    0x31 "daload" Nothing ArrayLoad(Of(Primitive::Double)),
        "pops an index, then an array, and pushes the element at that index";
    0x32 "aaload" Nothing ArrayLoad(References),
        "pops an index, then an array, and pushes the element at that index";
    0x33 "baload" Nothing ArrayLoad(Of(Primitive::Byte)),
        "pops an index, then an array, and pushes the element at that index";
    0x34 "caload" Nothing ArrayLoad(Of(Primitive::Char)),
        "pops an index, then an array, and pushes the element at that index";
    0x35 "saload" Nothing ArrayLoad(Of(Primitive::Short)),
        "pops an index, then an array, and pushes the element at that index";
    0x36 "istore" Slot Store(Int, None), "pops an int into the local whose number follows it";
    0x37 "lstore" Slot Store(Long, None),
        "pops a long into the local whose number follows it, and the next";
    0x38 "fstore" Slot Store(Float, None), "pops a float into the local whose number follows it";
    0x39 "dstore" Slot Store(Double, None),
        "pops a double into the local whose number follows it, and the next";
    0x3a "astore" Slot Store(Reference, None),
        "pops a reference into the local whose number follows it";
    0x3b "istore_0" Nothing Store(Int, Some(0)), "pops an int into local 0";
    0x3c "istore_1" Nothing Store(Int, Some(1)), "pops an int into local 1";
    0x3d "istore_2" Nothing Store(Int, Some(2)), "pops an int into local 2";
    0x3e "istore_3" Nothing Store(Int, Some(3)), "pops an int into local 3";
    0x3f "lstore_0" Nothing Store(Long, Some(0)), "pops a long into locals 0 and 1";
    0x40 "lstore_1" Nothing Store(Long, Some(1)), "pops a long into locals 1 and 2";
    0x41 "lstore_2" Nothing Store(Long, Some(2)), "pops a long into locals 2 and 3";
    0x42 "lstore_3" Nothing Store(Long, Some(3)), "pops a long into locals 3 and 4";
    0x43 "fstore_0" Nothing Store(Float, Some(0)), "pops a float into local 0";
    0x44 "fstore_1" Nothing Store(Float, Some(1)), "pops a float into local 1";
    0x45 "fstore_2" Nothing Store(Float, Some(2)), "pops a float into local 2";
    0x46 "fstore_3" Nothing Store(Float, Some(3)), "pops a float into local 3";
    0x47 "dstore_0" Nothing Store(Double, Some(0)), "pops a double into locals 0 and 1";
    0x48 "dstore_1" Nothing Store(Double, Some(1)), "pops a double into locals 1 and 2";
    0x49 "dstore_2" Nothing Store(Double, Some(2)), "pops a double into locals 2 and 3";
    0x4a "dstore_3" Nothing Store(Double, Some(3)), "pops a double into locals 3 and 4";
    0x4b "astore_0" Nothing Store(Reference, Some(0)), "pops a reference into local 0";
    0x4c "astore_1" Nothing Store(Reference, Some(1)), "pops a reference into local 1";
    0x4d "astore_2" Nothing Store(Reference, Some(2)), "pops a reference into local 2";
    0x4e "astore_3" Nothing Store(Reference, Some(3)), "pops a reference into local 3";
    0x4f "iastore" Nothing ArrayStore(Of(Primitive::Int)),
        "pops a value, an index and an array, and sets that element";
    0x50 "lastore" Nothing ArrayStore(Of(Primitive::Long)),
        "pops a value, an index and an array, and sets that element";
    0x51 "fastore" Nothing ArrayStore(Of(Primitive::Float)),
        "pops a value, an index and an array, and sets that element";
    0x52 "dastore" Nothing ArrayStore(Of(Primitive::Double)),
        "pops a value, an index and an array, and sets that element";
    0x53 "aastore" Nothing ArrayStore(References),
        "pops a value, an index and an array, and sets that element";
    0x54 "bastore" Nothing ArrayStore(Of(Primitive::Byte)),
        "pops a value, an index and an array, and sets that element";
    0x55 "castore" Nothing ArrayStore(Of(Primitive::Char)),
        "pops a value, an index and an array, and sets that element";
    0x56 "sastore" Nothing ArrayStore(Of(Primitive::Short)),
        "pops a value, an index and an array, and sets that element";
    0x57 "pop" Nothing Shuffle(1, &[]), "pops a value and throws it away";
    0x58 "pop2" Nothing Shuffle(2, &[]), "pops two slots and throws them away";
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
    0x60 "iadd" Nothing Binary(Int, Add), "pops v2, then v1, and pushes v1 + v2";
    0x61 "ladd" Nothing Binary(Long, Add), "pops the longs v2, then v1, and pushes v1 + v2";
    0x62 "fadd" Nothing Binary(Float, Add), "pops the floats v2, then v1, and pushes v1 + v2";
    0x63 "dadd" Nothing Binary(Double, Add), "pops the doubles v2, then v1, and pushes v1 + v2";
    0x64 "isub" Nothing Binary(Int, Sub), "pops v2, then v1, and pushes v1 - v2";
    0x65 "lsub" Nothing Binary(Long, Sub), "pops the longs v2, then v1, and pushes v1 - v2";
    0x66 "fsub" Nothing Binary(Float, Sub), "pops the floats v2, then v1, and pushes v1 - v2";
    0x67 "dsub" Nothing Binary(Double, Sub), "pops the doubles v2, then v1, and pushes v1 - v2";
    0x68 "imul" Nothing Binary(Int, Mul), "pops v2, then v1, and pushes v1 * v2";
    0x69 "lmul" Nothing Binary(Long, Mul), "pops the longs v2, then v1, and pushes v1 * v2";
    0x6a "fmul" Nothing Binary(Float, Mul), "pops the floats v2, then v1, and pushes v1 * v2";
    0x6b "dmul" Nothing Binary(Double, Mul), "pops the doubles v2, then v1, and pushes v1 * v2";
    0x6c "idiv" Nothing Binary(Int, Div), "pops v2, then v1, and pushes v1 / v2";
    0x6d "ldiv" Nothing Binary(Long, Div), "pops the longs v2, then v1, and pushes v1 / v2";
    0x6e "fdiv" Nothing Binary(Float, Div), "pops the floats v2, then v1, and pushes v1 / v2";
    0x6f "ddiv" Nothing Binary(Double, Div), "pops the doubles v2, then v1, and pushes v1 / v2";
    0x70 "irem" Nothing Binary(Int, Rem), "pops v2, then v1, and pushes v1 % v2";
    0x71 "lrem" Nothing Binary(Long, Rem), "pops the longs v2, then v1, and pushes v1 % v2";
    0x72 "frem" Nothing Binary(Float, Rem), "pops the floats v2, then v1, and pushes v1 % v2";
    0x73 "drem" Nothing Binary(Double, Rem), "pops the doubles v2, then v1, and pushes v1 % v2";
    0x74 "ineg" Nothing Negate(Int), "pops an int and pushes its negation";
    0x75 "lneg" Nothing Negate(Long), "pops a long and pushes its negation";
    0x76 "fneg" Nothing Negate(Float), "pops a float and pushes its negation";
    0x77 "dneg" Nothing Negate(Double), "pops a double and pushes its negation";
    0x78 "ishl" Nothing Binary(Int, Shl), "pops v2, then v1, and pushes v1 << v2";
    0x79 "lshl" Nothing Binary(Long, Shl), "pops an int v2, then a long v1, and pushes v1 << v2";
    0x7a "ishr" Nothing Binary(Int, Shr), "pops v2, then v1, and pushes v1 >> v2";
    0x7b "lshr" Nothing Binary(Long, Shr), "pops an int v2, then a long v1, and pushes v1 >> v2";
    0x7c "iushr" Nothing Binary(Int, Ushr), "pops v2, then v1, and pushes v1 >>> v2";
    0x7d "lushr" Nothing Binary(Long, Ushr), "pops an int v2, then a long v1, and pushes v1 >>> v2";
    0x7e "iand" Nothing Binary(Int, And), "pops v2, then v1, and pushes v1 and v2, bit by bit";
    0x7f "land" Nothing Binary(Long, And),
        "pops the longs v2, then v1, and pushes v1 and v2, bit by bit";
    0x80 "ior" Nothing Binary(Int, Or), "pops v2, then v1, and pushes v1 or v2, bit by bit";
    0x81 "lor" Nothing Binary(Long, Or),
        "pops the longs v2, then v1, and pushes v1 or v2, bit by bit";
    0x82 "ixor" Nothing Binary(Int, Xor), "pops v2, then v1, and pushes v1 xor v2, bit by bit";
    0x83 "lxor" Nothing Binary(Long, Xor),
        "pops the longs v2, then v1, and pushes v1 xor v2, bit by bit";
    0x84 "iinc" Increment Increment,
        "adds its second number to the local that its first number names";
    0x85 "i2l" Nothing Convert(Int, Primitive::Long), "pops an int and pushes it as a long";
    0x86 "i2f" Nothing Convert(Int, Primitive::Float), "pops an int and pushes the nearest float";
    0x87 "i2d" Nothing Convert(Int, Primitive::Double), "pops an int and pushes it as a double";
    0x88 "l2i" Nothing Convert(Long, Primitive::Int),
        "pops a long and pushes its low 32 bits as an int";
    0x89 "l2f" Nothing Convert(Long, Primitive::Float), "pops a long and pushes the nearest float";
    0x8a "l2d" Nothing Convert(Long, Primitive::Double),
        "pops a long and pushes the nearest double";
    0x8b "f2i" Nothing Convert(Float, Primitive::Int),
        "pops a float and pushes its whole part as an int";
    0x8c "f2l" Nothing Convert(Float, Primitive::Long),
        "pops a float and pushes its whole part as a long";
    0x8d "f2d" Nothing Convert(Float, Primitive::Double),
        "pops a float and pushes it as a double";
    0x8e "d2i" Nothing Convert(Double, Primitive::Int),
        "pops a double and pushes its whole part as an int";
    0x8f "d2l" Nothing Convert(Double, Primitive::Long),
        "pops a double and pushes its whole part as a long";
    0x90 "d2f" Nothing Convert(Double, Primitive::Float),
        "pops a double and pushes the nearest float";
    0x91 "i2b" Nothing Convert(Int, Primitive::Byte),
        "pops an int and pushes its low 8 bits, read with a sign";
    0x92 "i2c" Nothing Convert(Int, Primitive::Char),
        "pops an int and pushes its low 16 bits, read without a sign";
    0x93 "i2s" Nothing Convert(Int, Primitive::Short),
        "pops an int and pushes its low 16 bits, read with a sign";
    0x94 "lcmp" Nothing Compare(Long, Equal),
        "pops v2, then v1, and pushes -1, 0 or 1 for v1 <, = or > v2";
    0x95 "fcmpl" Nothing Compare(Float, Less),
        "pops v2, then v1, and pushes -1, 0 or 1 for v1 <, = or > v2";
    0x96 "fcmpg" Nothing Compare(Float, Greater),
        "pops v2, then v1, and pushes -1, 0 or 1 for v1 <, = or > v2";
    0x97 "dcmpl" Nothing Compare(Double, Less),
        "pops v2, then v1, and pushes -1, 0 or 1 for v1 <, = or > v2";
    0x98 "dcmpg" Nothing Compare(Double, Greater),
        "pops v2, then v1, and pushes -1, 0 or 1 for v1 <, = or > v2";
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
    0xa8 "jsr" Label Lacking, "calls a subroutine";
    0xa9 "ret" Slot Lacking, "returns from a subroutine";
    0xaa "tableswitch" Table Switch,
        "pops an int, and jumps to the label of its case, or else the default";
    0xab "lookupswitch" Cases Switch,
        "pops an int, and jumps to the label of its case, or else the default";
    0xac "ireturn" Nothing Return(Some(Int)),
        "pops an int, ends the call, and pushes it on the caller's stack";
    0xad "lreturn" Nothing Return(Some(Long)),
        "pops a long, ends the call, and pushes it for the caller";
    0xae "freturn" Nothing Return(Some(Float)),
        "pops a float, ends the call, and pushes it for the caller";
    0xaf "dreturn" Nothing Return(Some(Double)),
        "pops a double, ends the call, and pushes it for the caller";
    0xb0 "areturn" Nothing Return(Some(Reference)),
        "pops a reference, ends the call, and pushes it for the caller";
    0xb1 "return" Nothing Return(None), "ends the call, and gives the caller no value";
    0xb2 "getstatic" Field Get(Owner::Class), "pushes the value of the static field that it names";
    0xb3 "putstatic" Field Put(Owner::Class), "pops a value into the static field that it names";
    0xb4 "getfield" Field Get(Owner::Object),
        "pops an object, and pushes the value of the field that it names";
    0xb5 "putfield" Field Put(Owner::Object),
        "pops a value, then an object, and sets the field that it names";
    0xb6 "invokevirtual" Method Invoke(Virtual),
        "pops the arguments, then an object, and calls its method";
    0xb7 "invokespecial" Method Invoke(Special),
        "pops arguments and an object, and calls the named method";
    0xb8 "invokestatic" Method Invoke(Static),
        "pops the arguments, runs the method, and pushes any result";
    0xb9 "invokeinterface" InterfaceMethod Invoke(Interface),
        "pops the arguments, then an object, and calls its method";
    0xba "invokedynamic" Recipe Join, "pops some values, and pushes the string that joins them";
    0xbb "new" Class New, "pushes a new object of the class, whose fields are 0 or null";
    0xbc "newarray" PrimitiveType NewArray,
        "pops a length and pushes a new array of that many zeros";
    0xbd "anewarray" ElementClass NewArray,
        "pops a length and pushes a new array of that many nulls";
    0xbe "arraylength" Nothing ArrayLength, "pops an array and pushes its length";
    0xbf "athrow" Nothing Throw, "pops an exception, and goes on at the nearest handler for it";
    0xc0 "checkcast" Class CheckCast, "throws unless the top of the stack is null or of this class";
    0xc1 "instanceof" Class InstanceOf,
        "pops a reference, and pushes 1 if it is of this class, or else 0";
    0xc2 "monitorenter" Nothing Lacking, "locks an object against other threads";
    0xc3 "monitorexit" Nothing Lacking, "unlocks an object for other threads";
    0xc5 "multianewarray" Dimensions NewArray,
        "pops a length for each dimension, and pushes nested arrays";
    0xc6 "ifnull" Label IfZero(Reference, Eq),
        "pops a reference, and jumps to its label if it is null";
    0xc7 "ifnonnull" Label IfZero(Reference, Ne),
        "pops a reference, and jumps to its label unless it is null";
    0xc8 "goto_w" WideLabel Goto, "jumps to its label, however far, and leaves the stack as it is";
    0xc9 "jsr_w" WideLabel Lacking, "calls a subroutine";
};
