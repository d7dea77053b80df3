; An object with a double in a field, and an exception that leaves its method.
.class public account
.super java/lang/Object

.field balance D

.method public <init>()V
    aload_0
    invokespecial java/lang/Object/<init>()V
    return
.end method

.method public change(D)V
    .limit locals 3
    .limit stack 7
    aload_0
    aload_0
    getfield account/balance D
    dload_1 ; amount
    dadd
    dup2
    dconst_0
    dcmpl
    iflt Overdrawn
    putfield account/balance D
    return
Overdrawn:
    new java/lang/IllegalStateException
    dup
    ldc "too little"
    invokespecial java/lang/IllegalStateException/<init>(Ljava/lang/String;)V
    athrow
.end method

.method public static main([Ljava/lang/String;)V
    .limit locals 2
    .limit stack 3
    .catch java/lang/RuntimeException from Try to Done using Catch
    new account
    dup
    invokespecial account/<init>()V
    astore_1 ; mine
Try:
    aload_1
    ldc2_w 2.5
    invokevirtual account/change(D)V
    aload_1
    ldc2_w -4.0
    invokevirtual account/change(D)V
Done:
    return
Catch:
    getstatic java/lang/System/out Ljava/io/PrintStream;
    swap
    invokevirtual java/io/PrintStream/println(Ljava/lang/Object;)V
    return
.end method
