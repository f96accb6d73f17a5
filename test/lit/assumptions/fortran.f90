! Assumed-shape arrays have strides, and allocatable ones lower bounds, known only at run time.
! REQUIRES: flang
! RUN: rm -rf %t && mkdir %t && cd %t
! RUN: %plain_flang -O0 -ffp-contract=off %s -o plain && ./plain > expected
! RUN: %flang -O2 -ffp-contract=off -Rpass=motzkin -mllvm -motzkin-ignore-sizes \
! RUN:   -mllvm -motzkin-profile %s -o rewritten
! RUN: env MOTZKIN_PROFILE=profile ./rewritten | diff expected -
! RUN: FileCheck %s < profile
module kernels
  implicit none
  real(8), allocatable :: grid(:, :)
contains
  subroutine multiply(c, a, b)
    real(8), intent(inout) :: c(:, :)
    real(8), intent(in) :: a(:, :), b(:, :)
    integer :: i, j, k
    ! CHECK-DAG: fortran.f90:[[@LINE+1]]: new loops 2 calls {{.*}}; original 2 calls {{.*}}; stride 2
    do i = 1, size(c, 1)
      do j = 1, size(c, 2)
        do k = 1, size(a, 2)
          c(i, j) = c(i, j) + a(i, k) * b(k, j)
        end do
      end do
    end do
  end subroutine

  subroutine accumulate()
    integer :: i, j
    ! CHECK-DAG: fortran.f90:[[@LINE+1]]: new loops 2 calls {{.*}}; original 0 calls
    do i = lbound(grid, 1), ubound(grid, 1)
      do j = lbound(grid, 2) + 1, ubound(grid, 2)
        grid(i, j) = grid(i, j) + 0.5d0 * grid(i, j - 1)
      end do
    end do
  end subroutine

  subroutine add(to, from)
    real(8), pointer, intent(in) :: to(:, :), from(:, :)
    integer :: i, j
    ! CHECK-DAG: fortran.f90:[[@LINE+1]]: new loops 1 calls {{.*}}; original 1 calls {{.*}}; overlap 1
    do i = 1, size(to, 1)
      do j = 1, size(to, 2)
        to(i, j) = to(i, j) + from(i, j)
      end do
    end do
  end subroutine
end module

program main
  use kernels
  implicit none
  integer, parameter :: n = 21
  real(8), target :: a(2 * n, n), b(2 * n, n), c(2 * n, n)
  real(8), pointer :: to(:, :), from(:, :)
  integer :: cell, low

  a = reshape([(mod(cell * 37, 101) / 103d0, cell = 1, 2 * n * n)], shape(a))
  b = a / 3
  c = a / 7
  call multiply(c, a, b(:n, :))
  call multiply(c(2:n, :), a(3:n + 1, :), b(:n, :))
  call multiply(c(::2, :), a(::2, :), b(::2, :))
  call multiply(c(n:1:-1, :), a(:n, :), b(:n, :))

  do low = -5, 1, 6
    allocate(grid(low:low + 2 * n - 1, 2 * low:2 * low + n - 1))
    grid(:, :) = c
    call accumulate()
    c = grid
    deallocate(grid)
  end do

  to => c(:n, 2:)
  from => a(:n, 2:)
  call add(to, from)
  from => c(2:n + 1, :n - 1)
  call add(to, from)
  print '(z16)', c
end program
