! Owns the arrays of the Fortran kernels, and lets the driver call them. ARRAYS declares a, b and c.
module arrays
  use iso_c_binding
  implicit none
  real(8), allocatable, target :: first(:, :), second(:, :), third(:, :)

  abstract interface
    subroutine kernel(n, count, a, b, c)
      integer, value :: n, count
      ARRAYS
    end subroutine
  end interface
  procedure(kernel) :: plain_kernel, ours_kernel

contains
  type(c_ptr) function make(which, n) bind(c)
    integer(c_int), value :: which, n
    if (which == 0) allocate(first(n, n), second(n, n), third(n, n))
    if (which == 0) make = c_loc(first)
    if (which == 1) make = c_loc(second)
    if (which == 2) make = c_loc(third)
  end function

  ! These ignore the driver's further arguments.
  subroutine plain(n, count) bind(c)
    integer(c_int), value :: n, count
    call plain_kernel(n, count, first, second, third)
  end subroutine

  subroutine ours(n, count) bind(c)
    integer(c_int), value :: n, count
    call ours_kernel(n, count, first, second, third)
  end subroutine
end module
