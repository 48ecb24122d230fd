print 1;
print "open
