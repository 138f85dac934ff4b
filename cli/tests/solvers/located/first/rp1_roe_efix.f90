! Roe solver for the shallow water equations, with the Harten-Hyman entropy fix.
! Next to dry land, or where the linearised middle depth is not positive, HLLE waves are used.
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
    real(kind=8) :: hm, hum, s1, s2, lam0, lam1, df(2), sneg(2)
    integer :: i, mw

    do i = 2 - mbc, mx + mbc
        hl = qr(1, i-1)
        hr = ql(1, i)
        hul = qr(2, i-1)
        hur = ql(2, i)
        wave(:, :, i) = 0.d0
        s(:, i) = 0.d0
        amdq(:, i) = 0.d0
        apdq(:, i) = 0.d0
        if (hl <= 0.d0 .and. hr <= 0.d0) cycle

        ul = 0.d0
        ur = 0.d0
        if (hl > 0.d0) ul = hul / hl
        if (hr > 0.d0) ur = hur / hr
        cl = sqrt(grav * hl)
        cr = sqrt(grav * hr)
        ubar = (cl * ul + cr * ur) / (cl + cr)
        cbar = sqrt(0.5d0 * grav * (hl + hr))
        df(1) = hur - hul
        df(2) = (hur * ur - hul * ul) + 0.5d0 * grav * (hr - hl) * (hr + hl)

        a1 = 0.5d0 * ((ubar + cbar) * (hr - hl) - df(1)) / cbar
        a2 = 0.5d0 * (df(1) - (ubar - cbar) * (hr - hl)) / cbar
        hm = 0.5d0 * ((hl + a1) + (hr - a2))

        if (min(hl, hr, hm) <= 0.05d0 * max(hl, hr)) then
            s1 = min(ul - cl, ubar - cbar)
            s2 = max(ur + cr, ubar + cbar)
            if (hl == 0.d0) s1 = ur - 2.d0 * cr
            if (hr == 0.d0) s2 = ul + 2.d0 * cl
            wave(1, 1, i) = (s2 * (hr - hl) - df(1)) / (s2 - s1)
            wave(2, 1, i) = (s2 * (hur - hul) - df(2)) / (s2 - s1)
            wave(1, 2, i) = (df(1) - s1 * (hr - hl)) / (s2 - s1)
            wave(2, 2, i) = (df(2) - s1 * (hur - hul)) / (s2 - s1)
            sneg(1) = min(s1, 0.d0)
            sneg(2) = min(s2, 0.d0)
        else
            s1 = ubar - cbar
            s2 = ubar + cbar
            wave(1, 1, i) = a1
            wave(2, 1, i) = a1 * s1
            wave(1, 2, i) = a2
            wave(2, 2, i) = a2 * s2
            hum = hul + a1 * s1
            sneg(1) = min(s1, 0.d0)
            sneg(2) = min(s2, 0.d0)

            ! Transonic rarefaction in the first family
            lam0 = ul - cl
            lam1 = hum / hm - sqrt(grav * hm)
            if (lam0 < 0.d0 .and. lam1 > 0.d0) then
                sneg(1) = min(sneg(1), lam0 * (lam1 - s1) / (lam1 - lam0))
            end if

            ! Transonic rarefaction in the second family
            lam0 = hum / hm + sqrt(grav * hm)
            lam1 = ur + cr
            if (lam0 < 0.d0 .and. lam1 > 0.d0) then
                sneg(2) = min(sneg(2), lam0 * (lam1 - s2) / (lam1 - lam0))
            end if
        end if

        s(1, i) = s1
        s(2, i) = s2
        do mw = 1, 2
            amdq(1:2, i) = amdq(1:2, i) + sneg(mw) * wave(1:2, mw, i)
            apdq(1:2, i) = apdq(1:2, i) + (s(mw, i) - sneg(mw)) * wave(1:2, mw, i)
        end do
    end do
end subroutine rp1
