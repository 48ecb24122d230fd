void pick(int a; int b;) {
    if (a) if (b) print 1 else print 2;
    if (a) { if (b) print 3 } else if (b) print 4 else print 5
};
pick(1, 1,);
pick(1, 0,);
pick(0, 1,);
pick(0, 0,)
