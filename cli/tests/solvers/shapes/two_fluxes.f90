! Over a bed, with one mass flux and a momentum flux for each side.
subroutine audusse(h_left, u_left, z_left, h_right, u_right, z_right, grav, f1, f2_right, f2_left, ierr)
  implicit none
  real(8), intent(in) :: h_left, u_left, z_left, h_right, u_right, z_right, grav
  real(8), intent(out) :: f1, f2_left, f2_right
  integer, intent(inout) :: ierr
  real(8) :: hl, hr, a, f2
  if (min(h_left, h_right) < 0) ierr = 1
  hl = max(0d0, h_left - (max(z_left, z_right) - z_left))
  hr = max(0d0, h_right - (max(z_left, z_right) - z_right))
  a = max(abs(u_left) + sqrt(grav * hl), abs(u_right) + sqrt(grav * hr))
  f1 = (hl * u_left + hr * u_right - a * (hr - hl)) / 2
  f2 = (hl * u_left**2 + hr * u_right**2 + p(hl) + p(hr) - a * (hr * u_right - hl * u_left)) / 2
  f2_left = f2 + (p(h_left) - p(hl))
  f2_right = f2 + (p(h_right) - p(hr))
contains
  real(8) function p(h)
    real(8), intent(in) :: h
    p = grav * h * h / 2
  end function
end subroutine
