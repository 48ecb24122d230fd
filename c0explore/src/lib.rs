//! One HTML page that shows a program in every stage.
