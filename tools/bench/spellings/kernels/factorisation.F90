! factorisation.c in Fortran, with the subscripts exchanged. ARRAYS declares a, b and c.
subroutine KERNEL(n, count, a, b, c)
  implicit none
  integer, value :: n, count
  ARRAYS
  integer :: i, j, k
  do i = 1, n
    do j = 1, i - 1
      do k = 1, j - 1
        a(j, i) = a(j, i) - a(k, i) * a(j, k)
      end do
      a(j, i) = a(j, i) / a(j, j)
    end do
    do j = i, n
      do k = 1, i - 1
        a(j, i) = a(j, i) - a(k, i) * a(j, k)
      end do
    end do
  end do
end subroutine
