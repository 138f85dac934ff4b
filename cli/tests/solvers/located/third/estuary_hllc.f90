! HLLC flux across a face of a tidal model. u is normal to the face and v runs along it.
module estuary_flux
    implicit none
    private
    public :: hllc_face
    integer, parameter :: wp = kind(1.0d0)

contains

    ! Ratio of a shock's speed to the celerity ahead of it; 1 for a rarefaction.
    pure function shock_factor(hstar, h) result(q)
        real(wp), intent(in) :: hstar, h
        real(wp) :: q
        q = 1.0_wp
        if (hstar > h) then
            q = sqrt(0.5_wp * (hstar + h) / h) * sqrt(hstar / h)
        end if
    end function shock_factor

    subroutine hllc_face(g, hl, ul, vl, hr, ur, vr, flux)
        real(wp), intent(in) :: g, hl, ul, vl, hr, ur, vr
        real(wp), intent(out) :: flux(3)
        real(wp) :: cl, cr, cstar, hstar, sl, sr, fl(2), fr(2), width

        flux = 0.0_wp
        if (hl <= 0.0_wp .and. hr <= 0.0_wp) return

        cl = sqrt(g * hl)
        cr = sqrt(g * hr)
        if (hl <= 0.0_wp) then
            sl = ur - 2.0_wp * cr
            sr = ur + cr
        else if (hr <= 0.0_wp) then
            sl = ul - cl
            sr = ul + 2.0_wp * cl
        else
            cstar = max(0.5_wp * (cl + cr) + 0.25_wp * (ul - ur), 0.0_wp)
            hstar = cstar * cstar / g
            sl = ul - cl * shock_factor(hstar, hl)
            sr = ur + cr * shock_factor(hstar, hr)
            ! No bore outruns the front that would cross a dry flat.
            sl = max(sl, min(ul - cl, ur - 2.0_wp * cr))
            sr = min(sr, max(ur + cr, ul + 2.0_wp * cl))
        end if

        fl(1) = hl * ul
        fl(2) = hl * ul * ul + 0.5_wp * g * hl * hl
        fr(1) = hr * ur
        fr(2) = hr * ur * ur + 0.5_wp * g * hr * hr

        if (sl >= 0.0_wp) then
            flux(1:2) = fl
        else if (sr <= 0.0_wp) then
            flux(1:2) = fr
        else
            width = sr - sl
            flux(1) = (sr * fl(1) - sl * fr(1) + sl * sr * (hr - hl)) / width
            flux(2) = (sr * fl(2) - sl * fr(2) + sl * sr * (fr(1) - fl(1))) / width
        end if

        ! The contact moves with the discharge.
        if (flux(1) >= 0.0_wp) then
            flux(3) = flux(1) * vl
        else
            flux(3) = flux(1) * vr
        end if
    end subroutine hllc_face

end module estuary_flux
