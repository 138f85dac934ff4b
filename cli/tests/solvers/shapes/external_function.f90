! An external function that takes a value and primitive states, and returns an array.
function numflux(g, wl, wr) result(f)
  implicit none
  real(8), value :: g
  real(8), intent(in) :: wl(2), wr(2)
  real(8) :: f(2), a
  a = max(abs(wl(2)) + sqrt(g * wl(1)), abs(wr(2)) + sqrt(g * wr(1)))
  f = (physical(wl(1), wl(2)) + physical(wr(1), wr(2)) - a * (wr(1) * [1d0, wr(2)] - wl(1) * [1d0, wl(2)])) / 2
contains
  function physical(h, u)
    real(8) :: h, u, physical(2)
    physical = [h * u, h * u * u + g * h * h / 2]
  end function
end function
