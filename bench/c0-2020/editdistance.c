#include "runtime.h"
static unsigned char first[400], second[400];
static int table[401][401], seed;

static int next(int limit) {
  seed = seed * 1103515245 + 12345;
  if (seed < 0) return -(seed / 65536) % limit;
  return seed / 65536 % limit;
}

static unsigned char letter(void) {
  switch (next(4)) {
    case 0: return 'a';
    case 1: return 'c';
    case 2: return 'g';
    default: return 't';
  }
}

static int least(int a, int b, int c) {
  if (b < a) a = b;
  if (c < a) a = c;
  return a;
}

static int distance(int n, int m) {
  for (int i = 0; i <= n; i++) table[i][0] = i;
  for (int j = 0; j <= m; j++) table[0][j] = j;
  for (int i = 1; i <= n; i++)
    for (int j = 1; j <= m; j++) {
      int cost = first[i - 1] == second[j - 1] ? 0 : 1;
      table[i][j] = least(table[i - 1][j] + 1, table[i][j - 1] + 1, table[i - 1][j - 1] + cost);
    }
  return table[n][m];
}

static void program(void) {
  int n = get_int();
  seed = get_int();
  for (int round = 0; round < 3; round++) {
    for (int i = 0; i < n; i++) {
      first[i] = letter();
      second[i] = letter();
    }
    put_text("distance ");
    line_int(distance(n, n - next(20)));
  }
}
