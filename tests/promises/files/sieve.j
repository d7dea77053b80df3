; Prints the primes below 20, then gcd(84, 36).
.class public sieve.sieve
.super java/lang/Object

.method public <init>()V
    aload_0
    invokenonvirtual java/lang/Object/<init>()V
    return
.end method

.method public static write(I)V
    .limit locals 1
    .limit stack 2
    getstatic java/lang/System/out Ljava/io/PrintStream;
    iload_0 ; number
    invokevirtual java/io/PrintStream/println(I)V
    return
.end method

.method public static gcd(II)I
    .limit locals 2
    .limit stack 3
    iload_1 ; b
    ifne Recurse
    iload_0 ; a
    ireturn
Recurse:
    iload_1
    iload_0
    iload_1
    irem
    invokestatic sieve/sieve/gcd(II)I
    ireturn
.end method

.method public static main([Ljava/lang/String;)V
    .limit locals 3
    .limit stack 3
    bipush 20
    newarray int
    astore_0 ; crossed
    iconst_2
    istore_1 ; n
Next:
    aload_0
    iload_1
    iaload
    ifne Skip
    iload_1
    dup
    invokestatic sieve/sieve/write(I)V
    istore_2 ; multiple
Cross:
    aload_0
    iload_2
    iconst_1
    iastore
    iload_2
    iload_1
    iadd
    dup
    istore_2
    aload_0
    arraylength
    if_icmplt Cross
Skip:
    iinc 1 1
    iload_1
    bipush 20
    if_icmplt Next
    bipush 84
    bipush 36
    invokestatic sieve/sieve/gcd(II)I
    invokestatic sieve/sieve/write(I)V
    return
.end method
