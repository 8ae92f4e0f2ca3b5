// The floor for sample paths: Gillespie's direct method, Euler-Maruyama, and Strang splitting under additive noise.
// equations.h gives the sizes, the constants and the straight-line functions. Diffusions run one to a lane.
#include <math.h>
#include <stdint.h>

#include "equations.h"

#define EACH(i, count) for (int i = 0; i < (count); i++)
#define SIZE (STATES * LANES)
#define LAYERS 256

// Blackman and Vigna's xoshiro256++.
static uint64_t s[4] = {0x9e3779b97f4a7c15, 0xbf58476d1ce4e5b9, 0x94d049bb133111eb, 1};

static inline uint64_t rotated(uint64_t x, int by) { return x << by | x >> (64 - by); }

static inline uint64_t bits(void) {
  const uint64_t result = rotated(s[0] + s[3], 23) + s[0], shifted = s[1] << 17;
  s[2] ^= s[0], s[3] ^= s[1], s[1] ^= s[2], s[0] ^= s[3], s[2] ^= shifted, s[3] = rotated(s[3], 45);
  return result;
}

static inline double uniform(void) { return (int64_t)(bits() >> 11) * 0x1p-53; }

// Marsaglia and Tsang's ziggurats, by the edges of their layers.
static double bell[LAYERS + 1], decay[LAYERS + 1];

__attribute__((constructor)) static void stack_layers(void) {
  const double bell_area = 4.92867323399e-3, decay_area = 3.949659822581572e-3;
  bell[1] = 3.6541528853610088, bell[0] = bell_area / exp(-bell[1] * bell[1] / 2);
  decay[1] = 7.69711747013104972, decay[0] = decay_area / exp(-decay[1]);
  for (int i = 2; i < LAYERS; i++) {
    bell[i] = sqrt(-2 * log(bell_area / bell[i - 1] + exp(-bell[i - 1] * bell[i - 1] / 2)));
    decay[i] = -log(decay_area / decay[i - 1] + exp(-decay[i - 1]));
  }
}

static inline double between(double low, double high) { return low + uniform() * (high - low); }

static inline double exponential(void) {
  for (;;) {
    const uint64_t drawn = bits(), i = drawn % LAYERS;
    const double x = (int64_t)(drawn >> 11) * 0x1p-53 * decay[i];
    if (__builtin_expect(x < decay[i + 1], 1)) return x;
    if (i == 0) return decay[1] - log(1 - uniform());
    if (between(exp(-decay[i]), exp(-decay[i + 1])) < exp(-x)) return x;
  }
}

static inline double normal(void) {
  for (;;) {
    const uint64_t drawn = bits(), i = drawn % LAYERS;
    const double x = ((int64_t)drawn >> 11) * 0x1p-52 * bell[i];
    if (__builtin_expect(fabs(x) < bell[i + 1], 1)) return x;
    while (i == 0) {
      const double beyond = exponential() / bell[1];
      if (2 * exponential() > beyond * beyond) return copysign(bell[1] + beyond, x);
    }
    if (between(exp(-bell[i] * bell[i] / 2), exp(-bell[i + 1] * bell[i + 1] / 2)) < exp(-x * x / 2)) return x;
  }
}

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

static inline long euler(double *y) {
  double slope[SIZE];
  EACH(step, STEPS) {
    drift(y, slope);
    EACH(i, SIZE) y[i] += slope[i] * (1. / STEPS);
    add_noise(y);
  }
  return STEPS;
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
