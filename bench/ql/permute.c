#include "runtime.h"
static int zigzags(int n) {
  int order[12] = {0}, found = 0;
  void exchange(int a, int b) {
    int held = order[a];
    order[a] = order[b];
    order[b] = held;
  }
  void extend(int at, int rising) {
    if (at == n) found++;
    else
      for (int k = at; k < n; k++) {
        exchange(at, k);
        if (at == 0 || rising && order[at] > order[at - 1] || !rising && order[at] < order[at - 1]) extend(at + 1, 1 - rising);
        exchange(at, k);
      }
  }
  for (int i = 0; i < n; i++) order[i] = i;
  extend(0, 0);
  return found;
}

static int subsets(int n, int goal) {
  int weights[24] = {0};
  int count(int from, int left) {
    if (left == 0) return 1;
    if (from == n || left < 0) return 0;
    return count(from + 1, left - weights[from]) + count(from + 1, left);
  }
  for (int i = 0; i < n; i++) weights[i] = 3 * i + i * i / 7 + 1;
  return count(0, goal);
}

static void program(void) {
  int size = get_int();
  line_int(zigzags(size));
  line_int(subsets(2 * size, 24 * size));
}
