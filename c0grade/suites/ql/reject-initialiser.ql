int a;
int b = 1;
print b
