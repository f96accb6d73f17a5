/* How each C kernel is called for a size n. */
#define KERNEL __attribute__((weak))
#include "../kernels/kernels.h"
#include "problem.h"

#define D(slot, count) problem_array(p, slot, DOUBLES, count)
#define F(slot, count) problem_array(p, slot, FLOATS, count)
#define I(slot, count) problem_array(p, slot, INTS, count)
#define DOMINANT(slot, side) problem_array(p, slot, DOMINANT_DOUBLES, (side) * (side))

static int steps_for(int n) { return n / 12 + 3; }

static void run_matmul_dot(problem *p, int n) {
  matmul_dot(n, n + 2, n, D(0, n * (n + 2)), D(1, n * n), D(2, n * (n + 2)));
}

static void run_matmul_transposed(problem *p, int n) {
  matmul_transposed(n, n, n, F(0, n * n), F(1, n * n), F(2, n * n), F(3, n));
}

static void run_matmul_struct(problem *p, int n) {
  struct matrix c = {n, n, D(0, n * n)}, a = {n, n, D(1, n * n)}, b = {n, n, D(2, n * n)};
  matmul_struct(&c, &a, &b);
}

static void run_matvec(problem *p, int n) { matvec(n, n, D(0, n), D(1, n * n), D(2, n)); }

static void run_column_norms(problem *p, int n) { column_norms(n, n, D(0, n), D(1, n * n)); }

static void run_transpose(problem *p, int n) { transpose(n, n, F(0, n * n), F(1, n * n)); }

static void run_gram_matrix(problem *p, int n) { gram_matrix(n, n, D(0, n * n), D(1, n * n)); }

static void run_triangular_product(problem *p, int n) {
  triangular_product(n, D(0, n * n), D(1, n * n), D(2, n * n));
}

static void run_back_substitution(problem *p, int n) {
  back_substitution(n, n, D(0, n * n), DOMINANT(1, n));
}

static void run_band_guarded(problem *p, int n) {
  band_guarded(n, n / 16 + 1, n / 32 + 1, F(0, n), F(1, n * n), F(2, n));
}

static void run_band_product(problem *p, int n) {
  int width = n / 64 + 1;
  band_product(n, width, D(0, n * n), D(1, n * (2 * width + 1)), D(2, n * n));
}

static void run_lu_crout(problem *p, int n) {
  lu_crout(n, D(0, n * n), D(1, n * n), DOMINANT(2, n));
}

static void run_elimination(problem *p, int n) { elimination(n, DOMINANT(0, n)); }

static void run_cholesky_columns(problem *p, int n) {
  cholesky_columns(n, D(0, n * n), DOMINANT(1, n));
}

static void run_reflections(problem *p, int n) {
  reflections(n, F(0, n * n), F(1, n * n), problem_array(p, 2, SMALL_FLOATS, n));
}

static void run_diffusion_2d(problem *p, int n) {
  diffusion_2d(steps_for(n), n, n, 0.2, D(0, n * n), D(1, n * n));
}

static void run_relaxation(problem *p, int n) {
  relaxation(steps_for(n), n, 1.5, D(0, n * n), D(1, n * n));
}

static void run_wave_3d(problem *p, int n) {
  wave_3d(steps_for(n), n, F(0, n * n * n), F(1, n * n * n));
}

static void run_sharpen(problem *p, int n) { sharpen(n, n, I(0, n * n), I(1, n * n)); }

static void run_fir_filter(problem *p, int n) {
  int length = n / 8 + 3;
  fir_filter(n * n, length, F(0, n * n), F(1, n * n), F(2, length));
}

static void run_convolve_padded(problem *p, int n) {
  convolve_padded(n, n, 2, F(0, n * n), F(1, n * n), F(2, 5 * 5));
}

static void run_convolution_layer(problem *p, int n) {
  int channels = n / 6 + 2;
  convolution_layer(channels, n, F(0, channels * n * n), F(1, channels * n * n),
                    F(2, channels * channels * 3 * 3));
}

static void run_edit_distance(problem *p, int n) {
  edit_distance(n, n, I(0, (n + 1) * (n + 1)), I(1, n), I(2, n));
}

static void run_matrix_chain(problem *p, int n) { matrix_chain(n, I(0, n * n), I(1, n + 1)); }

static void run_viterbi(problem *p, int n) { viterbi(n, n, F(0, n * n), F(1, n * n), F(2, n * n)); }

static void run_mode_product(problem *p, int n) {
  mode_product(n, D(0, n * n * n), D(1, n * n * n), D(2, n * n));
}

static void run_double_contraction(problem *p, int n) {
  int small = n / 8 + 2, count = n * n * small * small;
  double_contraction(n, small, D(0, count), D(1, count), D(2, count));
}

static void run_scaled_sum(problem *p, int n) { scaled_sum(n, n, 0.5F, F(0, n * n), F(1, n * n)); }

static void run_absolute_differences(problem *p, int n) {
  p->result = absolute_differences(n, n, I(0, n * n), I(1, n * n));
}

static void run_outer_product(problem *p, int n) {
  outer_product(n, n, D(0, n * n), D(1, n), D(2, n));
}

#define CASE(kernel, size, calls) {#kernel, run_##kernel, size, calls}

const bench_case c_cases[] = {
    CASE(matmul_dot, 701, 1),
    CASE(matmul_transposed, 701, 1),
    CASE(matmul_struct, 651, 1),
    CASE(matvec, 1501, 120),
    CASE(column_norms, 2503, 12),
    CASE(transpose, 3001, 8),
    CASE(gram_matrix, 751, 1),
    CASE(triangular_product, 1101, 1),
    CASE(back_substitution, 751, 1),
    CASE(band_guarded, 3001, 30),
    CASE(band_product, 1901, 1),
    CASE(lu_crout, 1001, 1),
    CASE(elimination, 1301, 1),
    CASE(cholesky_columns, 1301, 1),
    CASE(reflections, 601, 1),
    CASE(diffusion_2d, 1301, 1),
    CASE(relaxation, 751, 1),
    CASE(wave_3d, 231, 1),
    CASE(sharpen, 1501, 80),
    CASE(fir_filter, 1401, 1),
    CASE(convolve_padded, 2501, 1),
    CASE(convolution_layer, 131, 1),
    CASE(edit_distance, 3001, 7),
    CASE(matrix_chain, 1201, 1),
    CASE(viterbi, 651, 1),
    CASE(mode_product, 101, 1),
    CASE(double_contraction, 67, 1),
    CASE(scaled_sum, 1501, 600),
    CASE(absolute_differences, 1501, 600),
    CASE(outer_product, 1501, 400),
    {0},
};
