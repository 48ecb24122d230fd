int g; int grid[4, 4];
int bump() { g = g + 1; return g };
int digits(int a; int b; int c;) { return a * 100 + b * 10 + c };
void local() {
    int n;
    int grow() { n = n + 5; return n };
    n = 1;
    print g + grow();
    print n
};
print digits(bump(), bump(), bump(),);
grid[1, 2] = bump();
print grid[1, 2];
local()
