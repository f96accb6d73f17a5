#ifndef BENCH_KERNELS_H
#define BENCH_KERNELS_H

#include <stddef.h>

/* The driver defines this as a weak attribute, so that it links with any subset of the kernels. */
#ifndef KERNEL
#define KERNEL
#endif

struct matrix {
  int rows, columns;
  double *data;
};

KERNEL void matmul_dot(int rows, int columns, int inner, double c[rows][columns],
                       const double a[rows][inner], const double b[inner][columns]);
KERNEL void matmul_transposed(size_t batch, size_t outputs, size_t inputs, float *restrict y,
                              const float *restrict x, const float *restrict weights,
                              const float *restrict bias);
KERNEL void matmul_struct(struct matrix *c, const struct matrix *a, const struct matrix *b);
KERNEL void matvec(int rows, int columns, double *y, const double *a, const double *x);
KERNEL void column_norms(size_t rows, size_t columns, double *norms, const double *a);
KERNEL void transpose(unsigned rows, unsigned columns, float *restrict out,
                      const float *restrict in);
KERNEL void gram_matrix(int samples, int features, double g[restrict features][features],
                        const double x[restrict samples][features]);
KERNEL void triangular_product(long n, double *c, const double *a, const double *b);
KERNEL void back_substitution(int n, int sides, double x[n][sides], const double u[n][n]);
KERNEL void band_guarded(int n, int below, int above, float y[restrict n],
                         const float a[restrict n][n], const float x[restrict n]);
KERNEL void band_product(int n, int width, double *c, const double *band, const double *b);
KERNEL void lu_crout(int n, double l[n][n], double u[n][n], const double a[n][n]);
KERNEL void elimination(size_t n, double *a);
KERNEL void cholesky_columns(int n, double *restrict l, const double *restrict a);
KERNEL void reflections(int n, float a[restrict n][n], const float v[restrict n][n],
                        const float scale[restrict n]);
KERNEL void diffusion_2d(int steps, int height, int width, double rate, double *grid, double *next);
KERNEL void relaxation(int sweeps, int n, double omega, double u[n][n], const double source[n][n]);
KERNEL void wave_3d(int steps, int n, float p[restrict n][n][n], float v[restrict n][n][n]);
KERNEL void sharpen(int height, int width, int *out, const int *in);
KERNEL void fir_filter(int samples, int length, float *out, const float *in, const float *taps);
KERNEL void convolve_padded(int height, int width, int radius, float *restrict out,
                            const float *restrict in, const float *restrict filter);
KERNEL void convolution_layer(int channels, int n, float out[channels][n][n],
                              const float in[channels][n][n],
                              const float weights[channels][channels][3][3]);
KERNEL void edit_distance(int n, int m, int cost[n + 1][m + 1], const int *first,
                          const int *second);
KERNEL void matrix_chain(int n, int cost[restrict n][n], const int sides[restrict n + 1]);
KERNEL void viterbi(size_t times, size_t states, float *score, const float *transition,
                    const float *emission);
KERNEL void mode_product(int n, double out[n][n][n], const double tensor[n][n][n],
                         const double factor[n][n]);
KERNEL void double_contraction(size_t v, size_t o, double *restrict out, const double *restrict t,
                               const double *restrict w);
KERNEL void scaled_sum(int rows, int columns, float scale, float *restrict y,
                       const float *restrict x);
KERNEL long absolute_differences(int rows, int columns, const int *first, const int *second);
KERNEL void outer_product(size_t rows, size_t columns, double a[rows][columns],
                          const double x[rows], const double y[columns]);

#endif
