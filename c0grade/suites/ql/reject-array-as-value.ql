int v[2];
print v
