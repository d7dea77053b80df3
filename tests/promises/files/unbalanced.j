; A compiler forgot to pop the value of an assignment.
; The JVM says only "VerifyError". Adding `pop` mends it.
.class public unbalanced
.super java/lang/Object

.method public static main([Ljava/lang/String;)V
    .limit locals 1
    .limit stack 10
    ldc 3
    istore 0 ; n
Loop:
    iload 0
    ifle Done
    iload 0
    ldc 1
    isub
    dup
    istore 0
    goto Loop
Done:
    return
.end method
