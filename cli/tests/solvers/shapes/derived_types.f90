! Derived types in and out, with gravity as a constant.
module swe
  implicit none
  real(8), parameter :: g = 9.81d0
  type cell
    real(8) :: u, h
  end type
  type edge
    real(8) :: speed, mass, momentum
  end type
contains
  pure real(8) function pressure(h)
    real(8), intent(in) :: h
    pressure = g * h * h / 2
  end function

  type(edge) function solve(l, r)
    type(cell), intent(in) :: l, r
    real(8) :: a
    a = max(abs(l%u) + sqrt(g * l%h), abs(r%u) + sqrt(g * r%h))
    solve%speed = a
    solve%mass = (l%h * l%u + r%h * r%u - a * (r%h - l%h)) / 2
    solve%momentum = (l%h * l%u**2 + r%h * r%u**2 + pressure(l%h) + pressure(r%h) - a * (r%h * r%u - l%h * l%u)) / 2
  end function
end module
