int n;
int sum(int term(); int count;) {
    int total;
    total = 0;
    while (count > 0) { total = total + term(count,); count = count - 1 };
    return total
};
int row(int i;) {
    int cell(int j;) { return i * j / 4 + n };
    return sum(cell(), i,)
};
input n;
print sum(row(), n,)
