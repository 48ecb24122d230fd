void f(int a; int b;) { print a };
f(1,)
