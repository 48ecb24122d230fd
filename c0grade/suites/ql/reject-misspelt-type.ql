int a;
Int b;
print 1
