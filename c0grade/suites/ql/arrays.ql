int box[2, 3, 4]; int after; float pair[2];
int i;
int flat(int v[]; int at;) { return v[at] };
void set(int v[]; int at;) { v[at] = flat(v[], 23,) + 1 };
box[1, 2, 3] = 7;
box[0, 1, 0] = 5;
input box[1, 0, 2];
input pair[1];
print flat(box[], 4,);
print flat(box[], 14,);
set(box[], 9,);
print box[0, 2, 1];
print box[box[0, 1, 0] - 4, 2, 3] + after;
print pair[0] + pair[1]
