int v[2];
void f(int w[];) { print 1 };
f(v,)
