// The floor for the master equation: a promoter with its mRNA, from rest and silence, by uniformisation on its bands.
// equations.h gives COUNTS, the number of mRNA counts that are kept. The parameters are kon, koff, ksyn and g.
#include <math.h>
#include <string.h>

#include "equations.h"

#define EACH(i, count) for (int i = 0; i < (count); i++)
#define MAX_EXPECTED 600

// By promoter state and count, with a zero at each end.
typedef double Distribution[2][COUNTS + 2];

typedef struct {
  double stay[2][COUNTS], decay[COUNTS], on, off, make;
} Chain;

static inline void multiply(const Chain *restrict m, Distribution in, double (*restrict out)[COUNTS + 2]) {
  EACH(n, COUNTS) {
    out[0][n + 1] = m->stay[0][n] * in[0][n + 1] + m->off * in[1][n + 1] + m->decay[n] * in[0][n + 2];
    out[1][n + 1] = m->stay[1][n] * in[1][n + 1] + m->on * in[0][n + 1] + m->decay[n] * in[1][n + 2] + m->make * in[1][n];
  }
}

static void piece(const Chain *m, double expected, Distribution p) {
  Distribution powers[2] = {0};
  memcpy(powers[0], p, sizeof powers[0]);
  memset(p, 0, sizeof powers[0]);
  double weight = exp(-expected);
  EACH(k, 1 + (int)(expected + 6 * sqrt(expected) + 6)) {
    if (weight > 1e-30) EACH(g, 2) EACH(n, COUNTS + 2) p[g][n] += weight * powers[k & 1][g][n];
    multiply(m, powers[k & 1], powers[~k & 1]);
    weight *= expected / (k + 1);
  }
}

double loglik(const double *p, int rows, const double *times, const double cells[][COUNTS]) {
  const double fastest = fmax(p[0], p[1] + p[2]) + p[3] * (COUNTS - 1);
  Chain m = {.on = p[0] / fastest, .off = p[1] / fastest, .make = p[2] / fastest};
  EACH(n, COUNTS) {
    m.decay[n] = p[3] * (n + 1) / fastest;
    m.stay[0][n] = 1 - m.on - p[3] * n / fastest;
    m.stay[1][n] = 1 - m.off - m.make - p[3] * n / fastest;
  }
  Distribution now = {{0, 1}};
  double total = 0;
  EACH(row, rows) {
    const double expected = fastest * (times[row] - (row ? times[row - 1] : 0));
    const int pieces = ceil(expected / MAX_EXPECTED);
    EACH(k, pieces) piece(&m, expected / pieces, now);
    EACH(n, COUNTS) if (cells[row][n]) total += cells[row][n] * log(now[0][n + 1] + now[1][n + 1]);
  }
  return total;
}

double repeated(int repeats, const double *p, int rows, const double *times, const double cells[][COUNTS]) {
  volatile double value = 0;
  EACH(k, repeats) {
    __asm__ volatile("" : : "r"(p) : "memory");
    value = loglik(p, rows, times, cells);
  }
  return value;
}
