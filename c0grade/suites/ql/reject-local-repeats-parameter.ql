void f(int a;) {
    int a;
    print 1
};
f(1,)
