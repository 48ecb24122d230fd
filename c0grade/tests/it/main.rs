//! What the comparisons forgive, and what they say about the rest. A student's wrong artifact is
//! played by the reference's artifact for a slightly different program.

use c0artifacts::ast;
use c0artifacts::tree::{self, DeclarationKind, ExprKind, PrintItem, StatementKind, SymbolId};
use c0core::{Dialect, Source};
use c0grade::compare;
use c0pipe::{FrontEnd, Stage};

fn source(text: &str) -> Source {
    Source::new("a", text)
}

fn parsed(dialect: Dialect, text: &str) -> ast::Program {
    let front = FrontEnd::run(&source(text), dialect);
    assert!(front.rejected_by().is_none_or(|stage| stage > Stage::Parse), "{text}: {front:?}");
    front.ast
}

fn analysed(dialect: Dialect, text: &str) -> tree::Program {
    let checked = c0pipe::check(&source(text), dialect);
    checked.product.unwrap_or_else(|| panic!("{text}: {:?}", checked.diagnostics))
}

fn tokens(dialect: &str, right: &str, yours: &str) -> String {
    let dialect = dialect.parse().unwrap();
    let [expected, found] = [right, yours].map(|text| c0lex::lex(&source(text), dialect).0);
    compare::tokens(&source(right), dialect, &expected, &found)
        .map(|difference| difference.message)
        .unwrap_or_default()
}

/// Compares two bodies of `main`, in extended C0 with `else`.
fn trees(right: &str, yours: &str) -> String {
    let dialect = "c0-ext+else".parse().unwrap();
    let [right, yours] = [right, yours].map(|body| {
        format!("int a, b, c; char k; void f(int x, int y) {{}} void main() {{ {body} }}")
    });
    let difference =
        compare::ast(&source(&right), dialect, &parsed(dialect, &right), &parsed(dialect, &yours));
    difference.map(|difference| difference.message).unwrap_or_default()
}

/// Compares the annotated tree of a C1 program with a copy whose last function `change` has edited.
fn annotations(
    text: &str,
    change: impl FnOnce(&mut Vec<tree::Symbol>, &mut tree::Block),
) -> String {
    let dialect = "c1".parse().unwrap();
    let expected = analysed(dialect, text);
    let mut found = expected.clone();
    let DeclarationKind::Function { body } = &mut found.declarations.last_mut().unwrap().kind
    else {
        panic!()
    };
    change(&mut found.symbols, body);
    compare::annotated(&source(text), dialect, &expected, &found)
        .map(|difference| difference.message)
        .unwrap_or_default()
}

/// The target and the value of the assignment that starts a block.
fn assignment(block: &mut tree::Block) -> (&mut tree::Expr, &mut tree::Expr) {
    let StatementKind::Expression { value } = &mut block.statements[0].kind else { panic!() };
    let ExprKind::Assign { target, value } = &mut value.kind else { panic!() };
    (target, value)
}

#[test]
fn tokens_are_compared_by_meaning() {
    assert_eq!(tokens("c0-base", "a = 0x10;", "a\n=16 ;"), "");
    assert_eq!(tokens("ql", "a ∧ 1.50", "a && 1.5"), "");
    assert_eq!(tokens("c0-2020", "IF Abc", "if abc"), "");
    assert_eq!(
        tokens("c0-ext", "Abc", "abc"),
        "here comes the name `Abc`, but you have the name `abc`"
    );
}

#[test]
fn wrong_tokens_are_explained() {
    let said = |right, yours| tokens("c0-ext", right, yours);
    assert_eq!(said("a<=b", "a< =b"), "`<=` is one token, but you split it into `<` and `=`");
    assert_eq!(
        said("int a", "inta"),
        "`int` and `a` are separate tokens, but you joined them into `inta`"
    );
    assert_eq!(said("a+b", "a b"), "you left out `+`");
    assert_eq!(said("a b", "a 1 b"), "you have the integer `1` too many, before the name `b`");
    assert_eq!(said("a;", "a"), "your tokens end too soon: next comes `;`");
    assert_eq!(said("", ";"), "the program has ended, but you go on with `;`");
}

#[test]
fn parentheses_and_signs_count_only_where_they_have_meaning() {
    assert_eq!(trees("a = ((a) + (b * c));", "a = a + b * c;"), "");
    assert_eq!(trees("a = (k) + 1; printf((a));", "a = k + 1; printf(a);"), "");
    assert_eq!(
        trees("a = b * -3; a = -2 * b / c; a = +1;", "a = b * (-(3)); a = (-2) * b / c; a = 1;"),
        ""
    );
    assert_eq!(
        trees("printf((a)); printf((k));", "printf(a); printf(k);"),
        "`(k)`: these parentheses change the meaning, so they need a `paren` node"
    );
    assert!(trees("printf(k);", "printf((k));").contains("not in the program"));
    assert!(
        trees("a = -(2147483648 / 2);", "a = (-2147483648) / 2;")
            .contains("it should be the unary `-`")
    );
}

#[test]
fn wrong_grouping_is_explained() {
    assert_eq!(
        trees("a = a-b-c;", "a = a-(b-c);"),
        "`a-b-c`: you grouped to the right: it means (a-b)-c, not a-(b-c)"
    );
    assert_eq!(
        trees("a = a-(b+c);", "a = a-b+c;"),
        "`a-(b+c)`: you grouped to the left: it means a-(b+c), not (a-b)+c"
    );
    assert_eq!(
        trees("a = a+b*c;", "a = (a+b)*c;"),
        "`a+b*c`: you applied `+` before `*`: it means a+(b*c), not (a+b)*c"
    );
    assert_eq!(
        trees("a = -a+b;", "a = -(a+b);"),
        "`-a+b`: you gave too much to `-`: it means (-a)+b, not -(a+b)"
    );
}

#[test]
fn other_wrong_trees_are_explained() {
    assert_eq!(
        trees("if (a<=b);", "if (a<b);"),
        "`a<=b`: its operator is `<=`, but you have `<`, as in a<b"
    );
    assert_eq!(trees("f(a, b);", "f(b);"), "`f(a, b)` lacks its argument: you left out `a`");
    assert_eq!(
        trees("if (a); else;", "if (a);"),
        "the `if` lacks its `else`: you left out the empty statement"
    );
    assert_eq!(
        trees("a = 1;", "; a = 1;"),
        "the function `void main` has no such statement, but you gave it one: the empty statement"
    );
    assert_eq!(
        trees("while (a);", "if (a);"),
        "here there should be the `while`, but you have the `if`"
    );
    assert_eq!(
        trees(r#"printf("a\n");"#, r#"printf("an");"#),
        r#"`"a\n"`: it should be the string "a\\n", but you have the string "an""#
    );
}

#[test]
fn symbols_may_have_any_numbers_and_text_any_pieces() {
    let renumbered = annotations("void main(void) { int a; int b; a = b; }", |symbols, body| {
        symbols.swap(1, 2);
        (body.declarations[0].symbol, body.declarations[1].symbol) = (SymbolId(2), SymbolId(1));
        let (target, value) = assignment(body);
        std::mem::swap(target, value);
    });
    assert_eq!(renumbered, "");
    let with_text = |text: &str| {
        annotations("void main(void) { output(1); }", |_, body| {
            let StatementKind::Print { items } = &mut body.statements[0].kind else { panic!() };
            items.insert(0, PrintItem::Text { text: "".into() });
            items.push(PrintItem::Text { text: text.into() });
        })
    };
    assert_eq!(with_text(""), "");
    assert_eq!(
        with_text("!"),
        r#"the text "\n": it should be the text "\n", but you have the text "\n!""#
    );
}

#[test]
fn wrong_annotations_are_explained() {
    let text = "int a;\nvoid main(void) {\nint a; char c; a = c; }";
    let resolved = annotations(text, |_, body| {
        assignment(body).0.kind = ExprKind::Name { symbol: SymbolId(0) }
    });
    assert_eq!(
        resolved,
        "`a`: here `a` is the one declared on line 3, but you resolved it to the one declared on line 1"
    );
    let unconverted = annotations(text, |_, body| {
        let (_, value) = assignment(body);
        let ExprKind::Convert { operand } = value.kind.clone() else { panic!() };
        *value = *operand;
    });
    assert_eq!(
        unconverted,
        "`c`: it must be converted from `char` to `int` here, but you have no conversion"
    );
    let mistyped = annotations(text, |_, body| assignment(body).1.ty = tree::Type::Float);
    assert_eq!(mistyped, "`c`: its type is `int`, but you gave it `float`");
}
