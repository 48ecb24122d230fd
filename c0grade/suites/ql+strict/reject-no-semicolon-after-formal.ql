int a;
void f(int b) { print b };
f(1,)
