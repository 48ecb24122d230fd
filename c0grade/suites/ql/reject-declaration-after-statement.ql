print 1;
int a;
print 2
