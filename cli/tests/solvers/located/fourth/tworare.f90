! Godunov flux from the two-rarefaction approximation, in which both waves are treated as fans.
! Converging flows, which make shocks, take the local Lax-Friedrichs flux.
subroutine tworare(grav, hg, ug, hd, ud, flux)
  implicit none
  double precision, intent(in) :: grav, hg, ug, hd, ud
  double precision, intent(out) :: flux(2)
  double precision :: cg, cd, rplus, rminus, cs, us, c0, u0, h0, amax

  flux(1) = 0.d0
  flux(2) = 0.d0
  if (max(hg, hd) .le. 0.d0) return

  cg = sqrt(grav*hg)
  cd = sqrt(grav*hd)
  rplus = ug + 2.d0*cg
  rminus = ud - 2.d0*cd
  cs = 0.25d0*(rplus - rminus)
  us = 0.5d0*(rplus + rminus)

  if (hg .le. 0.d0 .or. hd .le. 0.d0 .or. cs .le. 0.d0) then
    ! there is a dry zone
    if (hg .gt. 0.d0 .and. rplus .gt. 0.d0) then
      call left_fan()
    else if (hd .gt. 0.d0 .and. rminus .lt. 0.d0) then
      call right_fan()
    else
      return
    end if
  else if (cs .gt. min(cg, cd)) then
    amax = max(abs(ug) + cg, abs(ud) + cd)
    flux(1) = 0.5d0*(hg*ug + hd*ud) - 0.5d0*amax*(hd - hg)
    flux(2) = 0.5d0*(hg*ug*ug + hd*ud*ud) + 0.25d0*grav*(hg*hg + hd*hd)
    flux(2) = flux(2) - 0.5d0*amax*(hd*ud - hg*ug)
    return
  else if (us - cs .gt. 0.d0) then
    call left_fan()
  else if (us + cs .lt. 0.d0) then
    call right_fan()
  else
    c0 = cs
    u0 = us
  end if

  h0 = c0*c0/grav
  flux(1) = h0*u0
  flux(2) = h0*u0*u0 + 0.5d0*grav*h0*h0

contains

  subroutine left_fan()
    if (ug .ge. cg) then
      c0 = cg
      u0 = ug
    else
      c0 = rplus/3.d0
      u0 = c0
    end if
  end subroutine left_fan

  subroutine right_fan()
    if (ud .le. -cd) then
      c0 = cd
      u0 = ud
    else
      c0 = -rminus/3.d0
      u0 = -c0
    end if
  end subroutine right_fan

end subroutine tworare
