print 1;
print "text"
