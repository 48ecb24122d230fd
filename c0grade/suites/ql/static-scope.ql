int x;
int show() { return x };
void outer(int n;) {
    int x; int v[2];
    int sibling() { return x + n };
    void middle() {
        int n;
        void inner() { x = x + 1; n = n + 5; v[1] = sibling() };
        n = 0;
        inner();
        inner();
        print n
    };
    x = 20;
    middle();
    print x;
    print v[1];
    print show()
};
x = 1;
outer(300,)
