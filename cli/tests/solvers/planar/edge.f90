subroutine edge_flux(ql, qr, sn, cn, g, flux)
    implicit none
    real(8), intent(in) :: ql(3), qr(3), sn, cn, g
    real(8), intent(out) :: flux(3)
    real(8) :: unl, unr, a, pressure

    unl = 0
    unr = 0
    if (ql(1) > 0) unl = (ql(2) * cn + ql(3) * sn) / ql(1)
    if (qr(1) > 0) unr = (qr(2) * cn + qr(3) * sn) / qr(1)
    a = max(abs(unl) + sqrt(g * ql(1)), abs(unr) + sqrt(g * qr(1)))
    pressure = g * (ql(1)**2 + qr(1)**2) / 4
    flux = (unl * ql + unr * qr - a * (qr - ql)) / 2
    flux(2) = flux(2) + pressure * cn
    flux(3) = flux(3) + pressure * sn
end subroutine
