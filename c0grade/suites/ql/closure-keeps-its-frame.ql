int none() { return 0 };
int level(int n; int older();) {
    int calls;
    int mine() { calls = calls + 1; return n + 10 * older() };
    calls = 0;
    if (n == 3) return mine();
    print level(n + 1, mine(),);
    return calls
};
print level(1, none(),)
