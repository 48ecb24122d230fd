int a;
a[0] = 1
