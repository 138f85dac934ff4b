! HLLC flux for depth, discharge and transverse momentum, with wet/dry front speeds.
module river_flux
    implicit none
    private
    public :: hllc_flux
    integer, parameter :: wp = kind(1.d0)

contains

    ! Ratio of the wave's speed, relative to the water, to the celerity.
    pure function shock_factor(hstar, h) result(factor)
        real(wp), intent(in) :: hstar, h
        real(wp) :: factor
        if (hstar > h) then
            factor = sqrt(0.5_wp * (hstar + h) * hstar) / h
        else
            factor = 1.0_wp
        end if
    end function shock_factor

    subroutine hllc_flux(g, hl, ul, vl, hr, ur, vr, flux)
        real(wp), intent(in) :: g, hl, ul, vl, hr, ur, vr
        real(wp), intent(out) :: flux(3)
        real(wp) :: cl, cr, cstar, hstar, sl, sr, fl(2), fr(2)
        logical :: dryl, dryr

        dryl = hl <= 0.0_wp
        dryr = hr <= 0.0_wp
        if (dryl .and. dryr) then
            flux = 0.0_wp
            return
        end if

        cl = sqrt(g * hl)
        cr = sqrt(g * hr)
        if (dryl) then
            sl = ur - 2.0_wp * cr
            sr = ur + cr
        else if (dryr) then
            sl = ul - cl
            sr = ul + 2.0_wp * cl
        else
            cstar = max(0.5_wp * (cl + cr) + 0.25_wp * (ul - ur), 0.0_wp)
            hstar = cstar**2 / g
            sl = ul - cl * shock_factor(hstar, hl)
            sr = ur + cr * shock_factor(hstar, hr)
            ! The shock estimate is far too fast in a thin layer.
            sl = max(sl, min(ul - cl, ur - 2.0_wp * cr))
            sr = min(sr, max(ur + cr, ul + 2.0_wp * cl))
        end if

        fl(1) = hl * ul
        fl(2) = hl * ul**2 + 0.5_wp * g * hl**2
        fr(1) = hr * ur
        fr(2) = hr * ur**2 + 0.5_wp * g * hr**2

        if (sl >= 0.0_wp) then
            flux(1:2) = fl
        else if (sr <= 0.0_wp) then
            flux(1:2) = fr
        else
            flux(1) = (sr * fl(1) - sl * fr(1) + sl * sr * (hr - hl)) / (sr - sl)
            flux(2) = (sr * fl(2) - sl * fr(2) + sl * sr * (fr(1) - fl(1))) / (sr - sl)
        end if

        ! The contact moves in the direction of the mass flux.
        if (flux(1) >= 0.0_wp) then
            flux(3) = flux(1) * vl
        else
            flux(3) = flux(1) * vr
        end if
    end subroutine hllc_flux

end module river_flux
