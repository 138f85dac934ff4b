! Roe's solver for the 1D shallow water equations, with the Harten-Hyman entropy fix.
! Beside a dry cell, or where the Roe middle state is empty, it uses the two HLLE waves.
subroutine rp1(maxmx, meqn, mwaves, maux, mbc, mx, ql, qr, auxl, auxr, wave, s, amdq, apdq)
    implicit none
    integer, intent(in) :: maxmx, meqn, mwaves, maux, mbc, mx
    real(kind=8), intent(in) :: ql(meqn, 1-mbc:maxmx+mbc), qr(meqn, 1-mbc:maxmx+mbc)
    real(kind=8), intent(in) :: auxl(maux, 1-mbc:maxmx+mbc), auxr(maux, 1-mbc:maxmx+mbc)
    real(kind=8), intent(out) :: wave(meqn, mwaves, 1-mbc:maxmx+mbc), s(mwaves, 1-mbc:maxmx+mbc)
    real(kind=8), intent(out) :: amdq(meqn, 1-mbc:maxmx+mbc), apdq(meqn, 1-mbc:maxmx+mbc)
    real(kind=8) :: grav
    common /cparam/ grav
    real(kind=8) :: hl, hr, hul, hur, ul, ur, cl, cr, ubar, cbar, a1, a2
    real(kind=8) :: hm, um, cm, sneg1, sneg2, dq(2), df(2)
    integer :: i

    do i = 2 - mbc, mx + mbc
        wave(:, :, i) = 0.d0
        s(:, i) = 0.d0
        amdq(:, i) = 0.d0
        apdq(:, i) = 0.d0
        hl = qr(1, i-1)
        hr = ql(1, i)
        hul = qr(2, i-1)
        hur = ql(2, i)
        if (hl <= 0.d0 .and. hr <= 0.d0) cycle

        ul = 0.d0
        ur = 0.d0
        if (hl > 0.d0) ul = hul / hl
        if (hr > 0.d0) ur = hur / hr
        cl = sqrt(grav * hl)
        cr = sqrt(grav * hr)
        dq(1) = hr - hl
        dq(2) = hur - hul
        df(1) = dq(2)
        df(2) = hur * ur - hul * ul + 0.5d0 * grav * (hr + hl) * dq(1)

        ubar = (cl * ul + cr * ur) / (cl + cr)
        cbar = sqrt(0.5d0 * grav * (hl + hr))
        a1 = 0.5d0 * ((ubar + cbar) * dq(1) - dq(2)) / cbar
        a2 = 0.5d0 * (dq(2) - (ubar - cbar) * dq(1)) / cbar
        hm = 0.5d0 * (hl + hr) - 0.5d0 * (dq(2) - ubar * dq(1)) / cbar

        if (min(hl, hr, hm) <= 1.d-2 * max(hl, hr)) then
            s(1, i) = ubar - cbar
            s(2, i) = ubar + cbar
            if (hl > 0.d0) s(1, i) = min(s(1, i), ul - cl)
            if (hr > 0.d0) s(2, i) = max(s(2, i), ur + cr)
            wave(:, 1, i) = (s(2, i) * dq - df) / (s(2, i) - s(1, i))
            wave(:, 2, i) = (df - s(1, i) * dq) / (s(2, i) - s(1, i))
            sneg1 = min(s(1, i), 0.d0)
            sneg2 = min(s(2, i), 0.d0)
        else
            s(1, i) = ubar - cbar
            s(2, i) = ubar + cbar
            wave(1, 1, i) = a1
            wave(2, 1, i) = a1 * s(1, i)
            wave(1, 2, i) = a2
            wave(2, 2, i) = a2 * s(2, i)
            um = (hul + wave(2, 1, i)) / hm
            cm = sqrt(grav * hm)
            sneg1 = min(s(1, i), 0.d0)
            sneg2 = min(s(2, i), 0.d0)
            ! Split a transonic rarefaction into a left-going and a right-going part.
            if (ul - cl < 0.d0 .and. um - cm > 0.d0) then
                sneg1 = min(sneg1, (ul - cl) * (um - cm - s(1, i)) / (um - cm - ul + cl))
            end if
            if (um + cm < 0.d0 .and. ur + cr > 0.d0) then
                sneg2 = min(sneg2, (um + cm) * (ur + cr - s(2, i)) / (ur + cr - um - cm))
            end if
        end if

        amdq(:, i) = sneg1 * wave(:, 1, i) + sneg2 * wave(:, 2, i)
        apdq(:, i) = (s(1, i) - sneg1) * wave(:, 1, i) + (s(2, i) - sneg2) * wave(:, 2, i)
    end do
end subroutine rp1
