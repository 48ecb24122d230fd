int a;
int while;
print 1
