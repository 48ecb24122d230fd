void compare(int a; int b;) {
    int holds;
    holds = 1000000;
    if (a<b) holds = holds + 100000;
    if (a<=b) holds = holds + 10000;
    if (a>b) holds = holds + 1000;
    if (a>=b) holds = holds + 100;
    if (a==b) holds = holds + 10;
    if (a!=b) holds = holds + 1;
    print holds
};
compare(1, 2,);
compare(2, 2,);
compare(3, 2,);
compare(-2000000000, 2000000000,)
