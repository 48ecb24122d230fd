int a;
int v[2, 0];
print 1
