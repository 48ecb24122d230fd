print 1;
whlie (0) { print 2 }
