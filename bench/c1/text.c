#include "runtime.h"
#define AT(array, index) array[subscript(index)]
typedef unsigned char byte;
static byte plain[30000], coded[30000];

static void compose(byte *s, int n, int state) {
  for (int i = 0; i < n; i++) {
    state = (state * 75 + 74) % 65537;
    AT(s, i) = state < 9000 ? ' ' : 'a' + state / 16384;
  }
}

static void rotate(byte *from, byte *to, int n, int shift) {
  for (int i = 0; i < n; i++) {
    int c = AT(from, i);
    if (c >= 'a' && c <= 'z') {
      c += shift;
      if (c > 'z') c -= 26;
    }
    AT(to, i) = c;
  }
}

static int commonest(byte *s, int n) {
  int seen[256], best = 0;
  for (int i = 0; i < 256; i++) AT(seen, i) = 0;
  for (int i = 0; i < n; i++) AT(seen, AT(s, i))++;
  for (int i = 0; i < 256; i++)
    if (AT(seen, i) > AT(seen, best)) best = i;
  return best;
}

static int runs(byte *s, int n) {
  int count = 1;
  for (int i = 1; i < n; i++)
    if (AT(s, i) != AT(s, i - 1)) count++;
  return count;
}

static int palindrome(byte *s, int n) {
  int best = 0;
  for (int centre = 0; centre < n; centre++) {
    int left = centre, right = centre;
    while (left > 0 && right + 1 < n && AT(s, left - 1) == AT(s, right + 1)) left--, right++;
    if (right - left + 1 > best) best = right - left + 1;
  }
  return best;
}

static void program(void) {
  int n = get_int();
  compose(plain, n, get_int());
  for (int shift = 21; shift < 26; shift++) {
    rotate(plain, coded, n, shift);
    line_int(commonest(coded, n));
    line_int(runs(coded, n));
    line_int(palindrome(coded, n));
  }
}
