/* The predeclared functions of every edition of SysY, so that a C++ compiler can take a program:
   g++ -x c++ -fsingle-precision-constant -include scripts/sysy-prelude.h prog.sy
   C would not take a constant's name as the size of an array. */
extern "C" int printf(const char *, ...), scanf(const char *, ...), getchar(), putchar(int);
#define putf printf

int getint() { int x = 0; scanf("%d", &x); return x; }
int getch() { return getchar(); }
float getfloat() { float x = 0; scanf("%a", &x); return x; }
int getarray(int a[]) { int n = getint(); for (int i = 0; i < n; i++) a[i] = getint(); return n; }
int getfarray(float a[]) { int n = getint(); for (int i = 0; i < n; i++) a[i] = getfloat(); return n; }

void putint(int x) { printf("%d", x); }
void putch(int x) { putchar(x); }
/* C would show the sign of a NaN. */
void putfloat(float x) { if (x != x) printf("nan"); else printf("%a", x); }
void putarray(int n, const int a[]) { printf("%d:", n); for (int i = 0; i < n; i++) printf(" %d", a[i]); putch(10); }
void putfarray(int n, const float a[]) { printf("%d:", n); for (int i = 0; i < n; i++) putch(' '), putfloat(a[i]); putch(10); }
void starttime() {}
void stoptime() {}
