int v[2, 2];
print v[1]
