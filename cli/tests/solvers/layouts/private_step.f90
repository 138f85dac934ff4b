! A sound flux that keeps a time step which nothing outside can name.
module scheme
  real(8), private :: dt
contains
  subroutine llf(hl, ul, hr, ur, g, f)
    real(8) :: hl, ul, hr, ur, g, f(2), a
    a = max(abs(ul) + sqrt(g*hl), abs(ur) + sqrt(g*hr))
    dt = min(dt, 1/a)
    f(1) = (hl*ul + hr*ur - a*(hr - hl))/2
    f(2) = (hl*ul*ul + hr*ur*ur + g*(hl*hl + hr*hr)/2 - a*(hr*ur - hl*ul))/2
  end subroutine
end module
