// RUN: %motzkin_cxx -std=c++20 -Wall -Wextra -Werror %front_end %s | %list_recipes | FileCheck %s

void work(int);

namespace space {

void range_for(int (&values)[8]) {
  // CHECK: {{.*}}range_for{{.*}} [[@LINE+2]]:3 reverse(1) |
#pragma motzkin reverse(1)
  for (int value : values)
    work(value);
}

// Its return type has it instantiated before the namespace ends.
template <int N> auto deduced() {
  // CHECK-NEXT: {{.*}}deducedILi16E{{.*}} [[@LINE+3]]:{{[0-9]+}} tile(2) | {{.*}}align", i32 16}
  // CHECK-NEXT: {{.*}}deducedILi32E{{.*}} [[@LINE+2]]:{{[0-9]+}} tile(2) | {{.*}}align", i32 32}
#pragma motzkin tile(2)
  [[clang::code_align(N)]] for (int i = 0; i < N; i++)
    work(i);
  return N;
}
int use_deduced() { return deduced<16>() + deduced<32>(); }

struct Grid {
  explicit Grid(int n);
  [[gnu::used]] void member(int n) {
    // CHECK-NEXT: {{.*}}member{{.*}} [[@LINE+2]]:5 tile(3) |
#pragma motzkin tile(3)
    for (int i = 0; i < n; i++)
      work(i);
  }
};

Grid::Grid(int n) {
  // CHECK-NEXT: {{.*}}GridC2{{.*}} [[@LINE+2]]:3 tile(4) |
#pragma motzkin tile(4)
  for (int i = 0; i < n; i++)
    work(i);
}

} // namespace space

constexpr int triangle(int n) {
  int sum = 0;
  // CHECK-NEXT: {{.*}}triangle{{.*}} [[@LINE+2]]:3 tile(5) |
#pragma motzkin tile(5)
  for (int i = 1; i <= n; i++)
    sum += i;
  return sum;
}
static_assert(triangle(4) == 10);

template <class T> void never_instantiated(T n) {
#pragma motzkin keep
  for (T i = 0; i < n; i++)
    work(i);
}

void lambdas(int n) {
  [n] {
  // CHECK-NEXT: {{.*}}lambdas{{.*}} [[@LINE+2]]:5 tile(6) |
#pragma motzkin tile(6)
    for (int i = 0; i < n; i++)
      work(triangle(i));
  }();
  auto generic = [](auto count) {
  // CHECK-NEXT: {{.*}}lambdas{{.*}} [[@LINE+3]]:5 tile(7) |
  // CHECK-NEXT: {{.*}}lambdas{{.*}} [[@LINE+2]]:5 tile(7) |
#pragma motzkin tile(7)
    for (decltype(count) i = 0; i < count; i++)
      work(i);
  };
  generic(n);
  generic(7L);
}

// CHECK-NEXT: 9 loops
