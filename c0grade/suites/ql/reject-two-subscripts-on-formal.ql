int f(int v[];) {
    return v[0, 1]
};
print 1
