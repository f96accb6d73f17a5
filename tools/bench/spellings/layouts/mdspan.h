// A std::mdspan whose strides are known only at run time.
#include <array>
#include <mdspan>

using extents = std::dextents<int, 2>;
using matrix = std::mdspan<element, extents, std::layout_stride>;
using storage = matrix;

#define N a.extent(0)
#define AT(m, i, j) ((m)[i, j])

static inline storage make(int, int n) {
  return {allocate(n * n), {extents(n, n), std::array{n, 1}}};
}
