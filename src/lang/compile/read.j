; The helper that compiled programs call for `read`.
.class public helpers

; The total is kept negative, because the smallest int has no positive twin.
.method public static read()I
Read_blank:
    getstatic java/lang/System/in Ljava/io/InputStream;
    invokevirtual java/io/InputStream/read()I
    istore 0 ; byte
    iload 0
    iflt Read_ended
    iload 0
    bipush 32
    if_icmple Read_blank
    iload 0
    istore 1 ; first
    iconst_0
    istore 2 ; total
    iload 0
    bipush 45
    if_icmpeq Read_signed
    iload 0
    bipush 43
    if_icmpne Read_digit
Read_signed:
    getstatic java/lang/System/in Ljava/io/InputStream;
    invokevirtual java/io/InputStream/read()I
    istore 0
Read_digit:
    iinc 0 -48
    iload 0
    iflt Read_bad
    iload 0
    bipush 9
    if_icmpgt Read_bad
    iload 2
    ldc -214748364
    if_icmplt Read_bad
    iload 2
    bipush 10
    imul
    iload 0
    isub
    istore 2
    iload 2
    ifgt Read_bad
    getstatic java/lang/System/in Ljava/io/InputStream;
    invokevirtual java/io/InputStream/read()I
    istore 0
    iload 0
    bipush 32
    if_icmpgt Read_digit
    iload 1
    bipush 45
    if_icmpeq Read_done
    iload 2
    ineg
    istore 2
    iload 2
    iflt Read_bad
Read_done:
    iload 2
    ireturn
Read_ended:
    ldc "read: the input has run out"
    goto Read_fail
Read_bad:
    ldc "read: the input is not an integer of 32 bits"
Read_fail:
    getstatic java/lang/System/err Ljava/io/PrintStream;
    swap
    invokevirtual java/io/PrintStream/println(Ljava/lang/String;)V
    iconst_1
    invokestatic java/lang/System/exit(I)V
    iconst_0
    ireturn
.end method
