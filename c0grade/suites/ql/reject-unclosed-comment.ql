print 1
/* open
