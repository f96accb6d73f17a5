// A function in which no nest is rewritten keeps its IR, at whatever stage the nest is declined.
// RUN: %emit_ir -g %s > %t.ll
// RUN: %plain_opt -passes=mem2reg -S %t.ll > %t.expected
// DEFINE: %{same} = -S %t.ll | diff %t.expected -
// RUN: %opt -passes=mem2reg,motzkin -motzkin-transform=off %{same}
// RUN: %opt -passes=mem2reg,motzkin -motzkin-transform=auto %{same}
// RUN: %opt -passes=mem2reg,motzkin -motzkin-transform='permute(3,2,1)' %{same}
// RUN: %opt -passes='mem2reg,print<motzkin>' -motzkin-transform=keep %{same}

// The same holds for the whole compilation.
// RUN: %plain_clang -O3 -S %s -o %t.plain.s
// RUN: %clang -O3 -S %s -o - | diff %t.plain.s -

#define MIN(x, y) ((x) < (y) ? (x) : (y))
struct matrix {
  int rows, columns;
  double *data;
};

void already_good(struct matrix *a, const double *b) {
  for (int i = 0; i < a->rows; i++)
    for (int j = 0; j < MIN(a->columns, i); j++)
      a->data[i * a->columns + j] += b[j];
}

double one_chain(int n, const double *a) {
  double total = 0;
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      for (int k = 0; k < n; k++)
        total += a[k] * i - j;
  return total;
}

int search(const int *a) {
  int i = 0;
  while (a[i])
    i++;
  return i;
}
