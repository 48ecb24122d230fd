void f(int g();) { print 1 };
f(1,)
