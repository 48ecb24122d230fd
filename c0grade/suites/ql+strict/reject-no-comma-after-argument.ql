void f(int a;) { print a };
f(1)
