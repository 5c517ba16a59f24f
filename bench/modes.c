/* The short step of `modes` in native code, as the limit that WebAssembly could reach: assembly/modes/drift.ts and
 * steps.ts at a constant θ, with all groups in the widest vectors that the processor has.
 *
 *   cc -O3 -march=native -ffast-math -DGROUPS=8 modes.c -lm -o modes
 *   ./modes STEP THETA DELTA X0 V0 R SPINS TRAJECTORIES END SAMPLES SEED
 *
 * GROUPS is a power of two. The groups are evenly spread, and a step's error is estimated but never acted on.
 * Prints CSV (ensemble mean and standard deviation) on stdout and the speed on stderr. */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

typedef double Groups __attribute__((vector_size(8 * GROUPS)));
typedef uint32_t Words __attribute__((vector_size(4 * GROUPS)));
typedef int32_t Integers __attribute__((vector_size(4 * GROUPS)));
typedef double Pair __attribute__((vector_size(16)));
typedef int64_t Bits __attribute__((vector_size(16)));
#define EACH(i, count) _Pragma("GCC unroll 64") for (int i = 0; i < count; i++)

/* Cash and Karp: a row for each stage, then the solution and its error. */
static const double NODES[8] = {0, 0.2, 0.3, 0.6, 1, 0.875, 1, 1};
static const double TABLEAU[8][6] = {
    {0},
    {0.2},
    {3. / 40, 9. / 40},
    {0.3, -0.9, 1.2},
    {-11. / 54, 2.5, -70. / 27, 35. / 27},
    {1631. / 55296, 175. / 512, 575. / 13824, 44275. / 110592, 253. / 4096},
    {37. / 378, 0, 250. / 621, 125. / 594, 0, 512. / 1771},
    {37. / 378 - 2825. / 27648, 0, 250. / 621 - 18575. / 48384, 125. / 594 - 13525. / 55296, -277. / 14336, 512. / 1771 - 0.25}};

static double theta, delta, spins, h, x, v, c1, worst;
static double cosines[8], sines[8], toX[8][6], toV[8][6], halfCosine, halfSine;
static Groups cosine, s;
static Words state[4];

static inline double mean(Groups values) {
  double sum = 0;
  EACH(g, GROUPS) sum += values[g];
  return sum / GROUPS;
}

static inline Groups root(Groups values) {
  EACH(g, GROUPS) values[g] = sqrt(fmax(values[g], 0));
  return values;
}

/* xoshiro128++, and a cubic that gives the sum of a word's halves the first five moments of a normal number. */
static inline Groups normals(void) {
  Words sum = state[0] + state[3], words = (sum << 7 | sum >> 25) + state[0], shifted = state[1] << 9;
  state[2] ^= state[0], state[3] ^= state[1], state[1] ^= state[2], state[0] ^= state[3];
  state[2] ^= shifted, state[3] = state[3] << 11 | state[3] >> 21;
  Groups u = __builtin_convertvector((Integers)((words >> 16) + (words & 65535)) - 65535, Groups) / 65536;
  return u * (2.065652527648862 + 0.9353105317683558 * u * u);
}

/* tanh(y/2), by a Padé approximant of the exponential. */
static inline Pair halfTanh(Pair y) {
  Pair n = y * M_LOG2E;
  EACH(i, 2) n[i] = rint(n[i]);
  Pair r = y - n * M_LN2, w = r * r, even = 1 + w * (1. / 9 + w / 1008), odd = r * (0.5 + w * (1. / 72 + w / 30240));
  Pair grown = (Pair)((Bits)(n + 6755399441056767.0) << 52) * (even + odd);
  return (grown - (even - odd)) / (grown + (even - odd));
}

static void tabulate(void) {
  halfCosine = cos(h / 2), halfSine = sin(h / 2);
  for (int row = 0; row < 8; row++) {
    cosines[row] = cos(h * NODES[row]), sines[row] = sin(h * NODES[row]);
    for (int stage = 0; stage < 6; stage++)
      for (int earlier = 0; earlier < stage; earlier++) {
        double push = 2 * delta * h * h * TABLEAU[row][stage] * TABLEAU[stage][earlier], turn = h * (NODES[row] - NODES[stage]);
        toX[row][earlier] += push * sin(turn), toV[row][earlier] += push * cos(turn);
      }
  }
}

static inline void step(void) {
  double scale = 2 * delta * h, offset = x - c1, rises[6], gammas[6];
  Groups slopes[6], next = s;
  EACH(two, 3) {
    Pair places;
    EACH(i, 2) {
      places[i] = c1 + offset * cosines[2 * two + i] + v * sines[2 * two + i];
      EACH(j, 2 * two) places[i] += toX[2 * two + i][j] * rises[j];
    }
    Pair both = halfTanh(places * (4 / theta));
    EACH(i, 2) {
      int stage = 2 * two + i;
      Groups trial = s;
      EACH(j, stage) trial += scale * TABLEAU[stage][j] * slopes[j];
      gammas[stage] = both[i];
      slopes[stage] = both[i] * (1 + trial * cosine) - trial - cosine;
      rises[stage] = mean(slopes[stage]);
    }
  }
  double gamma = 0, square = 0, missedX = 0, missedV = 0, missedC1 = 0;
  x = c1 + offset * cosines[6] + v * sines[6], v = v * cosines[6] - offset * sines[6];
  EACH(j, 6) {
    next += scale * TABLEAU[6][j] * slopes[j];
    x += toX[6][j] * rises[j], v += toV[6][j] * rises[j];
    gamma += TABLEAU[6][j] * gammas[j], square += TABLEAU[6][j] * gammas[j] * gammas[j];
    missedX += toX[7][j] * rises[j], missedV += toV[7][j] * rises[j], missedC1 += scale * TABLEAU[7][j] * rises[j];
  }
  worst = fmax(worst, fabs(missedX) + fabs(missedV) + fabs(missedC1));

  Groups z = 2 * scale * (1 - gamma * cosine), twelfth = z * z / 12, undecayed = 1 + z / 2 + twelfth;
  Groups variance = (s - next) * (s + next) + z / undecayed * (1 - s * s);
  Groups kick = root(variance * (2 * GROUPS / spins)) * normals();
  double jump = mean((1 - twelfth / 4) * kick), spread = 2 * halfSine / h;
  double push = h * sqrt(fmax(0, mean(undecayed * variance)) / (6 * spins)) * normals()[0] * (1 - h * h / 40);
  x += jump * (1 - spread * halfCosine) + push * halfSine, v += jump * spread * halfSine + push * halfCosine;
  s = next + kick;
  s += 4 * delta / theta * (1 - square) * h * h * (jump * h / 24 + 0.15 * push) * (1 + s * cosine);
  c1 = mean(s);
}

int main(int argc, char **argv) {
  if (argc != 12) return fputs("usage: see the head of modes.c\n", stderr), 2;
  theta = atof(argv[2]), delta = atof(argv[3]), spins = atof(argv[7]);
  double x0 = atof(argv[4]), v0 = atof(argv[5]), r = atof(argv[6]), runs = atof(argv[8]), end = atof(argv[9]);
  long samples = atol(argv[10]), steps = ceil(end / (samples - 1) / atof(argv[1]) - 1e-9);
  h = end / (samples - 1) / steps;
  tabulate();
  srand48(atol(argv[11]));
  EACH(g, GROUPS) {
    cosine[g] = cos((g + 0.5) * M_PI / GROUPS);
    EACH(i, 4) state[i][g] = mrand48();
  }
  Groups first = (2 * r - (1 + r * r) * cosine) / (1 + r * r - 2 * r * cosine);
  double (*sums)[4] = calloc(samples, sizeof *sums);
  clock_t began = clock();
  for (long run = 0; run < runs; run++) {
    s = first + root((1 - first * first) * (2 * GROUPS / spins)) * normals();
    x = x0, v = v0, c1 = mean(s);
    for (long k = 0; k < samples; k++) {
      for (long i = 0; k && i < steps; i++) step();
      sums[k][0] += x, sums[k][1] += x * x, sums[k][2] += c1, sums[k][3] += c1 * c1;
    }
  }
  double seconds = (double)(clock() - began) / CLOCKS_PER_SEC;
  puts("t,x,x_sd,c1,c1_sd");
  for (long k = 0; k < samples; k++) {
    printf("%.12g", end * k / (samples - 1));
    for (int c = 0; c < 4; c += 2) {
      double average = sums[k][c] / runs;
      printf(",%.9g,%.6g", average, runs > 1 ? sqrt(fmax(0, sums[k][c + 1] - runs * average * average) / (runs - 1)) : 0);
    }
    putchar('\n');
  }
  fprintf(stderr, "%.3f s, %.1f ns per step, largest error %.1g\n", seconds, seconds * 1e9 / (runs * steps * (samples - 1)), worst);
}
