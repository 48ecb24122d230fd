int ways[40, 40];
int size; int i; int j;
int reduced(int n;) { return n - n / 10007 * 10007 };
input size;
while (i < size) {
    j = 0;
    while (j < size) {
        if (i == 0 ∨ j == 0) ways[i, j] = 1
        else ways[i, j] = reduced(ways[i - 1, j] + ways[i, j - 1],);
        j = j + 1
    };
    i = i + 1
};
print ways[size - 1, size - 1]
