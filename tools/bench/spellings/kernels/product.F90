! product.c in Fortran, with the subscripts exchanged. ARRAYS declares a, b and c.
subroutine KERNEL(n, count, a, b, c)
  implicit none
  integer, value :: n, count
  ARRAYS
  integer :: i, j, k
  do i = 1, n
    do j = 1, n
      do k = 1, n
        a(j, i) = a(j, i) + b(k, i) * c(j, k)
      end do
    end do
  end do
end subroutine
