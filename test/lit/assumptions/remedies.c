// Each nest is declined with a remedy. Under FOLLOWED it is followed, and every nest is rewritten.
// DEFINE: %{remarks} = %motzkin_cc -O2 -motzkin-transform=keep -Rpass=motzkin -Rpass-missed=motzkin \
// DEFINE:   -fno-caret-diagnostics -c %s -o %t.o
// RUN: %{remarks} 2>&1 | FileCheck %s
// RUN: %{remarks} -DFOLLOWED 2>&1 | FileCheck %s --check-prefix=FOLLOWED --implicit-check-not=remark:
// FOLLOWED-COUNT-28: remark: rewrote
#include <errno.h>
#include <stdlib.h>

#ifdef FOLLOWED
#define BEFORE(...)
#define AFTER(...) __VA_ARGS__
#else
#define BEFORE(...) __VA_ARGS__
#define AFTER(...)
#endif

typedef double (*restrict grid)[64];

// Calls and instructions

BEFORE(double inlined(int);)
AFTER(static double inlined(int i) { return 0.5 * i; })

void call_inlined(int n, double *a) {
  // CHECK: :[[@LINE+1]]:3: remark: {{.*}}'inlined' may have side effects; inline it,
  for (int i = 0; i < n; i++)
    a[i] = inlined(i);
}

AFTER(__attribute__((const))) double declared(int);

void call_declared(int n, double *a) {
  // CHECK: :[[@LINE+1]]:3: remark: {{.*}}'declared' may {{.*}} declare it __attribute__((const)),
  for (int i = 0; i < n; i++)
    a[i] = declared(i);
}

void call_moved(int n, double *a, double (*scale)(void)) {
  AFTER(double factor = scale();)
  // CHECK: :[[@LINE+1]]:3: remark: {{.*}}it calls through a pointer; {{.*}} move the call out of the nest
  for (int i = 0; i < n; i++)
    a[i] *= BEFORE(scale()) AFTER(factor);
}

void frame(int n, long *a) {
  AFTER(long here = (long)__builtin_frame_address(0);)
  // CHECK: :[[@LINE+1]]:3: remark: {{.*}}depends on the function or handler that it is in; move it out
  for (int i = 0; i < n; i++)
    a[i] -= BEFORE((long)__builtin_frame_address(0)) AFTER(here);
}

void assembly(int n, double *a) {
  // CHECK: :[[@LINE+1]]:3: remark: {{.*}}inline assembly; move that out of the nest
  for (int i = 0; i < n; i++) {
    a[i] += 1;
    BEFORE(__asm__ volatile("" :: : "memory");)
  }
  AFTER(__asm__ volatile("" :: : "memory");)
}

void volatile_access(int n, BEFORE(volatile) double *a) {
  // CHECK: :[[@LINE+1]]:3: remark: {{.*}}volatile or atomic access must keep its place; use a plain one
  for (int i = 0; i < n; i++)
    a[i] += 1;
}

void variable_length(int n, grid a) {
  AFTER(double saved[n];)
  // CHECK: :[[@LINE+1]]:3: remark: {{.*}}variable-length array; declare that before the nest
  for (int i = 0; i < n; i++) {
    BEFORE(double *saved = __builtin_alloca(n * sizeof *saved);)
    for (int j = 0; j < n; j++)
      saved[j] = 2 * a[i][j];
    for (int j = 0; j < n; j++)
      a[i][j] += saved[n - 1 - j];
  }
}

void clears_errno(int n, double *a) {
  AFTER(errno = 0;)
  // CHECK: :[[@LINE+1]]:3: remark: {{.*}}it accesses errno; do that before or after the nest
  for (int i = 0; i < n; i++) {
    BEFORE(errno = 0;)
    a[i] += 1;
  }
}

// Control flow

void data_exit(int n, int length, grid a) {
  // CHECK: :[[@LINE+1]]:3: remark: {{.*}}exit depends on data {{.*}}; bound the loop by its counters
  for (int i = 0; i < n; i++)
    for (int j = 0; BEFORE(a[i][j] > 0) AFTER(j < length); j++)
      a[i][j] += 1;
}

int search(int n, grid a, int *restrict found) {
  // CHECK: :[[@LINE+1]]:3: remark: {{.*}}leave it early on a test of data; let the loop conditions alone
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      if (a[i][j] < 0) {
        found[i] = j;
        BEFORE(return i;)
      }
  return -1;
}

void next_row(int n, grid a) {
  // CHECK: :[[@LINE+1]]:3: remark: {{.*}}leave a loop early for another place; let the loop conditions
  for (int i = 0; i < n; i++) {
    for (int j = 0; j < n; j++)
      for (int k = 0; k < n; k++) {
        BEFORE(if (a[j][k] < 0) goto next;)
        a[i][j] += a[j][k];
      }
    a[i][i] = 0;
    BEFORE(next :;)
  }
}

void rare_exit(int n, double *a) {
  // CHECK: :[[@LINE+1]]:3: remark: {{.*}}tested only in some of its iterations; let the loop conditions
  for (int i = 0; AFTER(i < n + n % 2); i++) {
    BEFORE(if (i % 2 == 0) {
      if (i >= n)
        break;
      a[i] += 1;
    } else a[i] -= 1;)
    AFTER(a[i] += i % 2 ? -1 : 1;)
  }
}

void doubling(int levels, double *a) {
  // CHECK: :[[@LINE+1]]:3: remark: {{.*}}bound is not affine; use a fixed step
  for (int i = BEFORE(1) AFTER(0); i < BEFORE(1 << levels) AFTER(levels); BEFORE(i *= 2) AFTER(i++))
    a[BEFORE(__builtin_ctz(i)) AFTER(i)] += 1;
}

void guarded_nest(int n, grid c, const double *scale) {
  // CHECK: :[[@LINE+1]]:3: remark: {{.*}}decides whether a loop runs; move the test into that loop
  for (int k = 0; k < n; k++) {
    BEFORE(if (scale[k] != 0))
    for (int i = 0; i < n; i++) {
      AFTER(if (scale[k] != 0))
      for (int j = 0; j < n; j++)
        c[i][j] *= scale[k];
    }
  }
}

void wraps(double *a) {
  // CHECK: :[[@LINE+1]]:3: remark: {{.*}}wraps around the range of its type; use a wider, signed one
  for (int i = 0; i < 300; i++)
    a[(BEFORE(signed char) AFTER(long))i] += 1;
}

// Checks

void progress(int);

void always_taken(int n, grid a) {
  // CHECK: :[[@LINE+1]]:3: remark: {{.*}}is taken whenever it runs; move that out of the nest
  for (int i = 0; i < n; i++) {
    for (int j = 0; j < n; j++) {
      a[i][j] += 1;
      BEFORE(if (i + 1 >= n && j + 1 >= n) progress(i);)
    }
  }
  AFTER(progress(n - 1);)
}

void validate(int n, const int *values);

void data_check(int n, int *restrict a, const int *b) {
  AFTER(validate(n * n, b);)
  // CHECK: :[[@LINE+1]]:3: remark: {{.*}}cannot be tested beforehand; move the check before the nest
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++) {
      BEFORE(if (b[i * n + j] & b[j * n + i]) abort();)
      a[i * n + j] += b[i * n + j];
    }
}

// Memory

struct image {
  int width;
  double *pixels;
};

void loaded_under_test(int n, grid a, const struct image *source) {
  AFTER(const double *pixels = source->pixels;)
  // CHECK: :[[@LINE+1]]:3: remark: {{.*}}loaded only under a test on data; copy it to a local variable
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      if (a[i][j] < 0)
        a[i][j] = BEFORE(source->) pixels[j];
}

void loaded_after_check(int n, grid a, const int *valid, const struct image *source) {
  AFTER(const double *pixels = source->pixels;)
  // CHECK: :[[@LINE+1]]:3: remark: {{.*}}loaded only after a check on data; copy it to a local variable
  for (int i = 0; i < n; i++) {
    if (valid[i] < 0)
      abort();
    for (int j = 0; j < n; j++)
      a[i][j] = BEFORE(source->) pixels[j];
  }
}

void loaded_in_a_cycle(int n, int order, double *restrict a, const int *p, const int *q) {
  AFTER(int first = *p, second = *q;)
  // CHECK: :[[@LINE+1]]:3: remark: {{.*}}depends on its own value; copy it to a local variable
  for (int i = 0; i < n; i++) {
    BEFORE(if (order ? *p > 0 && *q > i : *q > 0 && *p > i))
    AFTER(if (order ? first > 0 && second > i : second > 0 && first > i))
    a[i] += 1;
  }
}

void size_written(int n, unsigned char **bytes, unsigned char *marks) {
  AFTER(int width = (*bytes)[0];)
  // CHECK: :[[@LINE+1]]:3: remark: {{.*}}memory that the nest writes; copy it to a local variable
  for (int i = 1; i < n; i++)
    for (int j = 0; j < BEFORE((*bytes)[0]) AFTER(width); j++) {
      marks[j] = 1;
      (*bytes)[i * 256 + j] += 1;
    }
}

void size_maybe_written(int n, int *restrict a, int *counts, const int *where, const int *size) {
  AFTER(int width = *size;)
  // CHECK: :[[@LINE+1]]:3: remark: {{.*}}memory that the nest may write; copy it to a local variable
  for (int i = 0; i < n; i++) {
    counts[where[i]] = i;
    for (int j = 0; j < BEFORE(*size) AFTER(width); j++)
      a[i * 64 + j] += 1;
  }
}

void hashed(int n, double *AFTER(restrict) out, const double *AFTER(restrict) in) {
  // CHECK: :[[@LINE+1]]:3: remark: {{.*}}it may overlap array 'out'; declare the pointers restrict
  for (int i = 0; i < n; i++)
    out[i] = in[i ^ i >> 3];
}

BEFORE(double *out, *in;)

void hashed_globals(int n AFTER(, double *restrict out, const double *restrict in)) {
  // CHECK: :[[@LINE+1]]:3: remark: {{.*}}; pass them to the function as restrict parameters
  for (int i = 0; i < n; i++)
    out[i] = in[i ^ i >> 3];
}

struct node {
  struct node *next;
  double value;
};

void list(int n, struct node *node) {
  // CHECK: :[[@LINE+1]]:3: remark: {{.*}}a pointer in it changes {{.*}}; index one contiguous array by the loop counters
  for (int i = 0; i < n; i++) {
    BEFORE(node->value += 1, node = node->next;)
    AFTER(node[i].value += 1;)
  }
}

void hashed_column(int n, BEFORE(double **a) AFTER(double *a)) {
  // CHECK: :[[@LINE+1]]:3: remark: {{.*}}table of rows depends on data; index one contiguous array
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      BEFORE(a[i][j ^ i]) AFTER(a[i * n + (j ^ i)]) += 1;
}

void row_under_test(int n, grid a, double **b) {
  // CHECK: :[[@LINE+1]]:3: remark: {{.*}}under a test on data; read from the row before the test
  for (int i = 0; i < n; i++) {
    AFTER(const double *row = b[i];)
    for (int j = 0; j < n; j++)
      if (a[i][j] < 0)
        a[i][j] = BEFORE(b[i]) AFTER(row)[j];
  }
}

void advance_rows(int n, double **a);

void table_written(int n, double **a) {
  // CHECK: :[[@LINE+1]]:3: remark: {{.*}}changes a table of rows that it reads; move that out of the nest
  for (int i = 0; i < n; i++) {
    for (int j = 0; j < n; j++)
      a[i][j] += 1;
    BEFORE(a[i] += n;)
  }
  AFTER(advance_rows(n, a);)
}
