#ifndef GENERIC_H
#define GENERIC_H

void work(int);

template <int N> void in_template() {
#pragma motzkin tile(2)
  for (int i = 0; i < N; i++)
    work(i);
}

inline void in_inline(int n) {
#pragma motzkin tile(3)
  for (int i = 0; i < n; i++)
    work(i);
}

template <class T> struct Box {
  void in_lambda(T n) {
    [n](auto step) {
#pragma motzkin tile(4)
      for (T i = 0; i < n; i += step)
        work(i);
    }(2);
  }
};

// This instantiation is declared in the header, but defined only in the file that uses it.
inline void uses_template() { in_template<6>(); }

#endif
