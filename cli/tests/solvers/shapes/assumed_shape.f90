! Arrays of any length, of which it fills two elements and spoils any more.
subroutine llf(ql, qr, g, f)
  implicit none
  real(8), intent(in) :: ql(:), qr(:), g
  real(8), intent(out) :: f(0:)
  real(8) :: a, speeds(2), fl(size(ql)), fr(size(ql))
  call side(ql, fl, speeds(1))
  call side(qr, fr, speeds(2))
  a = maxval(speeds)
  f = (fl + fr - a * (qr - ql)) / 2
contains
  subroutine side(q, physical, speed)
    real(8) :: q(:), physical(:), speed, h, u
    h = q(1)
    u = 0
    if (h > 0) u = q(2) / h
    physical(:2) = [q(2), q(2) * u + g * h * h / 2]
    speed = abs(u) + sqrt(g * h)
  end subroutine
end subroutine
