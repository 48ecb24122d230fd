print 2 + 3 * 4;
print 2 * 3 + 4;
print 20 - 12 / 4;
print (2 + 3) * 4;
print -2 + 5;
print 3 - -2 * +4;
print -(3 - 5)
