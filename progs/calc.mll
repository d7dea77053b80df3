{ open Calc_parser }

let digit = ['0'-'9']

rule token = parse
  | [' ' '\t' '\r' '\n'] { token lexbuf }
  | digit+ as n { NUMBER (float_of_string n) }
  | '+' { PLUS }
  | '-' { MINUS }
  | '*' { TIMES }
  | '^' { POWER }
  | '(' { OPEN }
  | ')' { CLOSE }
  | eof { EOF }
