int a;
a()
