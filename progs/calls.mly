%token <string> NAME
%token LEFT "(" RIGHT ")" PLUS "+" MINUS "-"
%start <expr> call
%%
call:
  | f = NAME "(" xs = term* ")" { Call (f, xs) }
term:
  | x = NAME { Var x }
  | s = sign t = term { Signed (s, t) }
%inline sign:
  | "+" { Plus }
  | "-" { Minus }
