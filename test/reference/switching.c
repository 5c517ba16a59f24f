/* The rates of leaving each well, on real spins in continuous time, by counting and by the reactive flux (docs/measurements.md).
 *
 *   cc -O3 switching.c -lm -o switching
 *   ./switching count THETA DELTA FORCE SPINS LOW HIGH TIME SEED
 *   ./switching flux  THETA DELTA FORCE SPINS LOW HIGH PAIRS SEED
 *
 * A well is reached when C1 <= LOW or C1 >= HIGH.
 * Prints ln(rate) of leaving the positive well, that of leaving the negative one, and their standard error. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static double theta, delta, force, low, high, x, v, now;
static long spins, walls;
static char *wall; /* wall[i] = 1 where spins i and i + 1 differ */

static double c1(void) { return 1 - 2.0 * walls / spins; }
static double exponential(void) { return -log(1 - drand48()); }

/* The spins in equilibrium with the oscillator held at x. A ring has an even number of walls. */
static void draw_spins(void) {
  double share = (1 - tanh(x / theta)) / 2;
  do {
    walls = 0;
    for (long i = 0; i < spins; i++) walls += wall[i] = drand48() < share;
  } while (walls % 2);
}

/* Runs until a well other than `left` is reached, and returns its sign. */
static int reach_well(int left) {
  for (;;) {
    int well = (c1() >= high) - (c1() <= low);
    if (well && well != left) return well;
    double wait = exponential() / (delta * spins), rest = c1() + force, u = x - rest;
    x = rest + u * cos(wait) + v * sin(wait), v = v * cos(wait) - u * sin(wait), now += wait;
    long i = drand48() * spins, j = (i + 1) % spins, around = wall[i] + wall[j];
    if (drand48() < (1 - tanh(2 * x / theta) * (1 - around)) / 2) wall[i] ^= 1, wall[j] ^= 1, walls += 2 - 2 * around;
  }
}

static double log_weight(double at) {
  return spins * (log(cosh(at / theta)) - (at / 2 - force) * at / theta) + log1p(pow(tanh(at / theta), spins));
}

/* The logarithm of the integral of the weight over [from, to]. */
static double log_mass(double from, double to) {
  double h = (to - from) / 1e5, top = -INFINITY, sum = 0;
  for (double at = from + h / 2; at < to; at += h) top = fmax(top, log_weight(at));
  for (double at = from + h / 2; at < to; at += h) sum += exp(log_weight(at) - top);
  return top + log(sum * h);
}

static double barrier(void) {
  double below = -theta * atanh(sqrt(1 - theta)), above = -below;
  for (int i = 0; i < 60; i++) {
    double middle = (below + above) / 2;
    *(force + tanh(middle / theta) < middle ? &below : &above) = middle;
  }
  return below;
}

static void count(double end) {
  double time[2] = {0}, stays[2] = {0};
  x = high + force, draw_spins();
  for (int well = reach_well(0); now < end;) {
    double began = now;
    int side = well < 0;
    well = reach_well(well), time[side] += now - began, stays[side]++;
  }
  printf("%.4f %.4f %.4f\n", log(stays[0] / time[0]), log(stays[1] / time[1]), 1 / sqrt(stays[0]));
}

static void flux(long pairs) {
  double top = barrier(), sum = 0, squares = 0;
  for (long pair = 0; pair < pairs; pair++) {
    double speed = sqrt(2 * theta / spins * exponential()), net = 0;
    for (int sign = -1; sign <= 1; sign += 2) x = top, v = sign * speed, draw_spins(), net += sign * (reach_well(0) > 0);
    sum += net, squares += net * net;
  }
  double kappa = sum / pairs, log_flux = log(kappa * sqrt(theta / spins / (2 * M_PI))) + log_weight(top);
  printf("%.4f %.4f %.4f\n", log_flux - log_mass(top, 3), log_flux - log_mass(-3, top), sqrt((squares / pairs - kappa * kappa) / pairs) / kappa);
}

int main(int given, char **word) {
  if (given != 10) return fputs("See the top of switching.c.\n", stderr), 2;
  theta = atof(word[2]), delta = atof(word[3]), force = atof(word[4]), spins = atof(word[5]);
  low = atof(word[6]), high = atof(word[7]), wall = malloc(spins), srand48(atol(word[9]));
  if (strcmp(word[1], "count") == 0) count(atof(word[8]));
  else flux(atof(word[8]));
}
