int fresh() {
    int count; int v[2, 2]; float x;
    count = count + 1;
    v[1, 1] = v[1, 1] + 10;
    x = x + 100;
    return count + v[1, 1] + x
};
print fresh();
print fresh()
