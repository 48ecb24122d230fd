int n;
input n;
print n / 2;
print n / 8;
print n / -4;
print n - n / 7 * 7;
print 100 / n;
print 2147483647 - n;
print n * 100000000;
print n + 32768
