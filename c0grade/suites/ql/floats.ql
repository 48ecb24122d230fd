float x; int n; int v[3];
float half(float y;) { return y / 2 };
int whole(float y;) { return y };
input x;
print x * 2 + .25 + 1.;
print -x;
print 7 / 2;
print 7 / 2.0;
print half(5,);
print whole(-3.9,);
n = x;
v[1.9] = n;
print v[1];
print 16777216.0 + 1;
if (0.5 ∧ n < x) print 1
