print 1;
if ((1 < 2) + 1) print 2
