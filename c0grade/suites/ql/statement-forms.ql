int i; int j;
int unfinished(int n;) { if (n) return 5 };
unfinished(0,);
print unfinished(1,) * 10;
while (i > 0) print 99;
while (i < 3) {
    j = 0;
    while (j < i) j = j + 2;
    { print i * 10 + j; i = i + 1 }
};
if (i == 3) return 7;
print 98
