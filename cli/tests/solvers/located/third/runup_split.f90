! Flux-vector splitting by Froude number, after van Leer, for long-wave run-up.
module runup
    implicit none
    double precision, parameter :: hdry = 1.0d-8

contains

    double precision function speed_of(depth, discharge)
        double precision, intent(in) :: depth, discharge
        if (depth > hdry) then
            speed_of = discharge / depth
        else
            speed_of = 0.0d0
        end if
    end function speed_of

    ! The part of one cell's flux that travels in the direction dir, which is 1 or -1.
    subroutine half_flux(grav, depth, vel, dir, part)
        double precision, intent(in) :: grav, depth, vel, dir
        double precision, intent(out) :: part(2)
        double precision :: cel, froude

        part = 0.0d0
        if (depth <= hdry) return
        cel = sqrt(grav * depth)
        froude = dir * vel / cel
        if (froude <= -1.0d0) return

        if (froude >= 1.0d0) then
            part(1) = depth * vel
            part(2) = part(1) * vel + 0.5d0 * grav * depth**2
        else
            part(1) = 0.25d0 * dir * depth * cel * (froude + 1.0d0)**2
            part(2) = 0.125d0 * grav * depth**2 * (froude + 1.0d0)**2 * (2.0d0 - froude)
            part(2) = part(2) + part(1) * vel
        end if
    end subroutine half_flux

    subroutine split_flux(grav, h_left, hu_left, h_right, hu_right, flux)
        double precision, intent(in) :: grav, h_left, hu_left, h_right, hu_right
        double precision, intent(out) :: flux(2)
        double precision :: u_left, u_right, fplus(2), fminus(2)

        if (max(h_left, h_right) <= hdry) then
            flux = 0.0d0
            return
        end if
        u_left = speed_of(h_left, hu_left)
        u_right = speed_of(h_right, hu_right)
        call half_flux(grav, h_left, u_left, 1.0d0, fplus)
        call half_flux(grav, h_right, u_right, -1.0d0, fminus)
        flux = fplus + fminus
    end subroutine split_flux

end module runup
