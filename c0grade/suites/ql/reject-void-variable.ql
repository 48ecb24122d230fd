int a;
void b;
print 1
