! Roe's solver for the 1D shallow-water equations, with the Harten-Hyman
! entropy fix. Where the linearised middle state is not positive, or a side
! is dry, Einfeldt's two-wave solver takes over.
subroutine rp1(maxmx, meqn, mwaves, maux, mbc, mx, ql, qr, auxl, auxr, wave, s, amdq, apdq)
    implicit none
    integer, intent(in) :: maxmx, meqn, mwaves, maux, mbc, mx
    real(kind=8), intent(in) :: ql(meqn, 1-mbc:maxmx+mbc), qr(meqn, 1-mbc:maxmx+mbc)
    real(kind=8), intent(in) :: auxl(maux, 1-mbc:maxmx+mbc), auxr(maux, 1-mbc:maxmx+mbc)
    real(kind=8), intent(out) :: wave(meqn, mwaves, 1-mbc:maxmx+mbc), s(mwaves, 1-mbc:maxmx+mbc)
    real(kind=8), intent(out) :: amdq(meqn, 1-mbc:maxmx+mbc), apdq(meqn, 1-mbc:maxmx+mbc)

    real(kind=8) :: grav
    common /cparam/ grav

    real(kind=8) :: hl, hr, ul, ur, cl, cr, ubar, cbar, dq(2), df(2), a1, a2
    real(kind=8) :: hm, um, cm, lam0, lam1, sneg(2)
    integer :: i, mw

    do i = 2 - mbc, mx + mbc
        hl = qr(1, i-1)
        hr = ql(1, i)
        wave(:, :, i) = 0.d0
        s(:, i) = 0.d0
        amdq(:, i) = 0.d0
        apdq(:, i) = 0.d0
        if (hl <= 0.d0 .and. hr <= 0.d0) cycle

        ul = 0.d0
        ur = 0.d0
        if (hl > 0.d0) ul = qr(2, i-1) / hl
        if (hr > 0.d0) ur = ql(2, i) / hr
        cl = sqrt(grav * hl)
        cr = sqrt(grav * hr)

        ubar = (sqrt(hl) * ul + sqrt(hr) * ur) / (sqrt(hl) + sqrt(hr))
        cbar = sqrt(0.5d0 * grav * (hl + hr))
        dq = ql(1:2, i) - qr(1:2, i-1)
        a1 = ((ubar + cbar) * dq(1) - dq(2)) / (2.d0 * cbar)
        a2 = (dq(2) - (ubar - cbar) * dq(1)) / (2.d0 * cbar)
        hm = hl + a1

        if (min(hl, hr) > 0.d0 .and. hm > 0.1d0 * max(hl, hr)) then
            s(1, i) = ubar - cbar
            s(2, i) = ubar + cbar
            wave(1:2, 1, i) = a1 * [1.d0, s(1, i)]
            wave(1:2, 2, i) = a2 * [1.d0, s(2, i)]
            sneg = min(s(1:2, i), 0.d0)

            um = (qr(2, i-1) + wave(2, 1, i)) / hm
            cm = sqrt(grav * hm)

            ! transonic 1-rarefaction
            lam0 = ul - cl
            lam1 = um - cm
            if (lam0 < 0.d0 .and. lam1 > 0.d0) then
                sneg(1) = min(sneg(1), lam0 * (lam1 - s(1, i)) / (lam1 - lam0))
            end if

            ! transonic 2-rarefaction
            lam0 = um + cm
            lam1 = ur + cr
            if (lam0 < 0.d0 .and. lam1 > 0.d0) then
                sneg(2) = min(sneg(2), lam0 * (lam1 - s(2, i)) / (lam1 - lam0))
            end if
        else
            s(1, i) = min(ul - cl, ubar - cbar)
            s(2, i) = max(ur + cr, ubar + cbar)
            if (hl <= 0.d0) s(1, i) = ur - 2.d0 * cr
            if (hr <= 0.d0) s(2, i) = ul + 2.d0 * cl
            df(1) = dq(2)
            df(2) = hr * ur**2 - hl * ul**2 + 0.5d0 * grav * (hr**2 - hl**2)
            wave(1:2, 1, i) = (s(2, i) * dq - df) / (s(2, i) - s(1, i))
            wave(1:2, 2, i) = (df - s(1, i) * dq) / (s(2, i) - s(1, i))
            sneg = min(s(1:2, i), 0.d0)
        end if

        do mw = 1, 2
            amdq(:, i) = amdq(:, i) + sneg(mw) * wave(:, mw, i)
            apdq(:, i) = apdq(:, i) + (s(mw, i) - sneg(mw)) * wave(:, mw, i)
        end do
    end do
end subroutine rp1
