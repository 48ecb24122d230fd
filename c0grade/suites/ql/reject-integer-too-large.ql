print 1;
print 2147483649
