int g; int grid[4, 4];
int bump() { g = g + 1; return g };
int digits(int a; int b; int c;) { return a * 100 + b * 10 + c };
void local() {
    int n;
    int grow() { n = n + 5; return n };
    print n + grow() + n
};
g = 1;
print g + bump() * 10;
print bump() - bump();
print digits(g, bump(), g,);
g = 1;
grid[g, bump()] = bump();
print grid[1, 2];
local()
