// Searches by backtracking, in nested functions that share their parents' variables.
int size;

int zigzags(int n;) {
    int order[12];
    int found;
    int i;
    void exchange(int a; int b;) {
        int held;
        held = order[a]; order[a] = order[b]; order[b] = held
    };
    void extend(int at; int rising;) {
        int k;
        if (at == n) found = found + 1
        else {
            k = at;
            while (k < n) {
                exchange(at, k,);
                if (at == 0 || rising && order[at] > order[at - 1] || !rising && order[at] < order[at - 1])
                    extend(at + 1, 1 - rising,);
                exchange(at, k,);
                k = k + 1
            }
        }
    };
    while (i < n) { order[i] = i; i = i + 1 };
    extend(0, 0,);
    return found
};

int subsets(int n; int goal;) {
    int weights[24];
    int i;
    int count(int from; int left;) {
        if (left == 0) return 1;
        if (from == n || left < 0) return 0;
        return count(from + 1, left - weights[from],) + count(from + 1, left,)
    };
    while (i < n) { weights[i] = 3 * i + i * i / 7 + 1; i = i + 1 };
    return count(0, goal,)
};

input size;
print zigzags(size,);
print subsets(2 * size, 24 * size,)
