#include "runtime.h"
enum { FAR = 1000000 };
static int path[80][80], degree[80], n, state;

static int roll(int sides) {
  state = (state * 421 + 17117) % 81000;
  return state * sides / 81000;
}

static void connect(void) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      if (i == j) path[i][j] = 0;
      else if (roll(10) == 0) {
        path[i][j] = 1 + roll(99);
        degree[i]++;
      } else path[i][j] = FAR;
}

static void relax(void) {
  for (int k = 0; k < n; k++)
    for (int i = 0; i < n; i++)
      for (int j = 0; j < n; j++)
        if (path[i][k] + path[k][j] < path[i][j]) path[i][j] = path[i][k] + path[k][j];
}

static void program(void) {
  int total = 0, longest = 0;
  n = get_int();
  state = get_int();
  connect();
  relax();
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      if (path[i][j] < FAR) {
        total += path[i][j] * degree[j];
        if (path[i][j] > longest) longest = path[i][j];
      }
  line_int(total);
  line_int(longest);
}
