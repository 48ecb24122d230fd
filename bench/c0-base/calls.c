#include "runtime.h"
static int visits;

static int fibonacci(int n) { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); }

static int ackermann(int m, int n) {
  if (m == 0) return n + 1;
  if (n == 0) return ackermann(m - 1, 1);
  return ackermann(m - 1, ackermann(m, n - 1));
}

static int choose(int n, int k) {
  visits++;
  if (k == 0 || k == n) return 1;
  return choose(n - 1, k - 1) + choose(n - 1, k);
}

static void program(void) {
  int n = get_int();
  line_int(fibonacci(n + 4));
  line_int(ackermann(n / 7 + 1, n / 4));
  line_int(choose(n - 2, n / 2 - 1));
  line_int(visits);
}
