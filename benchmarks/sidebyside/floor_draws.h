// Random numbers for the floors.
#include <math.h>
#include <stdint.h>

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
