int a;
float a;
print 1
