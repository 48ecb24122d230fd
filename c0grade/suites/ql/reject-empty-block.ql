print 1;
{}
