int a;
void f(int b, int c;) { print 1 };
print 1
