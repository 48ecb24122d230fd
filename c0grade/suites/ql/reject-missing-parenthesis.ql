print 1;
print (1 + 2;
print 3
