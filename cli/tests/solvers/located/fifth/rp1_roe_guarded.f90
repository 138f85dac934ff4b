! Roe's solver with Harten and Hyman's entropy fix. Where the linearised middle
! state is too thin or too fast, or a side is dry, it falls back on HLLE.
subroutine rp1(maxmx, meqn, mwaves, maux, mbc, mx, ql, qr, auxl, auxr, wave, s, amdq, apdq)
    implicit none
    integer, intent(in) :: maxmx, meqn, mwaves, maux, mbc, mx
    real(kind=8), intent(in) :: ql(meqn, 1-mbc:maxmx+mbc), qr(meqn, 1-mbc:maxmx+mbc)
    real(kind=8), intent(in) :: auxl(maux, 1-mbc:maxmx+mbc), auxr(maux, 1-mbc:maxmx+mbc)
    real(kind=8), intent(out) :: wave(meqn, mwaves, 1-mbc:maxmx+mbc), s(mwaves, 1-mbc:maxmx+mbc)
    real(kind=8), intent(out) :: amdq(meqn, 1-mbc:maxmx+mbc), apdq(meqn, 1-mbc:maxmx+mbc)

    real(kind=8) :: grav
    common /cparam/ grav

    real(kind=8) :: dq(2), df(2), alpha(2), sneg(2), lam(2, 2)
    real(kind=8) :: hl, hr, ul, ur, cl, cr, ubar, cbar, hm, um, cm, beta
    logical :: fallback
    integer :: i, m, mw

    do i = 2 - mbc, mx + mbc
        wave(:, :, i) = 0.d0
        s(:, i) = 0.d0
        amdq(:, i) = 0.d0
        apdq(:, i) = 0.d0
        hl = qr(1, i-1)
        hr = ql(1, i)
        if (hl + hr <= 0.d0) cycle

        ul = 0.d0
        ur = 0.d0
        if (hl > 0.d0) ul = qr(2, i-1) / hl
        if (hr > 0.d0) ur = ql(2, i) / hr
        cl = sqrt(grav * hl)
        cr = sqrt(grav * hr)
        ubar = (cl * ul + cr * ur) / (cl + cr)
        cbar = sqrt(0.5d0 * grav * (hl + hr))
        dq = ql(1:2, i) - qr(1:2, i-1)

        s(1, i) = ubar - cbar
        s(2, i) = ubar + cbar
        alpha(1) = (s(2, i) * dq(1) - dq(2)) / (2.d0 * cbar)
        alpha(2) = (dq(2) - s(1, i) * dq(1)) / (2.d0 * cbar)
        hm = hl + alpha(1)

        fallback = hl <= 0.d0 .or. hr <= 0.d0
        if (hm < 0.27d0 * max(hl, hr)) fallback = .true.

        if (fallback) then
            if (hl <= 0.d0) then
                s(1, i) = ur - 2.d0 * cr
                s(2, i) = ur + cr
            else if (hr <= 0.d0) then
                s(1, i) = ul - cl
                s(2, i) = ul + 2.d0 * cl
            else
                s(1, i) = min(s(1, i), ul - cl)
                s(2, i) = max(s(2, i), ur + cr)
            end if
            df(1) = dq(2)
            df(2) = hr * ur**2 - hl * ul**2 + cbar**2 * dq(1)
            do m = 1, 2
                wave(m, 1, i) = (s(2, i) * dq(m) - df(m)) / (s(2, i) - s(1, i))
                wave(m, 2, i) = (df(m) - s(1, i) * dq(m)) / (s(2, i) - s(1, i))
            end do
            sneg = min(s(1:2, i), 0.d0)
        else
            ! Characteristic speeds to the left and right of each wave
            um = (qr(2, i-1) + alpha(1) * s(1, i)) / hm
            cm = sqrt(grav * hm)
            lam(:, 1) = [ul - cl, um - cm]
            lam(:, 2) = [um + cm, ur + cr]
            do mw = 1, 2
                wave(1, mw, i) = alpha(mw)
                wave(2, mw, i) = alpha(mw) * s(mw, i)
                sneg(mw) = min(s(mw, i), 0.d0)
                if (lam(1, mw) < 0.d0 .and. lam(2, mw) > 0.d0) then
                    beta = (lam(2, mw) - s(mw, i)) / (lam(2, mw) - lam(1, mw))
                    sneg(mw) = min(sneg(mw), beta * lam(1, mw))
                end if
            end do
        end if

        do mw = 1, 2
            amdq(1:2, i) = amdq(1:2, i) + sneg(mw) * wave(1:2, mw, i)
            apdq(1:2, i) = apdq(1:2, i) + (s(mw, i) - sneg(mw)) * wave(1:2, mw, i)
        end do
    end do
end subroutine rp1
