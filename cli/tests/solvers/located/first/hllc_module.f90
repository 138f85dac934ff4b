! HLLC flux normal to a cell face, for the state (h, hu, hv).
module face_fluxes
    implicit none
    private
    public :: hllc_flux

    integer, parameter :: dp = kind(1.0d0)
    real(dp), parameter :: grav = 9.81_dp

contains

    pure function primitive(q) result(w)
        real(dp), intent(in) :: q(3)
        real(dp) :: w(3)

        w = 0.0_dp
        if (q(1) > 0.0_dp) then
            w(1) = q(1)
            w(2:3) = q(2:3) / q(1)
        end if
    end function primitive

    pure function normal_flux(w) result(f)
        real(dp), intent(in) :: w(3)
        real(dp) :: f(2)

        f(1) = w(1) * w(2)
        f(2) = f(1) * w(2) + 0.5_dp * grav * w(1)**2
    end function normal_flux

    subroutine hllc_flux(q_left, q_right, flux)
        real(dp), intent(in) :: q_left(3), q_right(3)
        real(dp), intent(out) :: flux(3)
        real(dp) :: wl(3), wr(3), fl(2), fr(2), jump(2)
        real(dp) :: al, ar, u_roe, a_roe, sl, sr, ml, mr, s_star

        wl = primitive(q_left)
        wr = primitive(q_right)
        if (max(wl(1), wr(1)) <= 0.0_dp) then
            flux = 0.0_dp
            return
        end if

        al = sqrt(grav * wl(1))
        ar = sqrt(grav * wr(1))
        if (wl(1) <= 0.0_dp) then
            sl = wr(2) - 2.0_dp * ar
            sr = wr(2) + ar
        else if (wr(1) <= 0.0_dp) then
            sl = wl(2) - al
            sr = wl(2) + 2.0_dp * al
        else
            u_roe = (al * wl(2) + ar * wr(2)) / (al + ar)
            a_roe = sqrt(0.5_dp * (al**2 + ar**2))
            sl = min(wl(2) - al, u_roe - a_roe)
            sr = max(wr(2) + ar, u_roe + a_roe)
        end if

        fl = normal_flux(wl)
        fr = normal_flux(wr)
        if (sl >= 0.0_dp) then
            flux(1:2) = fl
            flux(3) = fl(1) * wl(3)
            return
        end if
        if (sr <= 0.0_dp) then
            flux(1:2) = fr
            flux(3) = fr(1) * wr(3)
            return
        end if

        jump(1) = wr(1) - wl(1)
        jump(2) = fr(1) - fl(1)
        flux(1:2) = (sr * fl - sl * fr + sl * sr * jump) / (sr - sl)

        ! The shear wave carries the transverse velocity.
        ml = wl(1) * (wl(2) - sl)
        mr = wr(1) * (wr(2) - sr)
        s_star = (sl * mr - sr * ml) / (mr - ml)
        if (s_star >= 0.0_dp) then
            flux(3) = flux(1) * wl(3)
        else
            flux(3) = flux(1) * wr(3)
        end if
    end subroutine hllc_flux

end module face_fluxes
