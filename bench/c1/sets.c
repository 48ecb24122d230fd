#include "runtime.h"
#define AT(array, index) array[subscript(index)]
static int parent[20000], members[20000], keys[16384], counts[16384], state;

static int draw(int limit) {
  state = state * 1664525 + 1013904223;
  if (state < 0) state = -(state + 1);
  return state / 64 % limit;
}

static int find(int x) {
  if (AT(parent, x) != x) {
    int root = find(AT(parent, x));
    AT(parent, x) = root;
  }
  return AT(parent, x);
}

static int unite(int a, int b) {
  a = find(a);
  b = find(b);
  if (a == b) return 0;
  if (AT(members, a) < AT(members, b)) { int held = a; a = b; b = held; }
  AT(parent, b) = a;
  AT(members, a) += AT(members, b);
  return 1;
}

static int tally(int key) {
  int slot = key * 31 % 16384;
  while (AT(keys, slot) != 0 && AT(keys, slot) != key)
    if (++slot == 16384) slot = 0;
  AT(keys, slot) = key;
  return ++AT(counts, slot);
}

static void program(void) {
  int n = get_int(), sets = n, most = 0;
  state = get_int();
  for (int i = 0; i < n; i++) AT(parent, i) = i, AT(members, i) = 1;
  for (int i = 0; i < n / 2 + n / 8; i++) {
    int a = draw(n);
    sets -= unite(a, draw(n));
  }
  for (int i = 0; i < 3 * n; i++) {
    int seen = tally(1 + 977 * find(draw(n)));
    if (seen > most) most = seen;
  }
  line_int(sets);
  line_int(most);
}
