use c0artifacts::quads::{Label, LocalId, Operand};
use c0core::artifact::Payload;

use crate::parse;

#[test]
fn each_broken_rule_is_named_with_its_line() {
    let prelude = "global int a[2]\nfunction int f(int n)\n var int own\nfunction void g() in f\nfunction void main()\n var float x\n";
    let cases = [
        ("(j, _, _, nowhere)", "this function has no label `nowhere`"),
        ("here:\nhere:", "this label is placed twice"),
        ("(write, typo, _, _)", "`typo` is not declared"),
        ("(write, own, _, _)", "`own` is not declared"),
        ("(+, 1, x, t1)", "b must be an int, but is a float"),
        ("(+, x, x, t1)", "the result must be a float, but is an int"),
        ("(<<, x, x, x)", "a must be an int"),
        ("(=, 1, _, 2)", "the result must be a variable"),
        ("(=, 1, 2, t1)", "b must be left empty"),
        ("(=, a, _, t1)", "a must be a scalar, but is an array of int"),
        ("(load, x, 0, t1)", "a must be an array"),
        ("(store, x, 0, a)", "a must be an int"),
        ("(call, f, 0, t1)", "`f` takes 1 params, not 0"),
        ("(param, x, _, _)\n(call, f, 1, t1)", "param 1 must be an int, not a float"),
        ("(param, 1, _, _)\n(call, f, 2, t1)", "b must be the number of params"),
        ("(param, 1, _, _)", "params must stand directly before their call"),
        ("(call, g, 0, _)", "a function that is not in scope"),
        ("(call, main, 0, t1)", "a void function gives no result"),
        ("(return, 1, _, _)", "a void function returns no value"),
        ("(table, 0, 1, _)", "b must be the number of entries"),
        ("here:\n(entry, _, _, here)", "an entry must follow its table"),
        ("(exit, 256, _, _)", "from 0 to 255"),
        ("(write, \"中\", _, _)", "must be one byte"),
        ("(retrun, _, _, _)", "did you mean `return`?"),
        ("(return)", "four parts"),
        ("entering main", "debug prints belong on stderr"),
    ];
    for (body, why) in cases {
        let text = format!("{prelude}{body}");
        let message = c0artifacts::quads::from_text(&text).unwrap_err();
        assert!(
            message.contains(why) && message.contains(&format!("line {}, ", text.lines().count())),
            "{body}: {message}"
        );
    }
}

#[test]
fn broken_declarations_are_refused() {
    let cases = [
        ("function void f()", "there is no function `main`"),
        ("function void main(int n)", "no parameters"),
        ("global int main\nfunction void main()", "`main` is declared twice"),
        ("global int a[0]\nfunction void main()", "at least one element"),
        ("global int a[4000000000]\nfunction void main()", "at most 256 MiB"),
        ("global int a = 1, 2\nfunction void main()", "2 values for 1 places"),
        ("global float a = 1\nfunction void main()", "must be float constants"),
        ("function void f() in main\nfunction void main()", "stands before it"),
        ("function void main()\nvar int a[]", "needs a length"),
        ("function void main()\nvar int a b", "is not a name"),
    ];
    for (text, why) in cases {
        let message = c0artifacts::quads::from_text(text).unwrap_err();
        assert!(message.contains(why), "{text}: {message}");
    }
}

#[test]
fn dangling_numbers_in_a_binary_artifact_are_refused() {
    for (operand, why) in
        [(Operand::Local(LocalId(7)), "does not exist"), (Operand::Label(Label(7)), "never placed")]
    {
        let mut program = parse("function void main()\n(=, 1, _, t1)");
        program.functions[0].quads[0].result = operand;
        let message = program.validate().unwrap_err();
        assert!(
            message.starts_with("function `main`, quadruple 1") && message.contains(why),
            "{message}"
        );
    }
}
