int v[2];
v[0 = 1
