int a;
int v[65536, 65536];
print 1
