// The floor for sample paths: Gillespie's direct method, and Strang splitting under additive noise.
// equations.h gives the sizes, the constants and the straight-line functions. Diffusions run one to a lane.
#include <math.h>

#include "equations.h"
#include "floor_draws.h"

#define EACH(i, count) for (int i = 0; i < (count); i++)
#define SIZE (STATES * LANES)

// Each method moves a state on by one unit of time, and returns its events or steps.
static inline long ssa(double *y) {
  double sums[REACTIONS], time = 0;
  for (long events = 0;; events++) {
    rates(y, sums);
    EACH(r, REACTIONS - 1) sums[r + 1] += sums[r];
    time += exponential() / sums[REACTIONS - 1];
    if (!(time < 1)) return events;
    const double level = uniform() * sums[REACTIONS - 1];
    int fired = 0;
    EACH(r, REACTIONS - 1) fired += sums[r] <= level;
    EACH(i, SIZE) y[i] += CHANGES[fired * SIZE + i];
  }
}

static inline void add_noise(double *y) {
  double kicks[SIZE];
  EACH(i, SIZE) kicks[i] = NOISE[i / LANES] ? NOISE[i / LANES] * sqrt(1. / STEPS) * normal() : 0;
  EACH(i, SIZE) y[i] += kicks[i];
}

static inline void runge_kutta(double h, double *y) {
  double k[4][SIZE], at[SIZE];
  drift(y, k[0]);
  EACH(stage, 3) {
    EACH(i, SIZE) at[i] = y[i] + (stage < 2 ? h / 2 : h) * k[stage][i];
    drift(at, k[stage + 1]);
  }
  EACH(i, SIZE) y[i] += h / 6 * (k[0][i] + k[3][i] + 2 * (k[1][i] + k[2][i]));
}

static inline long splitting(double *y) {
  runge_kutta(0.5 / STEPS, y);
  EACH(step, STEPS) {
    add_noise(y);
    runge_kutta((step < STEPS - 1 ? 1. : 0.5) / STEPS, y);
  }
  return STEPS;
}

// Adds up the states and their squares at each whole time, and returns the events or steps of all paths.
long simulate(double sums[END][2][STATES]) {
  long work = 0;
  EACH(batch, PATHS / LANES) {
    double y[SIZE];
    EACH(i, SIZE) y[i] = LOCATION[i / LANES] + SCALE[i / LANES] * normal();
    EACH(time, END) {
      work += LANES * METHOD(y);
      EACH(i, SIZE) sums[time][0][i / LANES] += y[i], sums[time][1][i / LANES] += y[i] * y[i];
    }
  }
  return work;
}
