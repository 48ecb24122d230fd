void f() { print 1 };
print f()
