#include "runtime.h"
static int plate[64][64], next[64][64], side, steps, loss;

static void sweep(int (*rule)(int, int)) {
  for (int i = 1; i < side - 1; i++)
    for (int j = 1; j < side - 1; j++) next[i][j] = rule(i, j);
  for (int i = 1; i < side - 1; i++)
    for (int j = 1; j < side - 1; j++) plate[i][j] = next[i][j];
}

static int spread(int i, int j) { return (plate[i - 1][j] + plate[i + 1][j] + plate[i][j - 1] + plate[i][j + 1]) / 4; }
static int cool(int i, int j) { return plate[i][j] > loss ? plate[i][j] - loss : 0; }

static void program(void) {
  int sum = 0;
  side = get_int();
  steps = get_int();
  for (int j = 0; j < side; j++) plate[0][j] = 100000 * j, plate[j][0] = 100000;
  loss = steps / 10;
  for (int t = 0; t < steps; t++) sweep(spread), sweep(cool);
  for (int i = 0; i < side; i++)
    for (int j = 0; j < side; j++) sum += plate[i][j];
  line_int(sum);
}
