! Central-upwind flux of Kurganov, Noelle and Petrova, made well balanced by
! hydrostatic reconstruction. Suffix m is the minus side of the face, p the plus.
subroutine face_flux(hm, qm, zm, hp, qp, zp, grav, flux_left, flux_right)
   implicit none
   double precision, intent(in)  :: hm, qm, zm, hp, qp, zp, grav
   double precision, intent(out) :: flux_left(2), flux_right(2)

   double precision :: zface, dm, dp, um, up, cm, cp
   double precision :: aplus, aminus, width
   double precision :: wm(2), wp(2), fm(2), fp(2), f(2)
   integer :: k

   ! velocities of the cells
   if (hm > 0d0) then
      um = qm / hm
   else
      um = 0d0
   end if
   if (hp > 0d0) then
      up = qp / hp
   else
      up = 0d0
   end if

   ! depths seen from the higher bed
   zface = max(zm, zp)
   dm = max(0d0, hm - (zface - zm))
   dp = max(0d0, hp - (zface - zp))
   if (dm == 0d0) um = 0d0
   if (dp == 0d0) up = 0d0

   ! one-sided local speeds
   cm = sqrt(grav * dm)
   cp = sqrt(grav * dp)
   aplus  = max(um + cm, up + cp, 0d0)
   aminus = min(um - cm, up - cp, 0d0)
   width = aplus - aminus

   wm = (/ dm, dm * um /)
   wp = (/ dp, dp * up /)
   fm = (/ wm(2), wm(2) * um + 0.5d0 * grav * dm * dm /)
   fp = (/ wp(2), wp(2) * up + 0.5d0 * grav * dp * dp /)

   if (width > 0d0) then
      do k = 1, 2
         f(k) = (aplus * fm(k) - aminus * fp(k)) / width
         f(k) = f(k) + aplus * aminus / width * (wp(k) - wm(k))
      end do
   else
      f = 0d0
   end if

   ! the step pushes back on the lower cell
   flux_left = f
   flux_right = f
   if (zp > zm) then
      flux_left(2) = f(2) + 0.5d0 * grav * (hm**2 - dm**2)
   else if (zm > zp) then
      flux_right(2) = f(2) + 0.5d0 * grav * (hp**2 - dp**2)
   end if
end subroutine face_flux
