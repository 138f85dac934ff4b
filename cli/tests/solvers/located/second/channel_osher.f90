! Osher-type flux for a rectangular channel: both waves are taken as simple
! waves, and the flux is summed along the path through their sonic points.
subroutine osher(g, h1, q1, h2, q2, fmass, fmom)
  implicit none
  double precision, intent(in) :: g, h1, q1, h2, q2
  double precision, intent(out) :: fmass, fmom
  double precision :: u1, u2, c1, c2, rplus, rminus, cmid, umid1, umid2

  fmass = 0d0
  fmom = 0d0
  if (max(h1, h2) <= 0d0) return

  u1 = velocity(h1, q1)
  u2 = velocity(h2, q2)
  c1 = sqrt(g*h1)
  c2 = sqrt(g*h2)
  rplus = u1 + 2d0*c1
  rminus = u2 - 2d0*c2

  if (h1 <= 0d0 .or. h2 <= 0d0 .or. rplus <= rminus) then
    ! The two fans end on dry bed.
    cmid = 0d0
    umid1 = rplus
    umid2 = rminus
  else
    cmid = 0.25d0*(rplus - rminus)
    umid1 = 0.5d0*(rplus + rminus)
    umid2 = umid1
  end if

  if (h1 > 0d0) then
    if (u1 - c1 >= 0d0) call add(1d0, c1, u1)
    if (u1 - c1 < 0d0 .and. umid1 - cmid >= 0d0) then
      call add(1d0, rplus/3d0, rplus/3d0)
    else if (u1 - c1 >= 0d0 .and. umid1 - cmid < 0d0) then
      call add(-1d0, rplus/3d0, rplus/3d0)
    end if
  end if

  if (abs(umid1) < cmid) call add(1d0, cmid, umid1)

  if (h2 > 0d0) then
    if (u2 + c2 <= 0d0) call add(1d0, c2, u2)
    if (u2 + c2 > 0d0 .and. umid2 + cmid <= 0d0) then
      call add(1d0, -rminus/3d0, rminus/3d0)
    else if (u2 + c2 <= 0d0 .and. umid2 + cmid > 0d0) then
      call add(-1d0, -rminus/3d0, rminus/3d0)
    end if
  end if

contains

  double precision function velocity(h, q)
    double precision, intent(in) :: h, q
    velocity = 0d0
    if (h > 0d0) velocity = q/h
  end function velocity

  ! Adds the physical flux of the state with celerity c and velocity u.
  subroutine add(weight, c, u)
    double precision, intent(in) :: weight, c, u
    double precision :: depth
    depth = c*c/g
    fmass = fmass + weight*depth*u
    fmom = fmom + weight*depth*(u*u + 0.5d0*c*c)
  end subroutine add

end subroutine osher
