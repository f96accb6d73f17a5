void scale(int n, double a[n][n]) {
  // CHECK: nest.c:[[@LINE+1]]:3: remark: {{.*}}permute(2,1) tile(4,4){{.*}}[-Rpass=motzkin]
  for (int i = 0; i < n; i++)
    for (int j = 0; j <= i; j++)
      a[i][j] = 2 * a[i][j] + i;
}
