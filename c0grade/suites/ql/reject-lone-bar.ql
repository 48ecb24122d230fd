print 1;
if (1 | 2) print 2
