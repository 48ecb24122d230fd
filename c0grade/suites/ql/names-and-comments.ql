// print 0;
int integer; int printer; int inputs; int _if; int While; int t0; int char;
int main(int sp;) { return sp + t0 }; /* one * / two **/
integer = 1; printer = 2; inputs = 3; _if = 4; While = 5; t0 = 006; char = 010;
/*/ still
    inside */
	print main(integer + printer + inputs + _if + While + char,) // the end
