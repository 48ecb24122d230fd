#include "runtime.h"
static int items[1000], count, state;

static void shuffle(void) {
  for (int i = 0; i < count; i++) items[i] = state = (state * 3877 + 29573) % 139968;
}

static void bubble(void) {
  for (int i = 0; i < count - 1; i++)
    for (int j = 0; j < count - 1 - i; j++)
      if (items[j] > items[j + 1]) {
        int held = items[j];
        items[j] = items[j + 1];
        items[j + 1] = held;
      }
}

static void selection(void) {
  for (int i = 0; i < count; i++) {
    int least = i;
    for (int j = i + 1; j < count; j++)
      if (items[j] < items[least]) least = j;
    int held = items[i];
    items[i] = items[least];
    items[least] = held;
  }
}

static int digest(void) {
  int sum = 0;
  for (int i = 0; i < count; i++) sum = sum * 7 + items[i];
  return sum;
}

static void program(void) {
  count = get_int();
  state = get_int();
  shuffle();
  bubble();
  put_text("bubble ");
  line_int(digest());
  shuffle();
  selection();
  put_text("selection ");
  line_int(digest());
}
