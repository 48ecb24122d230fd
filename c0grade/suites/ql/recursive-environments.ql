int walk(int n;) {
    int mine;
    int deeper(int k;) {
        if (k > 0) return deeper(k - 1,);
        if (n > 0) mine = walk(n - 1,);
        return mine * 10 + n
    };
    mine = 0;
    return deeper(2,)
};
print walk(4,)
