/* The predeclared functions of c1, so that a C compiler can take a c1 program:
   gcc -x c -include scripts/c1-prelude.h prog.c1 */
int printf(const char *, ...);
int scanf(const char *, ...);

int input(void) { int x = 0; scanf("%d", &x); return x; }
float inputFloat(void) { float x = 0; scanf("%f", &x); return x; }
double inputDouble(void) { double x = 0; scanf("%lf", &x); return x; }
char inputChar(void) { char x = 0; scanf(" %c", &x); return x; }

void output(int x) { printf("%d\n", x); }
/* C would show the sign of a NaN. */
void outputDouble(double x) { if (x != x) printf("nan\n"); else printf("%f\n", x); }
void outputFloat(float x) { outputDouble(x); }
void outputChar(char x) { printf("%c\n", x); }
