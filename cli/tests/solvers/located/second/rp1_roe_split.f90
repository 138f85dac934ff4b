! Roe's solver for Clawpack, with the Harten-Hyman entropy fix.
! It falls back on HLLE at a shoreline, or where Roe's middle state is dry.
subroutine rp1(maxmx, meqn, mwaves, maux, mbc, mx, ql, qr, auxl, auxr, wave, s, amdq, apdq)
    implicit none
    integer, intent(in) :: maxmx, meqn, mwaves, maux, mbc, mx
    real(8), intent(in) :: ql(meqn, 1-mbc:maxmx+mbc), qr(meqn, 1-mbc:maxmx+mbc)
    real(8), intent(in) :: auxl(maux, 1-mbc:maxmx+mbc), auxr(maux, 1-mbc:maxmx+mbc)
    real(8), intent(out) :: wave(meqn, mwaves, 1-mbc:maxmx+mbc), s(mwaves, 1-mbc:maxmx+mbc)
    real(8), intent(out) :: amdq(meqn, 1-mbc:maxmx+mbc), apdq(meqn, 1-mbc:maxmx+mbc)
    real(8) :: grav
    common /cparam/ grav
    real(8) :: hl, hr, ul, ur, cl, cr, ubar, cbar, a1, a2, hm, um, cm
    real(8) :: dq(2), df(2), sneg(2), before(2), after(2)
    logical :: linear
    integer :: i, mw

    do i = 2 - mbc, mx + mbc
        wave(:, :, i) = 0.d0
        s(:, i) = 0.d0
        amdq(:, i) = 0.d0
        apdq(:, i) = 0.d0
        hl = qr(1, i-1)
        hr = ql(1, i)
        if (hl <= 0.d0 .and. hr <= 0.d0) cycle

        ul = 0.d0
        ur = 0.d0
        if (hl > 0.d0) ul = qr(2, i-1) / hl
        if (hr > 0.d0) ur = ql(2, i) / hr
        cl = sqrt(grav * hl)
        cr = sqrt(grav * hr)
        ubar = (cl * ul + cr * ur) / (cl + cr)
        cbar = sqrt(0.5d0 * grav * (hl + hr))

        dq(1) = hr - hl
        dq(2) = hr * ur - hl * ul
        a1 = ((ubar + cbar) * dq(1) - dq(2)) / (2.d0 * cbar)
        a2 = (dq(2) - (ubar - cbar) * dq(1)) / (2.d0 * cbar)
        hm = 0.5d0 * (hl + hr + a1 - a2)
        linear = min(hl, hr, hm) > 0.05d0 * max(hl, hr)

        if (linear) then
            s(1, i) = ubar - cbar
            s(2, i) = ubar + cbar
            wave(:, 1, i) = a1 * [1.d0, s(1, i)]
            wave(:, 2, i) = a2 * [1.d0, s(2, i)]
            sneg = min(s(:, i), 0.d0)

            ! Split a transonic rarefaction between the two cells.
            um = (hl * ul + wave(2, 1, i)) / hm
            cm = sqrt(grav * hm)
            before = [ul - cl, um + cm]
            after = [um - cm, ur + cr]
            do mw = 1, 2
                if (before(mw) < 0.d0 .and. after(mw) > 0.d0) then
                    sneg(mw) = before(mw) * (after(mw) - s(mw, i)) / (after(mw) - before(mw))
                end if
            end do
        else
            s(1, i) = min(ul - cl, ubar - cbar)
            s(2, i) = max(ur + cr, ubar + cbar)
            if (hl <= 0.d0) s(1, i) = ur - 2.d0 * cr
            if (hr <= 0.d0) s(2, i) = ul + 2.d0 * cl
            df(1) = dq(2)
            df(2) = hr * ur**2 - hl * ul**2 + 0.5d0 * grav * (hr**2 - hl**2)
            if (s(2, i) > s(1, i)) then
                wave(:, 1, i) = (s(2, i) * dq - df) / (s(2, i) - s(1, i))
                wave(:, 2, i) = (df - s(1, i) * dq) / (s(2, i) - s(1, i))
            else
                wave(:, 1, i) = 0.5d0 * dq
                wave(:, 2, i) = 0.5d0 * dq
            end if
            sneg = min(s(:, i), 0.d0)
        end if

        do mw = 1, 2
            amdq(:, i) = amdq(:, i) + sneg(mw) * wave(:, mw, i)
            apdq(:, i) = apdq(:, i) + (s(mw, i) - sneg(mw)) * wave(:, mw, i)
        end do
    end do
end subroutine rp1
