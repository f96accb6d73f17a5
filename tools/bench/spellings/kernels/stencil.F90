! stencil.c in Fortran, with the subscripts exchanged. ARRAYS declares a, b and c.
subroutine KERNEL(n, count, a, b, c)
  implicit none
  integer, value :: n, count
  ARRAYS
  integer :: t, i, j
  do t = 1, count / 2
    do i = 2, n - 1
      do j = 2, n - 1
        b(j, i) = (4 * a(j, i) + a(j, i - 1) + a(j, i + 1) + a(j - 1, i) + a(j + 1, i)) / 8
      end do
    end do
    do i = 2, n - 1
      do j = 2, n - 1
        a(j, i) = (4 * b(j, i) + b(j, i - 1) + b(j, i + 1) + b(j - 1, i) + b(j + 1, i)) / 8
      end do
    end do
  end do
end subroutine
