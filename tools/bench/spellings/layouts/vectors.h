// A vector of vectors, which also gives the size.
#include <vector>

using storage = std::vector<std::vector<element>>;
using matrix = storage &;

#define INDEX size_t
#define N a.size()
#ifdef CHECKED
#define AT(m, i, j) (m).at(i).at(j)
#else
#define AT(m, i, j) (m)[i][j]
#endif

static inline storage make(int, int n) { return storage(n, std::vector<element>(n)); }
