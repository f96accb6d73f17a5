! filter.c in Fortran, with the subscripts exchanged. ARRAYS declares a, b and c.
subroutine KERNEL(n, count, a, b, c)
  implicit none
  integer, value :: n, count
  ARRAYS
  integer :: i, j, u, v
  real(8) :: total
  do i = 1, n - count + 1
    do j = 1, n - count + 1
      total = 0
      do u = 1, count
        do v = 1, count
          total = total + b(j + v - 1, i + u - 1) * c(v, u)
        end do
      end do
      a(j, i) = total
    end do
  end do
end subroutine
