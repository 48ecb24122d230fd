int grid[2, 2];
void twice(void f(); int cells[];) { f(cells[3],); f(1,) };
float sum(int n;) {
    float total;
    int spare[2];
    void add(int k;) { if (k > 0 && !(n < 0) || spare[1]) total = total + k / 2.0 };
    twice(add(), grid[],);
    if (n) return -total + sum(n - 1,) else return 0
};
input grid[1, 1];
print sum(2,)
