// Recipes on imperfect nests distribute loops, or carry the other statements along.
// RUN: %compare -lm 'tile(4,4,4)' 'permute(1,3,2)' 'tile(5,3)' 'unroll_jam(1,3)' | FileCheck %s
// CHECK-COUNT-16: remark: rewrote the loop nest
#include "../Inputs/arrays.h"

NEST void scaled_product(int n, double c[][n], const double a[][n], const double b[][n]) {
  for (int i = 0; i < n; i++) {
    for (int j = 0; j <= i; j++)
      c[i][j] *= 0.3;
    for (int k = 0; k < n; k++)
      for (int j = 0; j <= i; j++)
        c[i][j] += a[i][k] * b[j][k];
  }
}

// The sum moves into its cell, so it does not pin the order.
NEST void scalar_sum(int n, double c[][n], const double a[][n], const double b[][n]) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++) {
      double sum = 0;
      for (int k = 0; k < n; k++)
        sum += a[i][k] * b[k][j];
      c[i][j] = sum / 3;
    }
}

// No distribution is legal here: the division must run between two updates.
NEST void factorise(int n, double a[][n]) {
  for (int i = 0; i < n; i++) {
    for (int j = 0; j < i; j++) {
      for (int k = 0; k < j; k++)
        a[i][j] -= a[i][k] * a[k][j] / 64;
      a[i][j] /= a[j][j] + 9;
    }
    for (int j = i; j < n; j++)
      for (int k = 0; k < i; k++)
        a[i][j] -= a[i][k] * a[k][j] / 64;
  }
}

NEST void eliminate(int n, double a[][n]) {
  for (int k = 0; k < n; k++)
    for (int i = k + 1; i < n; i++)
      for (int j = k + 1; j < n; j++) {
        double product = a[i][k] * a[k][j];
        a[i][j] -= product / 64;
        a[i][j] += product * product / 128;
      }
}

#define SIZES 0, 1, 2, 3, 4, 5, 8, 9, 17
DRIVER int main(void) {
  RUN(doubles, scaled_product(n, DOUBLES(0), DOUBLES(1), DOUBLES(2)), SIZES);
  RUN(doubles, scalar_sum(n, DOUBLES(0), DOUBLES(1), DOUBLES(2)), SIZES);
  RUN(doubles, scalar_sum(n, DOUBLES(0), DOUBLES(0), DOUBLES(2)), SIZES);
  RUN(doubles, factorise(n, DOUBLES(0)), SIZES);
  RUN(doubles, eliminate(n, DOUBLES(0)), SIZES);
}
