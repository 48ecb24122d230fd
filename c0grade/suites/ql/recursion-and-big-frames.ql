int depth(int n;) {
    if (n == 0) return 0;
    return n * 2 + depth(n - 1,) - n
};
int ends(int n;) {
    int low; int big[100, 100]; int high;
    low = n; high = n * 2; big[99, 99] = n * 3; big[50, 0] = 0;
    if (n > 0) big[50, 0] = ends(n - 1,);
    return low + high + big[99, 99] + big[50, 0] * 10
};
print depth(3000,);
print ends(2,)
