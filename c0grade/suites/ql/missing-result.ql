int unfinished(int n;) { if (n) return 5 };
print unfinished(1,) * 10 + unfinished(0,)
