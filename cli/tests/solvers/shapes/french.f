C     Fixed form, implicit types, French sides and gravity in a common block.
      SUBROUTINE FLUSEW(HG, HD, UG, UD, VG, VD, FLX)
      IMPLICIT DOUBLE PRECISION (A-H, O-Z)
      DIMENSION FLX(3)
      COMMON /PHYS/ RHO, GRAV
      p(h) = grav * h * h / 2
      a = max(abs(ug) + sqrt(grav*hg), abs(ud) + sqrt(grav*hd))
      flx(1) = (hg*ug + hd*ud - a * (hd - hg)) / 2
      flx(2) = (hg*ug*ug + hd*ud*ud + p(hg) + p(hd)
     &          - a * (hd*ud - hg*ug)) / 2
      flx(3) = (hg*ug*vg + hd*ud*vd - a * (hd*vd - hg*vg)) / 2
      END
