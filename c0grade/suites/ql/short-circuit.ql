int noisy(int n;) { print n; return n };
if (noisy(0,) ∧ noisy(1,)) print 10;
if (noisy(2,) ∨ noisy(3,)) print 20;
if (noisy(0,) ∨ noisy(4,) ∧ ¬noisy(0,)) print 30
