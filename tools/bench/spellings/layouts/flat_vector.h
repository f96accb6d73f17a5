// One vector with the rows one after another.
#include <vector>

using storage = std::vector<element>;
using matrix = storage &;

#define INDEX size_t
#ifdef CHECKED
#define AT(m, i, j) (m).at((i) * n + (j))
#else
#define AT(m, i, j) (m)[(i) * n + (j)]
#endif

static inline storage make(int, int n) { return storage(n * n); }
