int minus(int a; int b) { return a - b; };
{ print minus(5, 3); };
print minus(minus(9, 1), 2,);
