//! The formats and the letters of Beihang's judge.

use c0core::Source;

use crate::{dialect, parse};

fn letters(dialect: &str, lines: &[&str]) -> String {
    let diagnostics = parse(dialect, &lines.join("\n")).1;
    let mut found: Vec<_> =
        diagnostics.iter().map(|error| error.course.expect(&error.message)).collect();
    found.sort();
    found
        .iter()
        .map(|error| format!("{}{}", error.line, error.letter))
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn missing_tokens_are_supplied_and_nothing_is_skipped() {
    let program = [
        "const int k = 1 int i;",
        "int a[2[2] = {{1, 2}, {3, 4}};",
        "int b[2][2] = {1, 2};",
        "int f( { ",
        "  return(); }",
        "void main() {",
        "  a[1[0] = '?';",
        "  f(;",
        "  for (i = 0 i < 5; i = i + 1) ;",
        "  i = i + 1",
        "  i = f(a[1][0);",
        "  while (i > 0 { return(); }",
        "  switch (i) { case 1: ;",
        "  }",
        "  return",
        "  f();",
        "  printf(\"\") }",
    ];
    assert_eq!(
        letters("c0-2020", &program),
        "1k 2m 3n 4l 5h 7a 7m 8l 9k 10k 11m 12g 12l 14p 15k 17a 17k"
    );
}

#[test]
fn the_letters_of_2019() {
    let program = [
        "const int a = 'a', b = 01;",
        "const char c = 2;",
        "const int d = a + 1;",
        "void main() {",
        "  do { } (0);",
        "  scanf(a",
        "  ;}",
    ];
    assert_eq!(letters("c0-2019", &program), "1a 1o 2o 3o 5n 6l");
}

/// The components' names, with each token's text in place of its line.
fn listing(dialect_name: &str, text: &str) -> String {
    let (tokens, _) = c0lex::lex(&Source::new("test", text), dialect(dialect_name));
    let (listing, diagnostics) = c0parse::buaa_listing(&tokens, dialect(dialect_name));
    assert_eq!(diagnostics, []);
    listing.lines().map(|line| line.split_once(' ').map_or(line, |(_, text)| text)).collect()
}

#[test]
fn components_are_named_as_they_end() {
    assert_eq!(
        listing(
            "c0-2019",
            "const int k = -1; const char c = 'c'; int a[2]; int f() { f(); } void main() { printf(\"s\"); }"
        ),
        "constintk=-1<无符号整数><整数><常量定义>;constcharc=c<常量定义>;<常量说明>\
         inta[2<无符号整数>]<变量定义>;<变量说明>\
         intf<声明头部>(<参数表>){f(<值参数表>)<有返回值函数调用语句>;<语句><语句列><复合语句>}<有返回值函数定义>\
         voidmain(){printf(s<字符串>)<写语句>;<语句><语句列><复合语句>}<主函数><程序>"
    );
    assert_eq!(
        listing(
            "c0-2020",
            "char c = 'c'; void g() {} void main() { switch (c) { case 'c': G(); default: ; } }"
        ),
        "charc=c<常量><变量定义及初始化><变量定义>;<变量说明>\
         voidg(<参数表>){<语句列><复合语句>}<无返回值函数定义>\
         voidmain(){switch(c<因子><项><表达式>){casec<常量>:G(<值参数表>)<无返回值函数调用语句>;<语句>\
         <情况子语句><情况表>default:;<语句><缺省>}<情况语句><语句><语句列><复合语句>}<主函数><程序>"
    );
}
