print 1;
if (1 < 2 < 3) print 2
