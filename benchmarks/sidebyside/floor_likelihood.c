// The floor for one log-likelihood: entromatch's explicit solver, error norm and step control, without their cases for
// stiff, resting or failing systems. equations.h gives the sizes and the straight-line functions. Tracked cells share a
// solve, one to a lane.
#include <math.h>
#include <stdint.h>
#include <string.h>

#include "equations.h"

#define EACH(i, count) for (int i = 0; i < (count); i++)
#define MEANS (STATES * LANES)
#define FLOOR 1e-3

typedef struct {
  double inverse_rtol, step, last_log_error, peak[MEANS], weights[SIZE];
  int just_rejected, begun, distinct[MEANS];
} Control;

static inline double larger(double a, double b) { return a > b ? a : b; }
static inline double smaller(double a, double b) { return a < b ? a : b; }

static void rescale(Control *c, const double *from, const double *to) {
  double largest = 0, inverse_sd[MEANS];
  EACH(i, MEANS) c->peak[i] = larger(c->peak[i], fabs(from[i]));
  EACH(i, MEANS) largest = larger(largest, larger(c->peak[i], fabs(to[i])));
  const double unit = smaller(1, largest), least = larger(FLOOR * 1e-4 * unit, 1e-15 * largest * c->inverse_rtol);
  double sd[MEANS] = {0};
  if (SIZE > MEANS) {
    EACH(i, STATES) EACH(lane, LANES) {
      const int at = MEANS + i * (i + 3) / 2 * LANES + lane;
      sd[i * LANES + lane] = sqrt(larger(fabs(from[at]), fabs(to[at])));
    }
    EACH(i, MEANS) inverse_sd[i] = 1 / (sd[i] + FLOOR * unit + least);
    double *weight = c->weights + MEANS;
    EACH(i, STATES) EACH(j, i + 1) EACH(lane, LANES) {
      *weight++ = c->inverse_rtol * inverse_sd[i * LANES + lane] * inverse_sd[j * LANES + lane];
    }
  }
  EACH(i, MEANS) {
    const double floor = (c->distinct[i] ? FLOOR * 1e-4 * unit : least) + FLOOR * smaller(c->peak[i], unit);
    c->weights[i] = c->inverse_rtol / (larger(fabs(from[i]), fabs(to[i])) + sd[i] + floor);
  }
}

static double norm(const Control *c, const double *error) {
  double means = 0, covariances = 0;
  EACH(i, MEANS) means += error[i] * c->weights[i] * (error[i] * c->weights[i]);
  for (int i = MEANS; i < SIZE; i++) covariances += error[i] * c->weights[i] * (error[i] * c->weights[i]);
  return sqrt(larger(means * (1. / MEANS), SIZE > MEANS ? covariances * (1. / (SIZE - MEANS)) : 0));
}

// Tsitouras's 5(4) pair. k[0] is the slope at y, and k[6] becomes that at next.
static double attempt(Control *c, const double *p, double h, const double *y, double k[7][SIZE], double *next) {
  static const double A[7][6] = {
      {0},
      {0.161},
      {-0.008480655492356989, 0.335480655492357},
      {2.8971530571054935, -6.359448489975075, 4.3622954328695815},
      {5.325864828439257, -11.748883564062828, 7.4955393428898365, -0.09249506636175525},
      {5.86145544294642, -12.92096931784711, 8.159367898576159, -0.071584973281401, -0.028269050394068383},
      {0.09646076681806523, 0.01, 0.4798896504144996, 1.379008574103742, -3.290069515436081, 2.324710524099774}};
  static const double E[7] = {-0.00178001105222577714, -0.0008164344596567469, 0.007880878010261995,
                              -0.1447110071732629, 0.5823571654525552, -0.45808210592918697, 1. / 66};
#pragma GCC unroll 6
  for (int stage = 1; stage < 7; stage++) {
    EACH(i, SIZE) {
      next[i] = y[i];
      EACH(j, stage) next[i] += h * A[stage][j] * k[j][i];
    }
    slope(next, p, k[stage]);
  }
  double error[SIZE] = {0};
  EACH(i, SIZE) EACH(j, 7) error[i] += E[j] * k[j][i];
  rescale(c, y, next);
  return h * norm(c, error);
}

// A logarithm and its inverse, linear between powers of two.
typedef union { double real; int64_t bits; } Word;
static const Word ONE = {1};
static inline double rough_log2(double x) { return ((Word){x}.bits - ONE.bits) * 0x1p-52; }
static inline double rough_exp2(double x) { return (Word){.bits = (int64_t)(x * 0x1p52) + ONE.bits}.real; }

static inline double even_step(double step, double left) {
  if (left <= 1.05 * step) return left;
  if (left <= 3 * step) return left <= 2 * step ? 0.5 * left : left / 3;
  return left < 4 * step ? 0.25 * left : step;
}

static void advance(Control *c, const double *p, double span, double *y, double k[7][SIZE]) {
  double next[SIZE];
  if (TRACKED || !c->begun) slope(y, p, k[0]);
  if (!c->begun++) EACH(i, MEANS) c->distinct[i] = y[i] != 0;
  if (c->step == 0) c->step = 0.1 * span;
  for (double elapsed = 0; elapsed < span;) {
    const double left = span - elapsed;
    const double h = even_step(c->step, left);
    const double error = attempt(c, p, h, y, k, next);
    if (!(error <= 1)) {
      c->step = h * (isfinite(error) ? larger(0.1, 0.9 * pow(error, -0.2)) : 0.25);
      c->just_rejected = 1;
      continue;
    }
    memcpy(y, next, sizeof next);
    memcpy(k[0], k[6], sizeof next);
    elapsed = h == left ? span : elapsed + h;
    const double log_error = rough_log2(larger(error, 1e-10));
    const double growth = 0.9 * rough_exp2((0.2 * c->last_log_error - 0.85 * log_error) * 0.2);
    const double proposed = h * smaller(growth, c->just_rejected ? 1 : 8);
    c->step = h < c->step && growth > 1 ? larger(c->step, proposed) : proposed;
    c->last_log_error = larger(log_error, -6);
    c->just_rejected = 0;
  }
}

__attribute__((noipa)) static double loglik(double rtol, const double *p, const double *times, const double *row,
                                            const double *counted) {
  double total = 0, y[SIZE], k[7][SIZE], seen[LANES + SIZE];
  EACH(batch, BATCHES) {
    Control control = {.inverse_rtol = 1 / rtol};
    initial(p, y);
    for (int i = 0; i < TIMES; i++, row += WIDTH * LANES) {
      if (times[i] > 0) advance(&control, p, times[i] - (i ? times[i - 1] : 0), y, k);
      observe(y, p, row, seen);
      EACH(lane, LANES) total += counted[batch * LANES + lane] * seen[lane];
      if (TRACKED) memcpy(y, seen + LANES, sizeof y);
    }
  }
  return total;
}

double repeated(int repeats, double rtol, const double *p, const double *times, const double *rows,
                const double *counted) {
  double value = 0;
  EACH(i, repeats) value = loglik(rtol, p, times, rows, counted);
  return value;
}
