(* The lexer of Tiny, a small language in the manner of C. *)
{
open Tiny_parser

let keywords = [ "int", INT; "if", IF; "else", ELSE; "while", WHILE; "return", RETURN ]
}

let letter = ['a'-'z' 'A'-'Z' '_']
let digit = ['0'-'9']

rule token = parse
  | [' ' '\t' '\r' '\n']+ { token lexbuf }
  | "/*" { comment 1 lexbuf; token lexbuf }
  | letter (letter | digit)* as word
      { try List.assoc word keywords with Not_found -> NAME word }
  | digit+ as n { NUMBER (int_of_string n) }
  | '"' { STRING (text (Buffer.create 16) lexbuf) }
  | '(' { LPAREN } | ')' { RPAREN } | '{' { LBRACE } | '}' { RBRACE }
  | ';' { SEMI } | ',' { COMMA } | '=' { ASSIGN }
  | "==" { EQUAL } | '<' { LESS } | '+' { PLUS } | '-' { MINUS } | '*' { TIMES }
  | eof { EOF }
  | _ as c { failwith ("unexpected " ^ String.make 1 c) }

and comment depth = parse
  | "/*" { comment (depth + 1) lexbuf }
  | "*/" { if depth > 1 then comment (depth - 1) lexbuf }
  | eof { failwith "unclosed comment" }
  | _ { comment depth lexbuf }

and text buffer = parse
  | '"' { Buffer.contents buffer }
  | eof { failwith "unclosed string" }
  | _ as c { Buffer.add_char buffer c; text buffer lexbuf }
