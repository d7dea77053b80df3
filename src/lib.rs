mod automata;
mod lexer;
mod regex;
mod source;
