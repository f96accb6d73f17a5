/* The driver's view of the arrays of fortran.F90. */
typedef element *matrix, *storage;

#define AT(m, i, j) (m)[(i) * n + (j)]

storage make(int which, int n);
