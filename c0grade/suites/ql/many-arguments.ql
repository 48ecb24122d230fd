int v[2];
int minus(int a; int b;) { return a - b };
float weigh(int a; float b; int c[]; int d(); int e; float f; int g;) {
    return a + 2 * b + 3 * c[1] + 4 * d(e, g,) + 6 * f
};
int swapped(int a; int b;) { return minus(b, a,) * 100 + a };
v[1] = 3;
print weigh(1, 2.5, v[], minus(), 9, 0.5, 7,);
print weigh(minus(9, 1,), 2, v[], minus(), 5, weigh(0, 0, v[], minus(), 1, 1, 1,), minus(3, 4,),);
print swapped(3, 8,)
