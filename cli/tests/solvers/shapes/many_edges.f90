! Arrays over edges, and a greatest speed that is kept over all of them.
subroutine fluxes(n, hm, hp, um, up, g, fh, fq, smax)
  implicit none
  integer, intent(in) :: n
  real(8), intent(in) :: hm(n), hp(n), um(n), up(n), g
  real(8), intent(out) :: fh(n), fq(n)
  real(8), intent(inout) :: smax
  real(8) :: a, h, u, f
  integer :: i
  f(h, u) = h * u * u + g * h * h / 2
  do i = 1, n
    a = max(abs(um(i)) + sqrt(g * hm(i)), abs(up(i)) + sqrt(g * hp(i)))
    fh(i) = (hm(i) * um(i) + hp(i) * up(i) - a * (hp(i) - hm(i))) / 2
    fq(i) = (f(hm(i), um(i)) + f(hp(i), up(i)) - a * (hp(i) * up(i) - hm(i) * um(i))) / 2
    if (a > smax) smax = a
  end do
end subroutine
