//! Lexer generator: ordered regular definitions to a σ-DFA.
