int a; int b; int c;
input a; input b; input c;
print a - b - c;
print a - b + c;
print a / b / c;
print a / b * c;
print a * c / b
