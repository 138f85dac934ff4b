! HLLC flux of a two-dimensional flood model, in the frame of the cell face.
module flood_fluxes
    implicit none
    private
    public :: hllc_flux
    integer, parameter :: dp = kind(1.0d0)
    real(dp), parameter :: grav = 9.81_dp
    real(dp), parameter :: hdry = 1.0e-6_dp

contains

    ! Ratio of a wave's relative speed to the celerity ahead of it.
    pure function shock_factor(hstar, h) result(factor)
        real(dp), intent(in) :: hstar, h
        real(dp) :: factor
        if (hstar > h) then
            factor = sqrt(0.5_dp * hstar * (hstar + h)) / h
        else
            factor = 1.0_dp
        end if
    end function shock_factor

    subroutine hllc_flux(hl, ul, vl, hr, ur, vr, flux)
        real(dp), intent(in) :: hl, ul, vl, hr, ur, vr
        real(dp), intent(out) :: flux(3)
        real(dp) :: al, ar, astar, hstar, sl, sr, fl(2), fr(2), jump(2)

        if (hl < hdry .and. hr < hdry) then
            flux = 0.0_dp
            return
        end if

        al = sqrt(grav * hl)
        ar = sqrt(grav * hr)
        if (hl < hdry) then
            sl = min(ur - 2.0_dp * ar, ul - al)
            sr = max(ur + ar, ul + al)
        else if (hr < hdry) then
            sl = min(ul - al, ur - ar)
            sr = max(ul + 2.0_dp * al, ur + ar)
        else
            astar = max(0.5_dp * (al + ar) + 0.25_dp * (ul - ur), 0.0_dp)
            hstar = astar**2 / grav
            sl = ul - al * shock_factor(hstar, hl)
            sr = ur + ar * shock_factor(hstar, hr)
            ! The estimate is too great beside a thin layer, so bound it by the front speeds.
            sl = max(sl, min(ul - al, ur - 2.0_dp * ar))
            sr = min(sr, max(ur + ar, ul + 2.0_dp * al))
        end if

        fl(1) = hl * ul
        fl(2) = hl * ul**2 + 0.5_dp * grav * hl**2
        fr(1) = hr * ur
        fr(2) = hr * ur**2 + 0.5_dp * grav * hr**2

        if (sl >= 0.0_dp) then
            flux(1:2) = fl
        else if (sr <= 0.0_dp) then
            flux(1:2) = fr
        else
            jump(1) = hr - hl
            jump(2) = fr(1) - fl(1)
            flux(1:2) = (sr * fl - sl * fr + sl * sr * jump) / (sr - sl)
        end if

        ! The contact moves the way that the water does.
        if (flux(1) >= 0.0_dp) then
            flux(3) = flux(1) * vl
        else
            flux(3) = flux(1) * vr
        end if
    end subroutine hllc_flux

end module flood_fluxes
