#include "runtime.h"
static int collatz(int n) {
  int steps = 0;
  for (; n != 1; steps++) n = n % 2 == 0 ? n / 2 : 3 * n + 1;
  return steps;
}

static int gcd(int a, int b) { return b == 0 ? a : gcd(b, a % b); }

static int power(int base, int exponent, int modulus) {
  int result = 1;
  for (; exponent > 0; exponent /= 2) {
    if (exponent % 2 != 0) result = result * base % modulus;
    base = base * base % modulus;
  }
  return result;
}

static int reversed(int n) {
  int result = 0;
  for (; n; n /= 10) result = result * 10 + n % 10;
  return result;
}

static void program(void) {
  int limit = get_int(), longest = 0, coprime = 0, probable = 0, palindromes = 0;
  for (int n = 2; n < limit; n++) {
    if (collatz(n) > longest) longest = collatz(n);
    if (gcd(n, limit) == 1) coprime++;
    if (power(2, n - 1, n) == 1) probable++;
    if (reversed(n * n) == n * n) palindromes++;
  }
  put_int(longest), put_char(' '), put_int(coprime), put_char(' '), put_int(probable), put_char(' ');
  line_int(palindromes);
}
