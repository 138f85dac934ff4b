! A function of assumed-shape arrays, with a private helper and a private gravity that is set at run time.
module fluxes
  implicit none
  private
  public :: rusanov, set_gravity
  real(8) :: g
contains
  subroutine set_gravity(value)
    real(8), intent(in) :: value
    g = value
  end subroutine

  pure real(8) function velocity(q)
    real(8), intent(in) :: q(:)
    velocity = 0
    if (q(1) > 0) velocity = q(2) / q(1)
  end function

  pure function physical(q) result(f)
    real(8), intent(in) :: q(:)
    real(8) :: f(2), h
    h = q(1)
    f = [q(2), q(2) * velocity(q) + g * h * h / 2]
  end function

  pure function rusanov(q_in, q_out) result(f)
    real(8), intent(in) :: q_in(:), q_out(:)
    real(8) :: f(2), a
    a = max(abs(velocity(q_in)) + sqrt(g * q_in(1)), abs(velocity(q_out)) + sqrt(g * q_out(1)))
    f = (physical(q_in) + physical(q_out) - a * (q_out - q_in)) / 2
  end function
end module
