!mod$ v1 sum:1820fad27d7a8709
module m
real(8),allocatable::x(:,:)
real(8),allocatable::y(:,:)
real(8),allocatable::z(:,:)
contains
subroutine update()
end
subroutine explicit(n,x,y,z)
integer(4)::n
real(8)::x(1_8:int(n,kind=8),1_8:int(n,kind=8))
real(8)::y(1_8:int(n,kind=8),1_8:int(n,kind=8))
real(8)::z(1_8:int(n,kind=8),1_8:int(n,kind=8))
end
end
