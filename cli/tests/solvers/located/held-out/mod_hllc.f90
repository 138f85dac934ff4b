!> HLLC flux across a face normal to x. The transverse momentum is carried
!> by the contact wave.
module mod_hllc
  use, intrinsic :: iso_fortran_env, only: wp => real64
  implicit none
  private
  public :: cell_state, hllc_flux

  type :: cell_state
    real(wp) :: h, hu, hv
  end type cell_state

contains

  pure function per_depth(q, h) result(w)
    real(wp), intent(in) :: q, h
    real(wp) :: w

    if (h > 0.0_wp) then
      w = q/h
    else
      w = 0.0_wp
    end if
  end function per_depth

  pure subroutine hllc_flux(left, right, g, flux)
    type(cell_state), intent(in) :: left, right
    real(wp), intent(in) :: g
    real(wp), intent(out) :: flux(3)

    real(wp) :: u_l, u_r, a_l, a_r, a_star, u_star, s_l, s_r, s_mid
    real(wp) :: f_l(2), f_r(2), jump(2), m_l, m_r

    flux = 0.0_wp
    if (max(left%h, right%h) <= 0.0_wp) return

    u_l = per_depth(left%hu, left%h)
    u_r = per_depth(right%hu, right%h)
    a_l = sqrt(g*left%h)
    a_r = sqrt(g*right%h)

    ! Wave speeds, from the two-rarefaction estimate of the star region
    if (left%h <= 0.0_wp) then
      s_l = u_r - 2.0_wp*a_r
      s_r = u_r + a_r
    else if (right%h <= 0.0_wp) then
      s_l = u_l - a_l
      s_r = u_l + 2.0_wp*a_l
    else
      a_star = max(0.0_wp, 0.5_wp*(a_l + a_r) + 0.25_wp*(u_l - u_r))
      u_star = 0.5_wp*(u_l + u_r) + a_l - a_r
      s_l = min(u_l - a_l, u_star - a_star)
      s_r = max(u_r + a_r, u_star + a_star)
    end if

    f_l = [left%hu, left%hu*u_l + 0.5_wp*g*left%h**2]
    f_r = [right%hu, right%hu*u_r + 0.5_wp*g*right%h**2]

    if (s_l >= 0.0_wp) then
      flux(1:2) = f_l
      flux(3) = u_l*left%hv
    else if (s_r <= 0.0_wp) then
      flux(1:2) = f_r
      flux(3) = u_r*right%hv
    else
      jump = [right%h - left%h, right%hu - left%hu]
      flux(1:2) = (s_r*f_l - s_l*f_r + s_l*s_r*jump)/(s_r - s_l)

      m_l = left%h*(u_l - s_l)
      m_r = right%h*(u_r - s_r)
      s_mid = (s_l*m_r - s_r*m_l)/(m_r - m_l)
      if (s_mid >= 0.0_wp) then
        flux(3) = flux(1)*per_depth(left%hv, left%h)
      else
        flux(3) = flux(1)*per_depth(right%hv, right%h)
      end if
    end if
  end subroutine hllc_flux

end module mod_hllc
