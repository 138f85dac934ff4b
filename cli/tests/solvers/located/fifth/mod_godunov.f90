!> Godunov's flux, from the exact solution of the Riemann problem.
module mod_godunov
  use, intrinsic :: iso_fortran_env, only: wp => real64
  implicit none
  private
  public :: state_t, flux_t, godunov_flux

  type :: state_t
    real(wp) :: h, u, v
  end type state_t

  type :: flux_t
    real(wp) :: mass, momentum, transverse
  end type flux_t

  integer, parameter :: max_iter = 60
  real(wp), parameter :: rtol = 1.0e-14_wp

contains

  subroutine godunov_flux(left, right, g, flux)
    type(state_t), intent(in) :: left, right
    real(wp), intent(in) :: g
    type(flux_t), intent(out) :: flux

    type(state_t) :: face
    real(wp) :: cl, cr, hstar, ustar

    cl = sqrt(g*left%h)
    cr = sqrt(g*right%h)

    if (min(left%h, right%h) <= 0.0_wp .or. right%u - left%u >= 2.0_wp*(cl + cr)) then
      face = with_dry_region()
    else
      call star_state()
      if (ustar >= 0.0_wp) then
        face = sampled(left, cl, -1.0_wp)
      else
        face = sampled(right, cr, 1.0_wp)
      end if
    end if

    flux%mass = face%h*face%u
    flux%momentum = flux%mass*face%u + 0.5_wp*g*face%h**2
    flux%transverse = flux%mass*face%v

  contains

    !> Velocity jump across a wave from depth h0 to depth h, and its derivative.
    subroutine wave_curve(h, h0, f, dfdh)
      real(wp), intent(in) :: h, h0
      real(wp), intent(out) :: f, dfdh
      real(wp) :: root

      if (h > h0) then
        root = sqrt(0.5_wp*g*(1.0_wp/h + 1.0_wp/h0))
        f = (h - h0)*root
        dfdh = root - 0.25_wp*g*(1.0_wp - h0/h)/(root*h)
      else
        f = 2.0_wp*(sqrt(g*h) - sqrt(g*h0))
        dfdh = sqrt(g/h)
      end if
    end subroutine wave_curve

    !> With a shock, Newton's method rises to the root from the lesser depth.
    subroutine star_state()
      real(wp) :: fl, fr, dl, dr, step, hmin
      integer :: iter

      hmin = min(left%h, right%h)
      hstar = (0.5_wp*(cl + cr) - 0.25_wp*(right%u - left%u))**2/g
      if (hstar <= hmin) then
        ustar = 0.5_wp*(left%u + right%u) + cl - cr
        return
      end if

      hstar = hmin
      do iter = 1, max_iter
        call wave_curve(hstar, left%h, fl, dl)
        call wave_curve(hstar, right%h, fr, dr)
        step = (fl + fr + (right%u - left%u))/(dl + dr)
        if (abs(step) <= rtol*hstar) exit
        hstar = hstar - step
      end do
      ustar = (dr*(left%u - fl) + dl*(right%u + fr))/(dl + dr)
    end subroutine star_state

    !> The state at x = 0, on the left (dir = -1) or right (dir = 1) of the contact.
    type(state_t) function sampled(outer, c, dir) result(w)
      type(state_t), intent(in) :: outer
      real(wp), intent(in) :: c, dir
      real(wp) :: speed

      w = state_t(hstar, ustar, outer%v)
      if (hstar > outer%h) then
        speed = ustar + dir*sqrt(0.5_wp*g*outer%h*(hstar + outer%h)/hstar)
        if (dir*speed <= 0.0_wp) w = outer
      else if (dir*ustar + sqrt(g*hstar) < 0.0_wp .or. dir*outer%u + c <= 0.0_wp) then
        w = in_fan(outer, c, dir)
      end if
    end function sampled

    !> The state at x = 0, given that it is not behind the tail of the fan.
    type(state_t) function in_fan(outer, c, dir) result(w)
      type(state_t), intent(in) :: outer
      real(wp), intent(in) :: c, dir
      real(wp) :: sonic

      w = outer
      if (dir*outer%u + c > 0.0_wp) then
        sonic = (2.0_wp*c - dir*outer%u)/3.0_wp
        w%h = sonic**2/g
        w%u = -dir*sonic
      end if
    end function in_fan

    type(state_t) function with_dry_region() result(w)
      if (left%h > 0.0_wp .and. left%u + 2.0_wp*cl > 0.0_wp) then
        w = in_fan(left, cl, -1.0_wp)
      else if (right%h > 0.0_wp .and. right%u - 2.0_wp*cr < 0.0_wp) then
        w = in_fan(right, cr, 1.0_wp)
      else
        w = state_t(0.0_wp, 0.0_wp, 0.0_wp)
      end if
    end function with_dry_region

  end subroutine godunov_flux

end module mod_godunov
