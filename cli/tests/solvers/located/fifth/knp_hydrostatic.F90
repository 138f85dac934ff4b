#define GRAV 9.80665_dp
! Central-upwind flux on hydrostatically reconstructed states.
! fm leaves the cell on the minus side, and fp enters the cell on the plus side.
SUBROUTINE face_flux(hm, hum, zbm, hp, hup, zbp, fm, fp, amax)
  IMPLICIT NONE
  INTEGER, PARAMETER :: dp = KIND(1.0D0)
  INTEGER, PARAMETER :: minus = 1, plus = 2
  REAL(dp), INTENT(IN)  :: hm, hum, zbm, hp, hup, zbp
  REAL(dp), INTENT(OUT) :: fm(2), fp(2), amax

  REAL(dp) :: dep(2), vel(2), cel(2), w(2,2), f(2,2), fc(2)
  REAL(dp) :: dz, aplus, aminus
  INTEGER  :: side, wet

  dep = (/ hm, hp /)
  vel = 0.0_dp
  WHERE (dep > 0.0_dp) vel = (/ hum, hup /) / dep

  ! Only the water above the higher bed takes part
  dz = zbp - zbm
  IF (dz > 0.0_dp) THEN
     dep(minus) = MAX(0.0_dp, hm - dz)
  ELSE IF (dz < 0.0_dp) THEN
     dep(plus) = MAX(0.0_dp, hp + dz)
  END IF

  wet = 0
  DO side = minus, plus
     IF (dep(side) > 0.0_dp) wet = wet + side
     cel(side) = SQRT(GRAV*dep(side))
     w(:,side) = dep(side) * (/ 1.0_dp, vel(side) /)
     f(1,side) = w(2,side)
     f(2,side) = w(2,side)*vel(side) + &
                 0.5_dp*GRAV*dep(side)**2
  END DO

  SELECT CASE (wet)
  CASE (0)
     aplus  = 0.0_dp
     aminus = 0.0_dp
  CASE (minus)
     aplus  = MAX(vel(minus) + 2.0_dp*cel(minus), 0.0_dp)
     aminus = MIN(vel(minus) - cel(minus), 0.0_dp)
  CASE (plus)
     aplus  = MAX(vel(plus) + cel(plus), 0.0_dp)
     aminus = MIN(vel(plus) - 2.0_dp*cel(plus), 0.0_dp)
  CASE DEFAULT
     aplus  = MAX(MAXVAL(vel + cel), 0.0_dp)
     aminus = MIN(MINVAL(vel - cel), 0.0_dp)
  END SELECT
  amax = MAX(aplus, -aminus)

  IF (aplus - aminus > 0.0_dp) THEN
     fc = (aplus*f(:,minus) - aminus*f(:,plus) &
           + aplus*aminus*(w(:,plus) - w(:,minus))) &
          / (aplus - aminus)
  ELSE
     fc = 0.0_dp
  END IF

  ! The step pushes back on the water below it
  fm = fc
  fp = fc
  IF (dep(minus) < hm) fm(2) = fm(2) + 0.5_dp*GRAV*(hm**2 - dep(minus)**2)
  IF (dep(plus) < hp) fp(2) = fp(2) + 0.5_dp*GRAV*(hp**2 - dep(plus)**2)
END SUBROUTINE face_flux
