mod automata;
mod grammar;
mod jvm;
mod lang;
mod lexer;
mod parser;
mod regex;
mod source;
