// A bootstrap particle filter over Gillespie's direct method, with systematic resampling at every row.
// equations.h gives the sizes, CHANGES, and the model as the macros START, RATES and MEASURE.
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "equations.h"
#include "floor_draws.h"

#define EACH(i, count) for (int i = 0; i < (count); i++)
// A path with more jumps between two rows has blown up.
#define MAX_JUMPS 1000000

static inline double poisson(double mean) {
  int count = 0;
  while ((mean -= exponential()) > 0) count++;
  return count;
}

static inline double log_normal(double value, double mean, double sd) {
  return -0.5 * pow((value - mean) / sd, 2) - log(sd) - 0.9189385332046727;
}

static inline int advance(double *restrict y, const double *restrict p, double left) {
  EACH(event, MAX_JUMPS) {
    double sums[REACTIONS] = RATES;
    EACH(r, REACTIONS - 1) sums[r + 1] += sums[r];
    left -= exponential() / sums[REACTIONS - 1];
    if (!(left > 0)) return 1;
    const double level = uniform() * sums[REACTIONS - 1];
    int fired = 0;
    EACH(r, REACTIONS - 1) fired += sums[r] <= level;
    EACH(i, STATES) y[i] += CHANGES[fired][i];
  }
  return 0;
}

double loglik(int particles, const double *p, int rows, const double *times, const double *data) {
  double(*block)[STATES] = malloc(2 * particles * sizeof *block), (*now)[STATES] = block, (*next)[STATES] = block + particles;
  double *weights = malloc(particles * sizeof *weights), total = 0;
  EACH(k, particles) memcpy(now[k], (double[])START, sizeof *now);
  for (int row = 0; row < rows && total > -INFINITY; row++) {
    const double d = data[row];
    double highest = -1e300, sum = 0;
    EACH(k, particles) {
      double *y = now[k];
      weights[k] = advance(y, p, times[row] - (row ? times[row - 1] : 0)) ? MEASURE : -INFINITY;
      highest = fmax(highest, weights[k]);
    }
    EACH(k, particles) weights[k] = sum += exp(weights[k] - highest);
    total += highest + log(sum / particles);
    const double offset = uniform();
    for (int k = 0, parent = 0; k < particles; k++) {
      while (parent < particles - 1 && weights[parent] < (k + offset) * sum / particles) parent++;
      memcpy(next[k], now[parent], sizeof *now);
    }
    double(*spare)[STATES] = now;
    now = next, next = spare;
  }
  free(block), free(weights);
  return total;
}
