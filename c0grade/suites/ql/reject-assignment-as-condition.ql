int a;
if (a = 1) print a
