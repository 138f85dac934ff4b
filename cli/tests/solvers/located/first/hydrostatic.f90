! Local Lax-Friedrichs flux over a step in the bed, by hydrostatic reconstruction.
subroutine edge_flux(g, h_l, hu_l, z_l, h_r, hu_r, z_r, flux_l, flux_r)
    implicit none
    double precision, intent(in) :: g, h_l, hu_l, z_l, h_r, hu_r, z_r
    double precision, intent(out) :: flux_l(2), flux_r(2)
    double precision :: dz, d_l, d_r, u_l, u_r, a_l, a_r, amax, mass, momentum

    u_l = velocity(h_l, hu_l)
    u_r = velocity(h_r, hu_r)

    ! Only the water above the higher bed crosses the edge.
    dz = z_r - z_l
    d_l = h_l
    d_r = h_r
    if (dz > 0d0) then
        d_l = max(0d0, h_l - dz)
    else if (dz < 0d0) then
        d_r = max(0d0, h_r + dz)
    end if

    if (d_l + d_r > 0d0) then
        a_l = abs(u_l) + sqrt(g*d_l)
        a_r = abs(u_r) + sqrt(g*d_r)
        if (a_l > a_r) then
            amax = a_l
        else
            amax = a_r
        end if
        mass = 0.5d0*(d_l*u_l + d_r*u_r) - 0.5d0*amax*(d_r - d_l)
        momentum = 0.5d0*(d_l*u_l**2 + d_r*u_r**2) + 0.25d0*g*(d_l**2 + d_r**2)
        momentum = momentum - 0.5d0*amax*(d_r*u_r - d_l*u_l)
    else
        mass = 0d0
        momentum = 0d0
    end if

    flux_l(1) = mass
    flux_r(1) = mass
    flux_l(2) = momentum
    flux_r(2) = momentum
    if (d_l < h_l) flux_l(2) = momentum + 0.5d0*g*(h_l**2 - d_l**2)
    if (d_r < h_r) flux_r(2) = momentum + 0.5d0*g*(h_r**2 - d_r**2)

contains

    double precision function velocity(h, hu)
        double precision, intent(in) :: h, hu

        if (h > 0d0) then
            velocity = hu/h
        else
            velocity = 0d0
        end if
    end function velocity

end subroutine edge_flux
