! A sound flux over a table of cells, with a ghost cell at each end.
subroutine fluxes(n, q, f)
  integer :: n, i
  real(8) :: q(2, 0:n + 1), f(2, 0:n), ul, ur, a
  real(8), parameter :: g = 9.81d0
  do i = 0, n
    ul = q(2, i)/q(1, i); ur = q(2, i + 1)/q(1, i + 1)
    a = max(abs(ul) + sqrt(g*q(1, i)), abs(ur) + sqrt(g*q(1, i + 1)))
    f(1, i) = (q(2, i) + q(2, i + 1))/2
    f(2, i) = (q(2, i)*ul + q(2, i + 1)*ur + g*(q(1, i)**2 + q(1, i + 1)**2)/2)/2
    f(:, i) = f(:, i) - a*(q(:, i + 1) - q(:, i))/2
  end do
end subroutine
