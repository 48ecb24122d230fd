float h() { return 1 };
void f(int g();) { print 1 };
f(h(),)
