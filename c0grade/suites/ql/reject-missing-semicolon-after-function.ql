void f() { print 1 }
f()
