int v[2];
int twice(int f(); int n;) { return f(f(n,),) };
int relay(int f();) { return twice(f(), 1,) };
int seven() { return 7 };
int plain(int n;) { return n };
int second(int w[]; int n;) { return w[1] + n };
int feed(int f();) { return f(v[], seven(),) };
void run(void f();) { f(0.5,) };
void show(float x;) { print x };
int scaled(int factor;) {
    int times(int n;) { return n * factor };
    return relay(times(),)
};
v[1] = 30;
print scaled(3,);
print plain(seven(),);
print feed(second(),);
run(show(),)
