void f() { print a };
int a;
f()
